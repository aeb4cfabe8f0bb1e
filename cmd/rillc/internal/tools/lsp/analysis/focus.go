package analysis

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// To compile a long file takes longer than a key may. So the first answer after a change comes from
// a focus: the statements at the change, and as many of those that they use or are used by as fit
// a budget. Every other statement only gives its variables a value of any type.

// focusBudget is in bytes of source, and is about 150 lines. A file that is not much longer is compiled whole.
const focusBudget = 6000

// focusOn gives the script to compile for a span, and the span of the statements that touch it.
func focusOn(script *parser.Script, at parser.Span) (*parser.Script, parser.Span) {
	type statement struct {
		captures []*parser.Capture
		mentions []string
		// kept is set once it is chosen, and passesOn if those that use it matter too.
		kept, passesOn bool
	}
	statements := make([]statement, len(script.Statements))
	capturers, mentioners := map[string][]int{}, map[string][]int{}
	var queue []int
	budget, covered := focusBudget, at
	keep := func(i int, passesOn bool) {
		span := script.Statements[i].Extent()
		statements[i].kept, statements[i].passesOn = true, passesOn
		budget, queue = budget-(span.End-span.Start), append(queue, i)
	}
	for i, n := range script.Statements {
		s := &statements[i]
		var registersAtoms bool
		s.captures = outerCaptures(n)
		s.mentions, registersAtoms = mentionsOf(n)
		for _, capture := range s.captures {
			capturers[capture.Name] = append(capturers[capture.Name], i)
		}
		for _, name := range s.mentions {
			mentioners[name] = append(mentioners[name], i)
		}
		if span := n.Extent(); span.Start <= at.End && at.Start <= span.End {
			covered = parser.Span{Start: min(covered.Start, span.Start), End: max(covered.End, span.End)}
			keep(i, true)
		} else if registersAtoms {
			keep(i, false)
		}
	}
	offer := func(candidates []int, passesOn bool) {
		for _, i := range candidates {
			if span := script.Statements[i].Extent(); !statements[i].kept && span.End-span.Start <= budget {
				keep(i, passesOn)
			}
		}
	}
	for next := 0; next < len(queue); next++ {
		s := statements[queue[next]]
		for _, name := range s.mentions {
			offer(capturers[name], false)
		}
		// A closure's parameters get their types from its callers.
		if chain, ok := bare(script.Statements[queue[next]]).(*parser.Chain); ok && s.passesOn && isClosure(chain.Head) {
			for _, capture := range s.captures {
				offer(mentioners[capture.Name], true)
			}
		}
	}

	focus := *script
	focus.Statements = nil
	for i, s := range statements {
		if s.kept {
			focus.Statements = append(focus.Statements, script.Statements[i])
			continue
		}
		for _, capture := range s.captures {
			name := nameSpan(capture)
			focus.Statements = append(focus.Statements, &parser.Chain{
				Span: name, Head: &parser.Bad{Span: name}, Stages: []parser.Expr{&parser.Capture{Span: name, Name: capture.Name}},
			})
		}
	}
	return &focus, covered
}

// outerCaptures gives those of a statement's own chain, which the statements after it can see.
func outerCaptures(statement parser.Node) (captures []*parser.Capture) {
	parser.Walk(statement, func(n parser.Node) bool {
		switch n := n.(type) {
		case *parser.Capture:
			captures = append(captures, n)
		case *parser.Block, *parser.Group, *parser.Closure:
			return false
		}
		return true
	})
	return captures
}

func mentionsOf(statement parser.Node) (names []string, registersAtoms bool) {
	parser.Walk(statement, func(n parser.Node) bool {
		switch n := n.(type) {
		case *parser.Variable:
			names = append(names, n.Name)
		case *parser.Call:
			registersAtoms = registersAtoms || n.Name == "error_tags"
		}
		return true
	})
	slices.Sort(names)
	return slices.Compact(names), registersAtoms
}

// changedSpan gives the part of a text that differs from an earlier one.
func changedSpan(earlier, text string) parser.Span {
	span := parser.Span{End: len(text)}
	for span.Start < min(len(earlier), len(text)) && earlier[span.Start] == text[span.Start] {
		span.Start++
	}
	for end := len(earlier); min(end, span.End) > span.Start && earlier[end-1] == text[span.End-1]; end-- {
		span.End--
	}
	return span
}

// carriedOver gives the diagnostics of the latest whole view that lie outside this one's focus, at their new places.
func (v *View) carriedOver() (carried []parser.Diagnostic) {
	if v.earlier == nil {
		return nil
	}
	shift := len(v.Script.File.Text) - len(v.earlier.Script.File.Text)
	for _, d := range v.earlier.semanticProblems() {
		if d.Span.End >= v.focus.Start {
			d.Span = parser.Span{Start: d.Span.Start + shift, End: d.Span.End + shift}
			if d.Span.Start <= v.focus.End {
				continue
			}
		}
		d.File = v.Script.File
		carried = append(carried, d)
	}
	return carried
}
