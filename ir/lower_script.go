package ir

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// partSize is about the most source that becomes one Go function at top level. The Go compiler
// is slower than linear in the size of a function.
const partSize = 6000

const partName = "top level"

// lowering is a whole program before specialisation.
type lowering struct {
	*lowerer
	main       *Function
	readsInput bool
	exports    []*Export
	entries    []*Function // of exports
}

func lower(script *parser.Script, config Config) *lowering {
	l := &lowerer{
		config: config, top: &Frame{Name: "script"},
		atoms: map[string]bool{}, handled: map[parser.Node]bool{}, modules: map[*parser.Script]*module{},
		sortKeys: map[parser.Node]bool{}, foreign: map[fileLine]bool{},
		fallbacks: map[parser.Node]*fallback{}, testedKeys: map[string]bool{}, itemTypes: map[*parser.Closure]parser.TypeExpr{},
		shapes: map[string][][]any{},
	}
	for _, host := range config.Hosts {
		for _, atom := range host.Atoms {
			l.atoms[atom] = true
		}
	}
	main := &Function{Name: "run", site: &Site{script.File, script.Span}}
	result := &lowering{lowerer: l, main: main}
	l.place = place{file: script.File, module: &module{name: script.File.Name}, fn: main, frame: l.top}
	l.pipe = &pipe{value: main.input("input"), optional: true, written: &result.readsInput}
	main.body = l.scoped(func() *Expr {
		body := l.topLevel(script, func() *Expr {
			if len(script.Statements) == 0 {
				return l.emptyScript()
			}
			return l.parts(script.Statements)
		})
		if config.Export {
			result.export()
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
	return result
}

// topLevel lowers the statements of a script or module in the current scope.
func (l *lowerer) topLevel(script *parser.Script, statements func() *Expr) *Expr {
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
func (l *lowerer) emptyScript() *Expr {
	start := parser.Span{}
	halt := l.foresee(start, "RILL_R043", "the script is empty", "check that this is the right file, and that it was saved")
	if l.config.Export {
		return l.pipeOrEmpty()
	}
	return let("input", l.implicitPipe(), func(input *Expr) *Expr { return cond(is(input, Unset), halt, input) })
}

// parts lowers a long top level as several functions. Each gives Unset unless it ends the script.
func (l *lowerer) parts(statements []parser.Expr) *Expr {
	if len(statements) < 2 || statements[len(statements)-1].Extent().End-statements[0].Extent().Start < 2*partSize {
		return l.statements(statements)
	}
	var steps []*Expr
	for len(statements) > 0 {
		count := 1
		for count < len(statements) && statements[count].Extent().End-statements[0].Extent().Start < partSize {
			count++
		}
		call := &Expr{Op: OpDirect, Func: l.part(statements[:count], count == len(statements)), Args: []*Expr{l.pipe.value}}
		steps = append(steps, let("result", call, func(v *Expr) *Expr { return when(not(is(v, Unset)), jump(l.routine.exit.label, v)) }))
		statements = statements[count:]
	}
	return seq(append(steps, &Expr{Op: OpUnreachable})...)
}

func (l *lowerer) part(statements []parser.Expr, last bool) *Function {
	fn := &Function{Name: partName, Frame: l.top, id: l.tick(), site: l.site(statements[0])}
	fn.body = l.within(func(p *place) {
		p.fn, p.pipe = fn, &pipe{value: fn.input("input"), optional: true, written: p.pipe.written}
		p.routine = &routine{exit: l.target("returned"), topLevel: true}
	}, func() *Expr {
		if last {
			return labelled(l.routine.exit.label, l.statements(statements))
		}
		return labelled(l.routine.exit.label, l.statements(append(slices.Clip(statements), &lowered{value: unset})))
	})
	return fn
}

// afterRun reads a top-level variable from a function that runs once the script has ended,
// which it may have done early.
func (l *lowerer) afterRun(at parser.Node, name string, body func(fn *Function, value *Expr) *Expr) *Function {
	return l.function(name, at, func(fn *Function) *Expr {
		l.scope.madeAt = -1
		return body(fn, l.variable(name, func(bool) *Expr { return l.throw(at, primUndefined, goValue(name)) }))
	})
}

func (l *lowerer) handlerClosure(script *parser.Script) *Expr {
	name, start := l.config.Handler, parser.Span{Start: script.Start, End: script.Start}
	if l.scope.names[name] == nil {
		return l.reject(start, "RILL-X030", "the handler $"+name+" is not captured at the top level of this script",
			didYouMean("$", name, l.visibleNames(), "end a closure with `=> $"+name+"`, or change `main` in rill-config.json"))
	}
	return &Expr{Op: OpDirect, Func: l.afterRun(start, name, func(_ *Function, value *Expr) *Expr {
		return l.expect(start, value, Closure, "RILL_R040", "the handler $"+name)
	})}
}

func (l *lowering) export() {
	for _, b := range l.scope.order {
		source, description := b.source, ""
		if annotated, ok := source.(*parser.Annotated); ok {
			source, description = annotated.Target, descriptionIn(annotated.Annotations)
		}
		n, ok := source.(*parser.Closure)
		if !ok || slices.ContainsFunc(n.Params, func(p parser.Param) bool { return p.Type == nil && p.Default == nil }) {
			continue
		}
		export := &Export{Name: b.value.Name, Description: description, Syntax: n}
		export.Result, _ = kindsOf(n.Returns)
		for _, param := range n.Params {
			kinds, _ := kindsOf(param.Type)
			if param.Type == nil {
				kinds, _ = kindsOf(&parser.TypeName{Name: literalTypeName(param.Default)})
			}
			export.Params = append(export.Params, kinds)
		}
		l.exports, l.entries = append(l.exports, export), append(l.entries, l.entry(export))
	}
}

func (l *lowerer) entry(export *Export) *Function {
	n := export.Syntax
	return l.afterRun(n, export.Name, func(fn *Function, value *Expr) *Expr {
		var args []*Expr
		for _, param := range n.Params {
			args = append(args, fn.input(paramName(param.Name)))
		}
		return let("callee", value, func(callee *Expr) *Expr {
			return narrow(l.callValue(n, callPlain, callee, args...), ofKinds(export.Result))
		})
	})
}

func descriptionIn(annotations []parser.Annotation) string {
	for _, a := range annotations {
		if text, ok := a.Value.(*parser.String); ok && a.Key == "description" && len(text.Exprs) == 0 {
			return text.Text[0]
		}
	}
	return ""
}

func (l *lowerer) registeredAtoms() []string { return slices.Sorted(maps.Keys(l.atoms)) }
