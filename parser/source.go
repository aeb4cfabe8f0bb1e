package parser

import (
	"sort"
	"unicode/utf8"
)

// Span is a range of byte offsets in a File's Text.
type Span struct{ Start, End int }

// Extent makes every struct that embeds a Span a Node.
func (s Span) Extent() Span { return s }

// markInterval is the most bytes that Position has to count, however long the line.
const markInterval = 256

// File is a script's text, as UTF-8 with LF line ends.
type File struct {
	Name       string
	Text       string
	lineStarts []int
	runeMarks  []int // code points before each multiple of markInterval
}

// NewFile indexes text that is already decoded.
func NewFile(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: []int{0}, runeMarks: []int{0}}
	runes := 0
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, i+1)
		}
		if utf8.RuneStart(text[i]) {
			runes++
		}
		if (i+1)%markInterval == 0 {
			f.runeMarks = append(f.runeMarks, runes)
		}
	}
	return f
}

// Position gives an offset's line and its column in code points, both counted from 1.
func (f *File) Position(offset int) (line, column int) {
	line = sort.SearchInts(f.lineStarts, offset+1)
	return line, f.runesBefore(offset) - f.runesBefore(f.lineStarts[line-1]) + 1
}

func (f *File) runesBefore(offset int) int {
	runes := f.runeMarks[offset/markInterval]
	for i := offset - offset%markInterval; i < offset; i++ {
		if utf8.RuneStart(f.Text[i]) {
			runes++
		}
	}
	return runes
}

// Line gives the text of a line, without its end.
func (f *File) Line(line int) string {
	if line == len(f.lineStarts) {
		return f.Text[f.lineStarts[line-1]:]
	}
	return f.Text[f.lineStarts[line-1] : f.lineStarts[line]-1]
}
