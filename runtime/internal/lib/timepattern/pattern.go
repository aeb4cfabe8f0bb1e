// Package timepattern writes and reads times by the patterns of time::format and time::parse, whose tokens are
// those of Day.js. A pattern is first split into pieces (pattern.go) and checked for the usual mistakes
// (mistakes.go), so a faulty one is refused whatever the time or the text is.
package timepattern

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// field is a part of a time that a token stands for.
type field uint8

const (
	literal field = iota
	year
	shortYear
	month
	day
	weekday
	isoYear
	isoWeek
	hour
	hour12
	meridiem
	minute
	second
	millisecond
	offset
	fieldCount
)

// fields has a number for each field. A weekday is from 1 for Monday, a meridiem is 1 for AM and 2 for PM, and
// an offset is in minutes east of UTC.
type fields [fieldCount]int

func fieldsOf(at time.Time) (f fields) {
	var m time.Month
	f[year], m, f[day] = at.Date()
	f[month], f[shortYear], f[weekday] = int(m), (f[year]%100+100)%100, (int(at.Weekday())+6)%7+1
	f[isoYear], f[isoWeek] = at.ISOWeek()
	f[hour], f[minute], f[second] = at.Clock()
	f[hour12], f[meridiem] = (f[hour]+11)%12+1, f[hour]/12+1
	f[millisecond] = at.Nanosecond() / int(time.Millisecond)
	_, seconds := at.Zone()
	f[offset] = seconds / 60
	return f
}

// piece is a token of a pattern, or text that stands for itself.
type piece struct {
	text  string
	field field
	// digits is how many a number is padded to. With 1 it has one or two.
	digits int
	// names has the text for each value from 1, if the field is not written as a number.
	names []string
}

var tokens = []piece{
	{text: "YYYY", field: year, digits: 4},
	{text: "YY", field: shortYear, digits: 2},
	{text: "M", field: month, digits: 1},
	{text: "MM", field: month, digits: 2},
	{text: "MMM", field: month, names: []string{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"}},
	{text: "MMMM", field: month, names: []string{
		"January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December",
	}},
	{text: "D", field: day, digits: 1},
	{text: "DD", field: day, digits: 2},
	{text: "ddd", field: weekday, names: []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}},
	{text: "dddd", field: weekday, names: []string{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"}},
	{text: "H", field: hour, digits: 1},
	{text: "HH", field: hour, digits: 2},
	{text: "h", field: hour12, digits: 1},
	{text: "hh", field: hour12, digits: 2},
	{text: "A", field: meridiem, names: []string{"AM", "PM"}},
	{text: "mm", field: minute, digits: 2},
	{text: "ss", field: second, digits: 2},
	{text: "SSS", field: millisecond, digits: 3},
	{text: "ZZ", field: offset},
	{text: "GGGG", field: isoYear, digits: 4},
	{text: "WW", field: isoWeek, digits: 2},
}

// Use is what a pattern is for.
type Use struct {
	// Reading is set for time::parse.
	Reading bool
	// InUTC is set if the times are in UTC, where a Z may stand for itself.
	InUTC bool
}

// Pattern is a pattern that has been checked. It never changes.
type Pattern struct {
	pieces []piece
	has    [fieldCount]bool
	// keptBrackets is the last text in brackets that is not literal, or "".
	keptBrackets string
}

// Compile splits a pattern into its pieces. The error says what is wrong with it, and what to write.
func Compile(source string, use Use) (*Pattern, error) {
	p := new(Pattern)
	for rest := source; rest != ""; {
		next, length, err := p.nextPiece(rest, use)
		if err != nil {
			return nil, err
		}
		p.pieces, p.has[next.field], rest = append(p.pieces, next), true, rest[length:]
	}
	if err := p.mistake(source, use); err != nil {
		return nil, err
	}
	return p, nil
}

func isLetter(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// nextPiece returns the piece that the rest of a pattern starts with, and its length there.
func (p *Pattern) nextPiece(rest string, use Use) (piece, int, error) {
	if rest[0] == '[' {
		inside, _, closed := strings.Cut(rest[1:], "]")
		switch {
		case !closed || inside == "":
		case keepsBrackets(inside):
			p.keptBrackets = inside
		default:
			return piece{text: inside}, len(inside) + len("[]"), nil
		}
	}
	if !isLetter(rune(rest[0])) {
		length := 1
		for length < len(rest) && !isLetter(rune(rest[length])) && rest[length] != '[' {
			length++
		}
		return piece{text: rest[:length]}, length, nil
	}
	run := firstRun(rest)
	if at := slices.IndexFunc(tokens, func(token piece) bool { return token.text == run }); at >= 0 {
		return tokens[at], len(run), nil
	}
	if run == "T" || run == "Z" && use.InUTC {
		return piece{text: run}, 1, nil
	}
	return piece{}, 0, unknownToken(run)
}

// keepsBrackets tells whether text in brackets is a pattern that release 0.2 took, as in [YYYY-MM-DD HH:mm].
// Brackets stood for themselves there, so around such text they still do.
func keepsBrackets(inside string) (hasToken bool) {
	for inside != "" {
		run := firstRun(inside)
		switch run {
		case "YYYY", "MM", "DD", "HH", "mm", "ss", "SSS":
			hasToken = true
		case "T", "Z":
		default:
			if isLetter(rune(run[0])) {
				return false
			}
		}
		inside = inside[len(run):]
	}
	return hasToken
}

// firstRun returns the first byte of a text, with its repeats.
func firstRun(text string) string {
	end := 1
	for end < len(text) && text[end] == text[0] {
		end++
	}
	return text[:end]
}

func unknownToken(run string) error {
	if run == "Z" {
		return fmt.Errorf("%q stands for itself only in UTC; write ZZ for the offset", run)
	}
	var all []string
	for _, token := range tokens {
		all = append(all, token.text)
	}
	return fmt.Errorf("%.20q is no token of a pattern; the tokens are %s, and other words go in brackets, as in [at]", run, strings.Join(all, " "))
}
