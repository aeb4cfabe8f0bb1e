package parser

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// Span is a range of byte offsets in a File's Text.
type Span struct{ Start, End int }

// Extent makes every struct that embeds a Span a Node.
func (s Span) Extent() Span { return s }

// File is a script's text, as UTF-8 with LF line ends.
type File struct {
	Name       string
	Text       string
	lineStarts []int
}

// NewFile indexes text that is already decoded.
func NewFile(name, text string) *File {
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' {
			starts = append(starts, i+1)
		}
	}
	return &File{Name: name, Text: text, lineStarts: starts}
}

// Position gives an offset's line and its column in code points, both counted from 1.
func (f *File) Position(offset int) (line, column int) {
	line = sort.SearchInts(f.lineStarts, offset+1)
	return line, utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset]) + 1
}

// Line gives the text of a line, without its end.
func (f *File) Line(line int) string {
	text, _, _ := strings.Cut(f.Text[f.lineStarts[line-1]:], "\n")
	return text
}
