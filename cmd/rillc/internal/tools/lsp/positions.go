package lsp

import (
	"sort"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/rillc/rillc/parser"
)

// ruler turns offsets into the protocol's lines and UTF-16 columns, and back.
type ruler struct {
	text       string
	lineStarts []int
	// The last answer makes the next one along the same line cheap, however long that is.
	lastOffset int
	last       protocol.Position
}

func newRuler(text string) *ruler {
	r := &ruler{text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			r.lineStarts = append(r.lineStarts, i+1)
		}
	}
	return r
}

// position takes an offset past the end for the end.
func (r *ruler) position(offset int) protocol.Position {
	offset = min(offset, len(r.text))
	if line := sort.SearchInts(r.lineStarts, offset+1) - 1; uint32(line) != r.last.Line || offset < r.lastOffset {
		r.lastOffset, r.last = r.lineStarts[line], protocol.Position{Line: uint32(line)}
	}
	for _, c := range r.text[r.lastOffset:offset] {
		r.last.Character += uint32(utf16.RuneLen(c))
	}
	r.lastOffset = offset
	return r.last
}

func (r *ruler) rangeOf(span parser.Span) protocol.Range {
	return protocol.Range{Start: r.position(span.Start), End: r.position(span.End)}
}

// offset takes a position past the end of its line, or of the text, for that end.
func (r *ruler) offset(p protocol.Position) int {
	if int(p.Line) >= len(r.lineStarts) {
		return len(r.text)
	}
	start, column := r.lineStarts[p.Line], uint32(0)
	for i, c := range r.text[start:] {
		column += uint32(utf16.RuneLen(c))
		if column > p.Character || c == '\n' || c == '\r' {
			return start + i
		}
	}
	return len(r.text)
}

func (r *ruler) spanOf(within protocol.Range) parser.Span {
	start := r.offset(within.Start)
	return parser.Span{Start: start, End: max(start, r.offset(within.End))}
}
