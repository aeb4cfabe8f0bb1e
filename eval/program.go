package eval

import (
	"context"
	"maps"
	"slices"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/bind"
)

// DefaultMaxAllocation is the budget of each run in bytes, unless [rill.WithMaxAllocation] gives another.
const DefaultMaxAllocation = sandbox.MaxAllocation

// Program is a script that has been checked. It may run in many goroutines at once, and its runs share no state.
type Program struct {
	source   string
	settings *settings
	grants   *sandbox.Grants
	whole    *sandbox.Script
}

// Calls gives the sorted names of the granted functions that the script can reach, such as "shop::refund".
func (p *Program) Calls() []string { return slices.Clone(p.whole.Calls) }

// Warnings gives what the checker has found that did not keep the script from compiling.
func (p *Program) Warnings() []Diagnostic { return diagnosticsOf(p.whole.Warnings) }

// Run runs the script once, and gives its result. The input is the script's $, or nil for none. Every error is a
// [*rill.Error]. Only the context bounds the time of a run, so give it a deadline.
func (p *Program) Run(ctx context.Context, input any, options ...rill.Option) (rill.Value, error) {
	return bind.Run(ctx, newScript(p.whole, options), p.whole.Run, input)
}

func newScript(compiled *sandbox.Script, options []rill.Option) *bind.Script {
	return bind.NewAskingScript(compiled.Atoms, nil, append([]rill.Option{rill.WithMaxAllocation(DefaultMaxAllocation)}, options...))
}

// Script is a [Program] after its top level has run. Its closures may be called from many goroutines.
type Script struct {
	script   *bind.Script
	closures map[string]rt.Value
}

// Load runs the top level, and gives the closures that its statements capture. The context bounds only that; the
// options hold for every call. The script is compiled again for this, so the error may be one of [Compile].
func (p *Program) Load(ctx context.Context, input any, options ...rill.Option) (*Script, error) {
	var names []string
	loadable, err := p.translate(ctx, func(script *parser.Script) { names = offerCaptures(script) })
	if err != nil {
		return nil, err
	}
	s := &Script{newScript(loadable, options), map[string]rt.Value{}}
	offered, err := bind.Load(ctx, s.script, func(t rt.Thread, result *rt.Value, input rt.Value) (_ rt.Value, h *rt.Halt) {
		*result, h = loadable.Run(t, new(machine.Env), input)
		return *result, h
	}, input)
	if err != nil {
		return nil, err
	}
	if !offered.Is(rt.KindTuple) || len(offered.Items()) != len(names)+1 || rill.Value(offered.Item(0)).Text() != offerMark {
		return nil, rill.Errorf("RILL_R001", "the script returned before its last statement, so its closures cannot be loaded")
	}
	for i, name := range names {
		if v := offered.Item(i + 1); v.Is(rt.KindClosure) {
			s.closures[name] = v
		}
	}
	return s, nil
}

// offerMark tells the tuple of offerCaptures from a script's own.
const offerMark = "the closures of the script"

// offerCaptures ends a script with a tuple of offerMark and the variables that its statements capture, and
// gives their names.
func offerCaptures(script *parser.Script) (names []string) {
	end := parser.Span{Start: script.End, End: script.End}
	offer := &parser.Sequence{Span: end, Tuple: true, Elements: []parser.Expr{&parser.String{Span: end, Text: []string{offerMark}}}}
	for _, statement := range script.Statements {
		if annotated, ok := statement.(*parser.Annotated); ok {
			statement = annotated.Target
		}
		chain, ok := statement.(*parser.Chain)
		if !ok {
			continue
		}
		for _, stage := range chain.Stages {
			if capture, ok := stage.(*parser.Capture); ok && !slices.Contains(names, capture.Name) {
				names, offer.Elements = append(names, capture.Name), append(offer.Elements, &parser.Variable{Span: capture.Span, Name: capture.Name})
			}
		}
	}
	script.Statements = append(script.Statements, offer)
	return names
}

// Names gives the sorted names of the closures, without their $.
func (s *Script) Names() []string { return slices.Sorted(maps.Keys(s.closures)) }

// Call calls a closure by its name, as a run of its own. The arguments are converted as by [rill.ValueOf], and are
// checked against the closure's types. Every error is a [*rill.Error].
func (s *Script) Call(ctx context.Context, name string, args ...any) (rill.Value, error) {
	closure, ok := s.closures[name]
	if !ok {
		return rill.Value{}, rill.Errorf("NOT_FOUND", "the script has no closure $%s; it has %v", name, s.Names())
	}
	return bind.Invoke(ctx, s.script, func(c bind.Call) (_ rill.Value, h *rt.Halt) {
		values := make([]rt.Value, len(args))
		for i, arg := range args {
			if values[i], h = bind.Checked(bind.Any(arg), "$"+name+": "+argumentName(i)); h != nil {
				return rill.Value{}, h
			}
		}
		result, h := rt.Call(c.Thread(), closure, values...)
		if h == nil {
			result, h = c.Settle(result)
		}
		return rill.Value(result), h
	})
}

// Close makes later calls fail with #DISPOSED. Calls under way finish.
func (s *Script) Close() error { return s.script.Close() }
