package machine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// HostFunc stands for the wrapper of a host function. It takes and gives boxed values, of the kinds that its
// ir.HostFunc says. The further arguments of a variadic one come as one tuple.
type HostFunc func(t rt.Thread, args []rt.Value) (rt.Value, *rt.Halt)

// Links is the Go functions that a program may call, beside those of the table.
type Links struct {
	// Hosts has each of the program's HostFuncs.
	Hosts map[*ir.HostFunc]HostFunc
	// Optional is optional.Function, or nil.
	Optional func(name string) any
}

// Program is a script that is ready to run. It keeps nothing of the IR.
type Program struct {
	main    *function
	topSize int
}

// Env is the variables of one run's top level.
type Env struct{ frame cells }

// Run runs the top level, and leaves its variables in env.
func (p *Program) Run(t rt.Thread, env *Env, input rt.Value) (rt.Value, *rt.Halt) {
	env.frame = newCells(p.topSize)
	return p.main.call(nil, threadCell(t), cell{pointer: pointer(env.frame)}, valueCell(input))
}

// translator has what the functions of a program share.
type translator struct {
	links     Links
	functions map[*ir.Instance]*function
	codes     map[*ir.Function]*rt.Code
	shapes    map[string]*rt.Shape
	fields    map[*ir.Var]offset
	sources   map[*parser.File]*source
	// calls and loops are finished last, since they lead to steps that are not translated yet.
	calls []*directCall
	loops []backEdge
}

// source is the rt.Source of a file, and the lines of it that a halt can be on.
type source struct {
	rt.Source
	lines map[int]bool
}

// Translate makes a Program of one that was compiled with ir.Config.Evaluated. The error is an *UnlinkedError.
func Translate(program *ir.Program, links Links) (_ *Program, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *UnlinkedError:
			err = cause
		default:
			panic(cause)
		}
	}()
	t := &translator{
		links: links, functions: map[*ir.Instance]*function{}, codes: map[*ir.Function]*rt.Code{},
		shapes: map[string]*rt.Shape{}, fields: map[*ir.Var]offset{}, sources: map[*parser.File]*source{},
	}
	for _, in := range program.Instances {
		t.functions[in] = new(function)
	}
	for _, in := range program.Instances {
		t.instance(in)
	}
	for _, c := range t.calls {
		c.link()
	}
	for _, edge := range t.loops {
		edge.link()
	}
	for file, s := range t.sources {
		for _, number := range slices.Sorted(maps.Keys(s.lines)) {
			s.Lines = append(s.Lines, rt.SourceLine{Number: number, Text: ir.QuotedLine(file, number)})
		}
	}
	return &Program{t.functions[program.Main], frameSize(program.Top)}, nil
}

// field gives the place of a variable in its frame.
func (t *translator) field(v *ir.Var) offset {
	if t.fields[v] == 0 {
		for i, member := range v.Frame.Vars {
			t.fields[member] = offset(i+1) * cellSize
		}
	}
	if t.fields[v] == 0 {
		panic("machine: the variable " + v.Name + " is not in its frame")
	}
	return t.fields[v]
}

func (t *translator) site(site *ir.Site) *rt.Site {
	s := t.sources[site.File]
	if s == nil {
		s = &source{Source: rt.Source{Name: site.File.Name}, lines: map[int]bool{}}
		t.sources[site.File] = s
	}
	line, column := site.File.Position(site.Span.Start)
	s.lines[line] = true
	return s.Site(int32(line), int32(column))
}

// shape gives one rt.Shape for each set of keys, since an inline cache knows a shape by its address.
func (t *translator) shape(keys []ir.Literal) *rt.Shape {
	name := fmt.Sprint(keys)
	if t.shapes[name] == nil {
		boxed := make([]rt.Value, len(keys))
		for i, key := range keys {
			boxed[i] = converted(literal(key), valueClass, ir.Floats).(operand[rt.Value]).get(nil)
		}
		t.shapes[name] = rt.NewShape(boxed...)
	}
	return t.shapes[name]
}

//go:noinline
func (t *translator) code(fn *ir.Function) *rt.Code {
	if t.codes[fn] == nil {
		entry := t.functions[fn.Dynamic]
		t.codes[fn] = &rt.Code{
			Params: fn.Params, Required: fn.Required, Variadic: fn.Variadic, UsesSelf: fn.UsesSelf, IsHost: fn.IsHost,
			AcceptsInvalid: fn.AcceptsInvalid, Fingerprint: fn.Fingerprint,
			Entry: func(t rt.Thread, closure *rt.Closure, a, b, c rt.Value) (rt.Value, *rt.Halt) {
				return entry.call(nil, threadCell(t), cell{pointer: pointer(closure)}, valueCell(a), valueCell(b), valueCell(c))
			},
		}
	}
	return t.codes[fn]
}
