package csv

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// splitter makes records of lines, which it is given without their line ends. A record takes several lines if
// a quoted cell does.
type splitter struct {
	separator string
	// keepSpaces leaves the spaces around a cell that has no quotes.
	keepSpaces bool

	// cells is the record so far, and start the number of its first line.
	cells []string
	start int
	// ascii is set if the record is known to be ASCII.
	ascii bool
	// quotedCells counts the cells of the record that have quotes.
	quotedCells int
	// quoted is the part of a quoted cell that has been read, and opened the line of its quote, or 0.
	quoted []byte
	opened int
}

// add reads a line, and tells whether cells is then a whole record.
func (s *splitter) add(line string, number int) (whole bool, h *core.Halt) {
	if s.opened == 0 {
		s.cells, s.start, s.quotedCells = s.cells[:0], number, 0
		if len(s.separator) == 1 {
			line, whole = s.addPlain(line)
			if whole {
				return true, nil
			}
		}
	}
	for more := true; more; {
		var cell string
		if inside, isQuoted := s.opening(line); !isQuoted {
			cell, line, more = strings.Cut(line, s.separator)
			cell = s.trimmed(cell)
		} else if cell, line, more, h = s.quotedCell(line, inside, number); h != nil || s.opened != 0 {
			return false, h
		}
		s.cells = append(s.cells, cell)
	}
	return true, nil
}

// addPlain is the fast path for the cells before the first quote of a line, and searches eight bytes at a
// time. If the line has no quote the record is whole, and otherwise it returns the rest of the line.
func (s *splitter) addPlain(line string) (rest string, whole bool) {
	plain := line
	if quote := strings.IndexByte(line, '"'); quote >= 0 {
		plain = line[:quote]
	}
	// Room is made first and spaces are trimmed last, so that the loop calls nothing and stays in registers.
	const shortLine = 256
	room := len(plain) + 1
	if room > shortLine {
		room = strings.Count(plain, s.separator) + 1
	}
	cells := slices.Grow(s.cells, room)[:room]
	separator, from, next := s.separator[0], 0, 0
	var all, spaces uint64
	for at := 0; at < len(plain); at += 8 {
		var word uint64
		if at+8 <= len(plain) {
			word = binary.LittleEndian.Uint64([]byte(plain[at : at+8]))
		} else {
			word = lastWord(plain, at)
		}
		all, spaces = all|word, spaces|(word-'!'*eachByte)
		for found := positionsIn(word, separator); found != 0; found &= found - 1 {
			end := at + bits.TrailingZeros64(found)/8
			cells[next], from, next = plain[from:end], end+1, next+1
		}
	}
	whole = len(plain) == len(line)
	if whole {
		cells[next], next = line[from:], next+1
	}
	s.cells, s.ascii = cells[:next], whole && all&highBits == 0
	if (all|spaces)&highBits != 0 {
		for at, cell := range s.cells {
			if mayHavePadding(cell) {
				s.cells[at] = s.trimmed(cell)
			}
		}
	}
	return line[from:], whole
}

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

// lastWord returns the last one to seven bytes of text, from at, as a word. It is padded with quotes, which are
// neither the separator nor spaces.
func lastWord(text string, at int) uint64 {
	word := uint64('"' * eachByte)
	if len(text) >= 8 {
		kept := 8 * uint(len(text)-at)
		return binary.LittleEndian.Uint64([]byte(text[len(text)-8:]))>>((64-kept)%64) | word<<(kept%64)
	}
	for i := len(text) - 1; i >= at; i-- {
		word = word<<8 | uint64(text[i])
	}
	return word
}

// positionsIn returns a mask with the high bit of each byte of a word that is c. Testing eight at once spares
// a branch on each, which the varying lengths of cells would often mispredict.
func positionsIn(word uint64, c byte) uint64 {
	word ^= eachByte * uint64(c)
	return ^((word&^highBits + 0x7F*eachByte) | word) & highBits
}

func (s *splitter) trimmed(cell string) string {
	if !mayHavePadding(cell) || s.keepSpaces {
		return cell
	}
	return strings.TrimSpace(cell)
}

func mayHavePadding(cell string) bool {
	return cell != "" && (!isVisible(cell[0]) || !isVisible(cell[len(cell)-1]))
}

// isVisible tells whether a byte is ASCII and no space.
func isVisible(c byte) bool { return c-'!' < utf8.RuneSelf-'!' }

// opening tells whether text starts a quoted cell or continues one, and returns what follows the opening
// quote.
func (s *splitter) opening(text string) (inside string, isQuoted bool) {
	if s.opened != 0 {
		return text, true
	}
	return strings.CutPrefix(s.pastPadding(text), `"`)
}

func (s *splitter) pastPadding(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t') && text[0] != s.separator[0] {
		text = text[1:]
	}
	return text
}

// quotedCell reads up to the separator after the closing quote. If the line ends first, opened is set.
func (s *splitter) quotedCell(text, inside string, number int) (cell, rest string, more bool, h *core.Halt) {
	opened := s.opened
	if opened == 0 {
		s.quoted, opened = s.quoted[:0], number
	}
	for {
		at := strings.IndexByte(inside, '"')
		if at < 0 {
			s.quoted, s.opened = append(append(s.quoted, inside...), '\n'), opened
			return "", "", false, nil
		}
		cell, rest = inside[:at], inside[at+1:]
		if !strings.HasPrefix(rest, `"`) {
			break
		}
		s.quoted, inside = append(s.quoted, inside[:at+1]...), rest[1:]
	}
	s.opened = 0
	if len(s.quoted) > 0 {
		cell = string(s.quoted) + cell
	}
	rest, more = strings.CutPrefix(s.pastPadding(rest), s.separator)
	if more || rest == "" {
		s.quotedCells++
		return cell, rest, more, nil
	}
	if s.separator == "\t" && opened == number {
		// Most programs that write tabs quote nothing, so such a quote is part of the text.
		cell, rest, more = strings.Cut(text, s.separator)
		return s.trimmed(cell), rest, more, nil
	}
	return "", "", false, failure(opened, core.Number(float64(len(s.cells)+1)),
		`text follows the closing quote of the cell; a quote inside a quoted cell is written twice, as "", or else give the right `+"`separator`")
}

// marksEmptyRow tells a row of empty cells that csv::format wrote, with quotes around its first cell alone, from
// an empty row of a spreadsheet, which has them around none or all.
func (s *splitter) marksEmptyRow(line string) bool {
	return s.quotedCells == 1 && strings.HasPrefix(line, `""`)
}

// end refuses a quote that is still open.
func (s *splitter) end() *core.Halt {
	if s.opened == 0 {
		return nil
	}
	return failure(s.opened, core.Number(float64(len(s.cells)+1)), "the cell's quote is never closed; the text may be cut short")
}

// filled counts the cells that are not empty.
func filled(cells []string) int {
	count := 0
	for _, cell := range cells {
		count += min(len(cell), 1)
	}
	return count
}

// used counts the cells up to the last that is not empty.
func used(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

// folded is a name without its case, spaces and punctuation, so that Unit Price is unit_price.
func folded(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}
