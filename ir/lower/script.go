package lower

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// partSize is about the most source that becomes one Go function at top level. The Go compiler
// is slower than linear in the size of a function.
const partSize = 6000

const partName = "top level"

// Script lowers a parsed script and the modules that it uses. If info is not nil, it gets their names.
// The Program is nil only if the script is too large to try.
func Script(script *parser.Script, config ir.Config, info *resolve.Info) (*ir.Program, []parser.Diagnostic) {
	if refusal := oversizedSyntax(script); refusal != nil {
		return nil, refusal
	}
	l := &lowerer{
		config: config, info: info, top: &ir.Frame{Name: "script"}, features: &ir.Features{},
		atoms: map[string]bool{}, handled: map[parser.Node]bool{}, modules: map[*parser.Script]*module{},
		sortKeys: map[parser.Node]bool{}, foreign: map[fileLine]bool{}, newerParams: map[string]bool{},
		fallbacks: map[parser.Node]*fallback{}, shared: map[*resolve.Binding]*sharing{},
		shapes: map[string][][]ir.Literal{}, scopes: map[*ir.Function]int{},
		watches: map[*resolve.Binding][]*watch{}, spelled: map[*resolve.Binding]parser.TypeExpr{},
	}
	// Go can hand in any closure.
	l.features.Properties = config.Export || config.TakesClosures || len(config.Hosts) > 0
	for _, host := range config.Hosts {
		for _, atom := range host.Atoms {
			l.atoms[atom] = true
		}
	}
	main := &ir.Function{Name: "run", Site: &ir.Site{File: script.File, Span: script.Span}}
	program := &ir.Program{Unoptimized: config.Unoptimized, Evaluated: config.Evaluated, Poll: config.Poll, Top: l.top, Features: l.features, Shapes: l.shapes}
	l.functions = append(l.functions, main)
	l.place = place{file: script.File, module: &module{name: script.File.Name}, fn: main, frame: l.top}
	l.pipe = &pipe{value: newInput(main, "input"), optional: true, written: &program.ReadsInput}
	main.Body = l.scoped(func() *ir.Expr {
		if config.Session != nil {
			l.beginSession(script)
		}
		body := l.topLevel(script, func() *ir.Expr {
			if len(script.Statements) == 0 {
				return l.emptyScript()
			}
			if prelude := config.Prelude; prelude != nil {
				first := l.within(func(p *place) { p.file = prelude.File }, func() *ir.Expr { return l.statements(prelude.Statements) })
				return seq(first, l.scoped(func() *ir.Expr { return l.statements(script.Statements) }))
			}
			return l.parts(script.Statements)
		})
		if config.Export {
			program.Exports, program.Borrows = l.exports(script), config.Caller != nil
		}
		if config.Handler != "" {
			return seq(body, l.handlerClosure(script))
		}
		return body
	})
	for i := 0; i < len(l.later); i++ {
		l.later[i]()
	}
	for _, check := range l.finally {
		check()
	}
	l.markShared()
	for _, d := range l.diagnostics {
		program.Faults = append(program.Faults, ir.Site{File: d.File, Span: d.Span})
	}
	program.Functions, program.Atoms = l.functions, slices.Sorted(maps.Keys(l.atoms))
	return program, l.diagnostics
}

// topLevel lowers the statements of a script or module in the current scope.
func (l *lowerer) topLevel(script *parser.Script, statements func() *ir.Expr) *ir.Expr {
	l.routine, l.loop, l.mayTry = &routine{exit: l.target("returned"), topLevel: true}, noLoop, true
	if at := strings.IndexByte(strings.TrimRight(script.File.Text, "\r"), '\r'); at >= 0 {
		l.warn(parser.Span{Start: at, End: at + 1}, "RILL-L002", "a bare CR is among this file's LFs, so it ends no line and no comment",
			`save the file with one kind of line end; in a string, write \r`)
	}
	for line := range strings.Lines(script.Frontmatter) {
		if strings.HasPrefix(line, "use:") || strings.HasPrefix(line, "export:") {
			return l.foresee(parser.Span{End: len("---")}, "RILL_R060", "frontmatter no longer imports or exports",
				"import with use<module:name>; a module exports its last value")
		}
	}
	return labelled(l.routine.exit.label, statements())
}

// emptyScript gives $. A binary that has no arguments to give halts, rather than fail without a word.
func (l *lowerer) emptyScript() *ir.Expr {
	start := parser.Span{}
	halt := l.foresee(start, "RILL_R043", "the script is empty", "check that this is the right file, and that it was saved")
	if l.config.Export {
		return l.pipeOrEmpty()
	}
	return let("input", l.implicitPipe(), func(input *ir.Expr) *ir.Expr { return cond(is(input, ir.Unset), halt, input) })
}

// parts lowers a long top level as several functions. Each gives Unset unless it ends the script.
func (l *lowerer) parts(statements []parser.Expr) *ir.Expr {
	if len(statements) < 2 || statements[len(statements)-1].Extent().End-statements[0].Extent().Start < 2*partSize {
		return l.statements(statements)
	}
	var steps []*ir.Expr
	for len(statements) > 0 {
		count := 1
		for count < len(statements) && statements[count].Extent().End-statements[0].Extent().Start < partSize {
			count++
		}
		call := &ir.Expr{Op: ir.OpDirect, Func: l.part(statements[:count], count == len(statements)), Args: []*ir.Expr{l.pipe.value}}
		steps = append(steps, let("result", call, func(v *ir.Expr) *ir.Expr { return when(not(is(v, ir.Unset)), jump(l.routine.exit.label, v)) }))
		statements = statements[count:]
	}
	return seq(append(steps, &ir.Expr{Op: ir.OpUnreachable})...)
}

func (l *lowerer) part(statements []parser.Expr, last bool) *ir.Function {
	fn := &ir.Function{Name: partName, Frame: l.top, ID: l.tick(), Site: l.site(statements[0])}
	l.functions = append(l.functions, fn)
	fn.Body = l.within(func(p *place) {
		p.fn, p.pipe = fn, &pipe{value: newInput(fn, "input"), optional: true, written: p.pipe.written}
		p.routine = &routine{exit: l.target("returned"), topLevel: true}
	}, func() *ir.Expr {
		if last {
			return labelled(l.routine.exit.label, l.statements(statements))
		}
		return labelled(l.routine.exit.label, l.statements(append(slices.Clip(statements), &lowered{value: unset})))
	})
	return fn
}

// afterRun reads a top-level variable from a function that runs once the script has ended,
// which it may have done early.
func (l *lowerer) afterRun(at parser.Node, function, name string, body func(fn *ir.Function, value *ir.Expr) *ir.Expr) *ir.Function {
	return l.function(function, at, func(fn *ir.Function) *ir.Expr {
		l.scope.MadeAt = -1
		return body(fn, l.variable(name, func(bool) *ir.Expr { return l.throw(at, builtin.Undefined, ir.GoStringConst(name)) }))
	})
}

func (l *lowerer) handlerClosure(script *parser.Script) *ir.Expr {
	name, start := l.config.Handler, parser.Span{Start: script.Start, End: script.Start}
	if l.scope.Own(name) == nil {
		return l.reject(start, "RILL-X030", "the handler $"+name+" is not captured at the top level of this script",
			didYouMean("$", name, l.scope.Visible(), "end a closure with `=> $"+name+"`, or change `main` in rill-config.json"))
	}
	return &ir.Expr{Op: ir.OpDirect, Func: l.afterRun(start, "handler", name, func(_ *ir.Function, value *ir.Expr) *ir.Expr {
		return l.expect(start, value, ir.Closure, "RILL_R040", "the handler $"+name)
	})}
}
