package analysis

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// closersBefore gives the brackets that close those before an offset which have no partner.
func closersBefore(script *parser.Script, tokens []parser.Token, offset int) string {
	var closers []byte
	for _, token := range tokens {
		if token.Start < offset && token.Kind == parser.SymbolToken && token.Partner < 0 {
			if kind := strings.IndexByte("([{", script.File.Text[token.Start]); kind >= 0 {
				closers = append(closers, ")]}"[kind])
			}
		}
	}
	slices.Reverse(closers)
	return string(closers)
}

// mend finishes a half-typed statement, so that the compiler sees what stands before the cursor. It
// gives a text that starts as head does, apart from blanks put in the place of code.
func (w *Workspace) mend(path, head, tail string) (string, bool) {
	cursor := parser.Span{Start: max(len(head)-1, 0), End: len(head)}
	var last *parser.Script
	parses := func(text string) bool {
		last, _ = w.parse(path, text)
		return len(last.Statements) > 0 && !isBad(innermost(last, cursor))
	}
	if parses(head + tail) {
		return head + tail, true
	}
	broken, _ := innermost(last, cursor).(*parser.Bad)
	_, later, _ := strings.Cut(tail, "\n")
	later = "\n" + later
	closers := closersBefore(last, last.Tokens(), len(head))
	// A brace that was just opened takes the partner of an outer one, so its own line is asked first.
	line, _ := parser.Parse("", []byte(head[strings.LastIndexByte(head, '\n')+1:]))
	for _, ending := range []string{
		closersBefore(line, line.Tokens(), len(head)) + later, closers + tail, closers + later, `}"` + later, `}"` + closers + later, `)}"` + later, "," + tail, ">" + later, "| 0" + later,
		closers + " do { 0 }" + later,
	} {
		if ending != tail && parses(head+ending) {
			return head + ending, true
		}
	}
	if broken == nil || broken.End < len(head) {
		return "", false
	}
	// Of a statement that is beyond repair, only the access at the cursor is kept.
	kept := max(accessStart(head), broken.Start)
	text := head[:broken.Start] + blanked(head[broken.Start:kept]) + head[kept:] + blanked(tail[:broken.End-len(head)]) + tail[broken.End-len(head):]
	return text, parses(text)
}

// accessStart gives the start of the `$a.b[0].c` that a text ends in.
func accessStart(text string) int {
	start, depth := len(text), 0
	for ; start > 0; start-- {
		switch c := text[start-1]; {
		case c == ']' || c == ')':
			depth++
		case depth > 0 && (c == '[' || c == '('):
			depth--
		case c == '\n' || depth == 0 && !isWordPart(c) && !strings.ContainsRune("$@.", rune(c)):
			return start
		}
	}
	return start
}

func blanked(text string) string {
	blanks := []byte(text)
	for i, c := range blanks {
		if c != '\n' {
			blanks[i] = ' '
		}
	}
	return string(blanks)
}

func isWordPart(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_'
}

// mended gives a View in which the text up to an offset is in no broken statement, if there can be one.
func (v *View) mended(offset int) *View {
	if !isBad(innermost(v.tree, parser.Span{Start: max(offset-1, 0), End: offset})) {
		return v
	}
	if text, ok := v.workspace.mend(v.path, v.Script.File.Text[:offset], v.Script.File.Text[offset:]); ok {
		return v.workspace.analyze(v.path, map[string]string{v.path: text}, &parser.Span{Start: offset, End: offset})
	}
	return v
}
