package codegen

import (
	"cmp"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// function writes one Go function. With no instance, it writes the value of a constant.
type function struct {
	*generator
	*ir.Survey
	scope
	in         *ir.Instance
	declaredAt map[*ir.Expr][]*ir.Var
	out        []line
	// labels hands out the names of Go's labels, which hold for the whole function.
	labels namer
	// located is the site of the last line directive.
	located *ir.Site
	// quoted is the line of the script that the last comment showed.
	quoted struct {
		file   *parser.File
		number int
	}
	// inHeader is set while the header of an if or a for is written.
	inHeader bool
	surroundings
}

// surroundings is what the code being written is inside of, within its own Go function.
type surroundings struct {
	results  []*ir.Type
	targets  map[*ir.Label]*target
	handlers map[*ir.Label]*handler
	loop     *loop
}

func newSurroundings(results ...*ir.Type) surroundings {
	return surroundings{results: results, targets: map[*ir.Label]*target{}, handlers: map[*ir.Label]*handler{}}
}

// line is a Go statement or a comment.
type line struct {
	code            jen.Code
	isComment, isIf bool
}

func (g *generator) function(in *ir.Instance) jen.Code {
	f := &function{
		generator: g, in: in, Survey: ir.SurveyOf(in), labels: namer{}, surroundings: newSurroundings(in.Results...),
		scope: scope{names: map[*ir.Var]string{}, taken: map[string]bool{"h": true}, next: map[string]int{}},
	}
	f.declaredAt = f.Declarations()
	name, signature := g.instanceName(in), f.signature(in.Params)
	body := f.braced(func() { f.statements(in.Body, nil) })
	return jen.Add(directive(in.Func.Site)).Line().Func().Id(name).Add(signature).Block(body...)
}

func (f *function) signature(params []*ir.Var) jen.Code {
	var in, out []jen.Code
	for _, param := range params {
		if name := f.define(param); f.Reads[param] > 0 {
			in = append(in, name.Add(f.goType(param.Type)))
		} else {
			in = append(in, jen.Id("_").Add(f.goType(param.Type)))
		}
	}
	for _, result := range f.results {
		out = append(out, f.goType(result))
	}
	return jen.Params(in...).Params(append(out, haltType())...)
}

// lambda writes a function literal that the runtime calls.
func (f *function) lambda(e *ir.Expr) jen.Code {
	outer := f.surroundings
	f.surroundings = newSurroundings(ir.AnyType)
	var signature jen.Code
	body := f.braced(func() {
		f.hasHalt, signature = false, f.signature(e.Vars)
		f.statements(e.Last(), nil)
	})
	f.surroundings = outer
	return jen.Func().Add(signature).Block(body...)
}

// emit adds a statement. Without a directive of its own, the check of a halt counts as the script's next
// line. That spares a reader half of them, so only --no-opt, which is for debuggers, gives every line one.
func (f *function) emit(statement jen.Code) {
	if f.program.Unoptimized && f.located != nil && (len(f.out) == 0 || !f.out[len(f.out)-1].isComment) {
		f.out = append(f.out, line{code: directive(f.located), isComment: true})
	}
	f.out = append(f.out, line{code: statement})
}

// lines gives what write emits, in the current scope.
func (f *function) lines(write func()) []line {
	outer := f.out
	f.out = nil
	write()
	written := f.out
	f.out = outer
	return written
}

// braced gives what write emits, as the statements of a Go block.
func (f *function) braced(write func()) (statements []jen.Code) {
	f.nested(func() { statements = codesOf(f.lines(write)) })
	return statements
}

func codesOf(lines []line) []jen.Code {
	codes := make([]jen.Code, len(lines))
	for i, l := range lines {
		codes[i] = l.code
	}
	return codes
}

// locate quotes the script's statement when a new one starts, and tells Go which line the next one is.
func (f *function) locate(s *ir.Expr) {
	if s.Line == nil {
		return
	}
	number, _ := s.Line.File.Position(s.Line.Span.Start)
	if s.Line != f.in.Func.Site && (f.quoted.file != s.Line.File || f.quoted.number != number) {
		f.quoted.file, f.quoted.number = s.Line.File, number
		f.out = append(f.out, line{code: quotation(number, s.Line.File.Line(number)), isComment: true})
	}
	f.located = cmp.Or(s.HaltSite(), s.Line)
	f.out = append(f.out, line{code: directive(f.located), isComment: true})
}
