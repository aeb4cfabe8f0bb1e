package lint

import (
	"regexp"
	"strings"
	"sync"

	"github.com/rillc/rillc/parser"
)

// Edit replaces a span of a file's text.
type Edit struct {
	Span parser.Span
	Text string
}

// Fix gives the edit that mends a diagnostic of a script, if there is only one thing that the
// author can have meant.
func Fix(script *parser.Script, d parser.Diagnostic) (Edit, bool) {
	f := fixer{script: script, text: script.File.Text, Diagnostic: d}
	var edit *Edit
	switch d.ID {
	case "RILL-L002":
		edit = f.strayCharacter()
	case "RILL-P001":
		edit = f.foreignOperator()
	case "RILL-R006":
		edit = f.foreignWord()
	case "RILL-W001":
		edit = f.swallowedCapture()
	case "RILL-W003":
		edit = f.repeatCount()
	case "RILL-W011":
		edit = f.calledField()
	}
	if edit == nil {
		return Edit{}, false
	}
	return *edit, true
}

type fixer struct {
	parser.Diagnostic
	script *parser.Script
	text   string
}

func (f fixer) at(span parser.Span) string { return f.text[span.Start:span.End] }

func replace(start, end int, text string) *Edit {
	return &Edit{parser.Span{Start: start, End: end}, text}
}

// line gives the text of the diagnostic's line before its span, and after it.
func (f fixer) line() (before, after string) {
	after, _, _ = strings.Cut(f.text[f.Span.End:], "\n")
	return f.text[strings.LastIndexByte(f.text[:f.Span.Start], '\n')+1 : f.Span.Start], after
}

var (
	lookalikes = map[string]string{
		"\u00A0": " ", "\u202F": " ", "→": "->", "⇒": "=>", "−": "-", "×": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=",
		"（": "(", "）": ")", "，": ",", "：": ":", "？": "?", "！": "!", "＄": "$",
	}
	// plainQuoted has nothing in it that a rill string would read differently.
	plainQuoted = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:'([^"'\\{}]*)'|“([^"“”\\{}]*)”|‘([^"‘’\\{}]*)’)$`)
	})
	// newStatement cannot be read as going on from the line before.
	newStatement = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w$"]`) })
)

func (f fixer) strayCharacter() *Edit {
	written := f.at(f.Span)
	before, after := f.line()
	rest := strings.TrimLeft(after, " \t")
	switch quoted := plainQuoted().FindStringSubmatch(written); {
	case lookalikes[written] != "":
		return &Edit{f.Span, lookalikes[written]}
	case quoted != nil:
		return &Edit{f.Span, `"` + strings.Join(quoted[1:], "") + `"`}
	case strings.HasPrefix(written, "```") && before == "" && !strings.ContainsAny(strings.TrimSpace(written), " \t"):
		return replace(f.Span.Start, min(f.Span.End+1, len(f.text)), "")
	case written != ";":
		return nil
	case rest == "" || rest[0] == '}' || strings.HasPrefix(rest, "# "):
		return &Edit{f.Span, ""}
	case newStatement().MatchString(rest):
		indent := before[:len(before)-len(strings.TrimLeft(before, " \t"))]
		return replace(f.Span.Start, f.Span.End+len(after)-len(rest), "\n"+indent)
	}
	return nil
}

func (f fixer) foreignOperator() *Edit {
	before, _ := f.line()
	switch start, rest := f.Span.Start, f.text[f.Span.Start:]; {
	case strings.HasPrefix(rest, "//") && strings.TrimSpace(before) == "": // after code it may be a division
		if strings.HasPrefix(rest, "// ") {
			return replace(start, start+len("//"), "#")
		}
		return replace(start, start+len("//"), "# ")
	case strings.HasPrefix(rest, "=") && (strings.HasSuffix(before, "==") || strings.HasSuffix(before, "!=")):
		return replace(start, start+1, "")
	case strings.HasPrefix(rest, ">") && strings.HasSuffix(before, "|"):
		return replace(start-1, start, "-")
	}
	return nil
}

// find gives the innermost node of a type that holds the diagnostic's span.
func find[T parser.Node](f fixer) (found T, ok bool) {
	parser.Walk(f.script, func(n parser.Node) bool {
		if span := n.Extent(); span.Start <= f.Span.Start && f.Span.End <= span.End {
			if wanted, is := n.(T); is {
				found, ok = wanted, true
			}
		}
		return true
	})
	return found, ok
}

func (f fixer) foreignWord() *Edit {
	call, ok := find[*parser.Call](f)
	if !ok {
		return nil
	}
	rename := func(to string) *Edit { return replace(call.Start, call.Start+len(call.Name), to) }
	switch {
	case strings.HasPrefix(f.Hint, "a variable is written with its $"):
		return rename("$" + call.Name)
	case isCall(call, "True", "False") && !call.Parens:
		return rename(strings.ToLower(call.Name))
	case call.Name == "print" && len(call.Args) == 1:
		return rename("log")
	case isCall(call, "each", "map") && len(call.Args) == 1 && isBody(call.Args[0]):
		return rename("seq")
	}
	return nil
}

// swallowedCapture puts brackets around all that comes before the capture. They are a scope, so
// that must be a whole statement with no other capture.
func (f fixer) swallowedCapture() *Edit {
	var statement parser.Node
	parser.Walk(f.script, func(n parser.Node) bool {
		for _, candidate := range statementsOf(n) {
			if candidate.Extent().End == f.Span.End && candidate.Extent().Start < f.Span.Start {
				statement = candidate
			}
		}
		return true
	})
	last := statement
	if chain, ok := statement.(*parser.Chain); ok {
		last = chain.Stages[len(chain.Stages)-1]
	}
	if _, ok := last.(*parser.Default); !ok {
		return nil
	}
	captures := 0
	parser.Walk(statement, func(n parser.Node) bool {
		if _, ok := n.(*parser.Capture); ok {
			captures++
		}
		return !isBody(n)
	})
	fallback, ok := find[*parser.Chain](f)
	if !ok || captures != 1 {
		return nil
	}
	value := parser.Span{Start: statement.Extent().Start, End: fallback.Head.Extent().End}
	if len(fallback.Stages) > 1 {
		value.End = fallback.Stages[len(fallback.Stages)-2].Extent().End
	}
	return &Edit{value, "(" + f.at(value) + ")"}
}

// repeatCount mends only a string that is seen to be a pattern. Elsewhere "(a){3}" may be meant.
func (f fixer) repeatCount() *Edit {
	method, ok := find[*parser.Member](f)
	isPattern := ok && len(method.Args) > 0 && f.Span.End <= method.Args[0].Extent().End && f.Span.Start > method.NameSpan.End &&
		strings.Contains(" match match_all is_match replace replace_all ", " "+method.Name+" ")
	afterClass := f.Span.Start >= len(`\d{`) && f.text[f.Span.Start-len(`\d{`)] == '\\' && strings.ContainsRune("dDwWsS", rune(f.text[f.Span.Start-len(`d{`)]))
	if !isPattern && !afterClass || f.text[f.Span.Start-1] != '{' || f.text[f.Span.End] != '}' {
		return nil
	}
	return &Edit{f.Span, "{" + f.at(f.Span) + "}"}
}

// calledField drops brackets that do nothing.
func (f fixer) calledField() *Edit {
	member, ok := find[*parser.Member](f)
	if !ok || f.text[member.NameSpan.End:member.End] != "()" || nameOf(member.Receiver) == "" {
		return nil
	}
	return replace(member.NameSpan.End, member.End, "")
}
