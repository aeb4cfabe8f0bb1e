package timepattern

import (
	"errors"
	"fmt"
	"slices"
)

func (f field) isOfDate() bool { return year <= f && f <= isoWeek }

func (f field) isHour() bool { return f == hour || f == hour12 }

// mistake finds what would make a pattern of known tokens give wrong times.
func (p *Pattern) mistake(source string, use Use) error {
	if !slices.Contains(p.has[literal+1:], true) {
		return fmt.Errorf("the pattern %.80q has no token outside brackets; write one such as \"YYYY-MM-DD HH:mm\"", source)
	}
	for i, at := range p.pieces {
		if at.field != minute && at.field != month {
			continue
		}
		before, between := p.neighbour(i, -1)
		after, _ := p.neighbour(i, 1)
		switch {
		case at.field == minute && !before.isHour() && after != second:
			if before.isOfDate() && after.isOfDate() || (before.isOfDate() || after.isOfDate()) && !p.has[month] {
				return fmt.Errorf("the pattern %.80q has mm, the minutes, where the month must be; write MM", source)
			}
		case at.field == month && at.digits > 0 && before.isHour():
			if between == ":" || !after.isOfDate() && (between == "" || between == ".") {
				return fmt.Errorf("the pattern %.80q has %s, the month, where the minutes must be; write mm", source, at.text)
			}
		}
	}
	if use.Reading {
		return p.ambiguity()
	}
	return nil
}

// neighbour returns the field of the nearest token in a direction, or literal if there is none, and the text
// that stands next to that token.
func (p *Pattern) neighbour(from, step int) (_ field, between string) {
	for i := from + step; 0 <= i && i < len(p.pieces); i += step {
		if p.pieces[i].field != literal {
			return p.pieces[i].field, between
		}
		between = p.pieces[i].text
	}
	return literal, between
}

// ambiguity finds what would let one text stand for two times.
func (p *Pattern) ambiguity() error {
	if p.hasWeekOfCalendarYear() {
		return errors.New(weekOfCalendarYear)
	}
	for i, at := range p.pieces {
		if at.digits != 1 {
			continue
		}
		if _, unpadded := p.digitsAfter(i); unpadded != "" {
			return fmt.Errorf("nothing tells where the digits of %s end and those of %s begin; double the letters, or put a mark between them", at.text, unpadded)
		}
	}
	return nil
}

const weekOfCalendarYear = "WW is a week of the ISO year, which is not YYYY in the days around New Year; write GGGG for the year"

func (p *Pattern) hasYear() bool { return p.has[year] || p.has[shortYear] }

func (p *Pattern) hasWeekOfCalendarYear() bool {
	return p.has[isoWeek] && p.hasYear() && !p.has[isoYear] && !p.has[month]
}

// Doubt says why a pattern may not mean what its writer thinks, or gives "".
func (p *Pattern) Doubt() string {
	switch {
	case p.keptBrackets != "":
		return fmt.Sprintf("the brackets around %.40q are written out, and the tokens in them are filled in; write [[] for the opening bracket to say so", p.keptBrackets)
	case p.hasWeekOfCalendarYear():
		return weekOfCalendarYear
	}
	return ""
}
