package html

import (
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// lines writes words, and wraps them to a width within margins. It writes a space or a line end only once
// more text follows, so the result never ends in one.
type lines struct {
	thread core.Thread
	halt   *core.Halt
	out    strings.Builder
	// width is the most code points in a line that has more than one word.
	width, column int
	margins       []margin
	// word is the word so far. It is held back because the next element may continue it.
	word strings.Builder
	// breaks counts the line ends that are due.
	breaks int
}

// margin is the text before the lines of a block, such as a list item: first before its first line, and rest
// before the others.
type margin struct {
	first, rest string
	used        bool
}

func (l *lines) indented(first, rest string, block func()) {
	l.endWord()
	l.margins = append(l.margins, margin{first: first, rest: rest})
	block()
	l.endWord()
	l.margins = l.margins[:len(l.margins)-1]
}

// words adds text in which any run of white space only separates words.
func (l *lines) words(text string) {
	for {
		end := strings.IndexAny(text, " \t\r\n\f")
		if end < 0 {
			l.word.WriteString(text)
			return
		}
		l.word.WriteString(text[:end])
		l.endWord()
		text = text[end+1:]
	}
}

// verbatim adds preformatted text. It treats each line as one word, so its spaces stay and it is not wrapped.
func (l *lines) verbatim(text string) {
	for line := range strings.Lines(text) {
		content, ended := strings.CutSuffix(line, "\n")
		l.word.WriteString(content)
		if ended {
			l.lineBreak()
		}
	}
}

func (l *lines) lineBreak() {
	l.endWord()
	l.breaks++
}

// separate makes sure that at least that many line ends come before the next word.
func (l *lines) separate(breaks int) {
	if breaks > 0 {
		l.endWord()
		l.breaks = max(l.breaks, breaks)
	}
}

func (l *lines) endWord() {
	word := l.word.String()
	l.word.Reset()
	if word == "" || l.halt != nil {
		return
	}
	length := utf8.RuneCountInString(word)
	if l.breaks > 0 || l.out.Len() == 0 || l.column+1+length > l.width {
		l.startLine()
	} else {
		l.out.WriteByte(' ')
		l.column++
	}
	l.out.WriteString(word)
	l.column += length
	if l.halt == nil {
		l.halt = l.thread.Poll()
	}
}

func (l *lines) startLine() {
	blank, start := "", ""
	for i, m := range l.margins {
		if m.used {
			blank, start = blank+m.rest, start+m.rest
		} else {
			start, l.margins[i].used = start+m.first, true
		}
	}
	if l.out.Len() > 0 {
		blank = "\n" + strings.TrimRight(blank, " ")
		// Margins can make the text far larger than its page.
		if l.halt = l.thread.CheckSize(l.out.Len() + l.breaks*len(blank)); l.halt == nil {
			l.out.WriteString(strings.Repeat(blank, max(l.breaks-1, 0)) + "\n")
		}
	}
	l.out.WriteString(start)
	l.column, l.breaks = len(start), 0
}
