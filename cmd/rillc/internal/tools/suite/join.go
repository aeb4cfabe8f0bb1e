package suite

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// joined is one script whose text is the subject's and then the test file's, and whose tree is
//
//	true ? { the test file's top-level fakes }
//	the subject's statements that the tests need
//	true ? { the test file; a call that offers each test to the runner }
//
// So the tests see the subject's variables, and the subject sees none of theirs. Its other
// statements are left out, as they may read input, call hosts or return.
type joined struct {
	*parser.Script
	suite *Suite
	// offset is where the test file starts, after that many lines.
	offset, lines int
}

// join makes a tree of its own at each call. With probes, it counts the subject's statements.
func (s *Suite) join(isHandler bool, probes *probes) joined {
	name, head := s.file.File.Name, ""
	var subject []parser.Expr
	if s.subject != nil {
		name, head = s.subject.File.Name, s.subject.File.Text+"\n"
		subject = reparse(s.subject, 0).Statements
	}
	file := parser.NewFile(name, head+s.file.File.Text)
	own := reparse(s.file, len(head)).Statements

	wanted, mentions := usage{reads: names{}}, reads
	wanted.enclose(usageOf(own...))
	if isHandler {
		// A handler is called after the whole top level, whose names its own must not clash with.
		mentions = readsAndCaptures
	}
	subject = needed(subject, wanted.reads, registersAtoms, mentions)
	var setup []parser.Expr
	if len(subject) > 0 {
		setup, own = splitSetup(own, usageOf(subject...).captures)
	}
	for _, test := range s.Tests {
		at := lineStart(file, len(head), test.Line)
		own = append(own, runnerCall(at, "case", &parser.String{Span: at, Text: []string{test.Name}}, &parser.Variable{Span: at, Name: test.Name}))
	}
	whole := parser.Span{Start: len(head), End: len(head)}
	return joined{
		Script: &parser.Script{
			Span: parser.Span{End: len(file.Text)}, File: file,
			Statements: slices.Concat(scoped(whole, setup), probes.instrument(file, subject), scoped(whole, own), []parser.Expr{&parser.Bool{Span: whole}}),
		},
		suite: s, offset: len(head), lines: strings.Count(head, "\n"),
	}
}

// reparse gives a fresh tree of a script that has no syntax error, with its positions moved on.
func reparse(script *parser.Script, by int) *parser.Script {
	text := script.File.Text
	if by > 0 && len(script.Statements) > 0 {
		// Frontmatter and a shebang are such only at the very start.
		first := script.Statements[0].Extent().Start
		text = strings.Repeat(" ", by+first) + text[first:]
	}
	fresh, _ := parser.Parse(script.File.Name, []byte(text))
	return fresh
}

func lineStart(file *parser.File, from, line int) parser.Span {
	for range line - 1 {
		from += strings.IndexByte(file.Text[from:], '\n') + 1
	}
	return parser.Span{Start: from, End: from}
}

func registersAtoms(statement parser.Expr) bool { return contains(statement, calling("error_tags")) }

// splitSetup takes out the top-level calls that prepare the world, so that the subject's own top
// level runs in it. It stops at the first that needs one of the subject's variables. The setup has
// its own copy of the test file's variables that it reads.
func splitSetup(statements []parser.Expr, subjects names) (setup, rest []parser.Expr) {
	var calls []parser.Expr
	for _, statement := range statements {
		if !isSetup(statement) {
			continue
		}
		wanted, more := names{}, append(slices.Clip(calls), statement)
		with := needed(statements, wanted, func(n parser.Expr) bool { return slices.Contains(more, n) }, reads)
		if overlap(subjects, wanted) {
			break
		}
		calls, setup = more, with
	}
	return setup, slices.DeleteFunc(statements, func(n parser.Expr) bool { return slices.Contains(calls, n) })
}

func isSetup(statement parser.Expr) bool {
	if chain, ok := statement.(*parser.Chain); ok && len(usageOf(chain).captures) == 0 {
		statement = chain.Stages[len(chain.Stages)-1]
	}
	return calling("test::fake", "test::clock", "test::context")(statement)
}

// scoped runs statements in a scope of their own, which unlike a block by itself is no closure.
func scoped(at parser.Span, statements []parser.Expr) []parser.Expr {
	if len(statements) == 0 {
		return nil
	}
	return []parser.Expr{&parser.Conditional{
		Span: at, Condition: &parser.Bool{Span: at, Value: true}, Then: &parser.Block{Span: at, Statements: statements},
	}}
}

// place moves a diagnostic to the file that it is about. It is false for a warning about what
// joining has added, and for any warning of the subject, which is checked by itself.
func (j joined) place(d parser.Diagnostic) (_ parser.Diagnostic, worthShowing bool) {
	switch {
	case d.File != j.File:
		return d, true
	case d.Span.Start < j.offset:
		d.File, d.Span.End = j.suite.subject.File, min(d.Span.End, j.offset-1)
		return d, !d.Warning
	}
	d.File, d.Span = j.suite.file.File, parser.Span{Start: d.Span.Start - j.offset, End: d.Span.End - j.offset}
	return d, !d.Warning || d.Span.Start < d.Span.End
}
