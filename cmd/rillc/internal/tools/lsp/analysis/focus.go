package analysis

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// To compile a long file takes longer than a key may. So the first answer after a change comes from
// a focus: the statements at the change, and as many of those that they use or are used by as fit
// a budget. Every other statement only gives its variables a value of any type.

// focusBudget is in bytes of source, and is about 120 lines. A file that is not much longer is compiled whole.
const focusBudget = 5000

// statement is one of a script's top level.
type statement struct {
	parser.Node
	captures []*parser.Capture
	// mentions is the variables that it reads or captures, at any depth.
	mentions       []string
	registersAtoms bool
	// kept is set once it is chosen, and passesOn if the statements that use it matter too.
	kept, passesOn bool
}

// focusOn gives the script to compile for a span, and the span of the statements that touch it.
func focusOn(script *parser.Script, at parser.Span) (*parser.Script, parser.Span) {
	statements, covered := make([]*statement, len(script.Statements)), at
	var seeds []*statement
	for i, n := range script.Statements {
		s := &statement{Node: n, captures: outerCaptures(n)}
		s.mentions, s.registersAtoms = mentionsOf(n)
		if span := n.Extent(); span.Start <= at.End && at.Start <= span.End {
			covered, s.passesOn = parser.Span{Start: min(covered.Start, span.Start), End: max(covered.End, span.End)}, true
		}
		statements[i] = s
		if s.passesOn || s.registersAtoms {
			seeds = append(seeds, s)
		}
	}
	mentioned := keepAround(seeds, statements)

	focus := *script
	focus.Statements = nil
	for _, s := range statements {
		if s.kept {
			focus.Statements = append(focus.Statements, s.Node)
			continue
		}
		for _, capture := range s.captures {
			// A variable that is being typed may turn out to be any of them.
			if name := nameSpan(capture); mentioned[capture.Name] || mentioned[placeholder] {
				focus.Statements = append(focus.Statements, &parser.Chain{
					Span: name, Head: &parser.Bad{Span: name}, Stages: []parser.Expr{&parser.Capture{Span: name, Name: capture.Name}},
				})
			}
		}
	}
	return &focus, covered
}

// keepAround keeps the seeds, and then the nearest statements that fit. It gives all that these mention.
func keepAround(seeds, statements []*statement) map[string]bool {
	capturers, mentioners := map[string][]*statement{}, map[string][]*statement{}
	for _, s := range statements {
		for _, capture := range s.captures {
			capturers[capture.Name] = append(capturers[capture.Name], s)
		}
		for _, name := range s.mentions {
			mentioners[name] = append(mentioners[name], s)
		}
	}
	queue, budget, mentioned := seeds, focusBudget, map[string]bool{}
	size := func(s *statement) int { return s.Extent().End - s.Extent().Start }
	for _, s := range seeds {
		s.kept, budget = true, budget-size(s)
	}
	offer := func(candidates []*statement, passesOn bool) {
		for _, s := range candidates {
			if !s.kept && size(s) <= budget {
				s.kept, s.passesOn, budget, queue = true, passesOn, budget-size(s), append(queue, s)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		for _, name := range s.mentions {
			mentioned[name] = true
			offer(capturers[name], false)
		}
		// A closure's parameters get their types from its callers.
		if chain, ok := bare(s.Node).(*parser.Chain); ok && s.passesOn && isClosure(chain.Head) {
			for _, capture := range s.captures {
				offer(mentioners[capture.Name], true)
			}
		}
	}
	return mentioned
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
		case *parser.Capture:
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
