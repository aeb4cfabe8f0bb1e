package eval

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"sync"

	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/bind"
)

// Func grants a Go function to the script under a name such as "shop::refund". The first doc says what it does, and
// any others name its parameters, for [Describe] and for messages.
//
// The function may take a context.Context first and give an error last, and may be variadic. Its other parameters and
// its result are plain data: bools, numbers, strings, time.Time, time.Duration, `any`, rill.Value, and slices, maps
// with string keys, structs and pointers of those. They are converted as for a generated binding. With any other
// type, [Compile] fails and names it. The function may be called from several goroutines at once.
func Func(name string, fn any, doc ...string) Option {
	g := &grant{name: name, fn: reflect.ValueOf(fn), doc: slices.Clone(doc)}
	if err := g.describe(); err != nil {
		g.err = fmt.Errorf("eval.Func %s: %w", name, err)
	}
	return func(s *settings) { s.grants = append(s.grants, g) }
}

// grant is a function that Func was given. It never changes once it is described.
type grant struct {
	name, host string
	fn         reflect.Value
	doc        []string
	// err says why it cannot be granted.
	err error

	takesContext, fails bool
	// params has a list for the further arguments of a variadic function. Result is nil if there is none.
	params    []*form
	result    *form
	described *ir.HostFunc
}

var grantName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([A-Za-z_]\w*)::([A-Za-z_]\w*)$`) })

func argumentName(i int) string { return fmt.Sprint("arg", i+1) }

func (g *grant) describe() error {
	parts := grantName().FindStringSubmatch(g.name)
	if parts == nil {
		return errors.New("a name has the form host::function")
	}
	if g.fn.Kind() != reflect.Func || g.fn.IsNil() {
		return errors.New("it is not a function, or is nil")
	}
	t := g.fn.Type()
	params, results := slices.Collect(t.Ins()), slices.Collect(t.Outs())
	g.host, g.takesContext = parts[1], len(params) > 0 && params[0] == reflect.TypeFor[context.Context]()
	g.fails = len(results) > 0 && results[len(results)-1] == reflect.TypeFor[error]()
	if g.takesContext {
		params = params[1:]
	}
	if g.fails {
		results = results[:len(results)-1]
	}
	g.described = &ir.HostFunc{
		Variadic: t.IsVariadic(), Fallible: g.fails, Schema: &ir.Schema{Kinds: ir.Closure, Stated: true},
		Builtin: ir.Builtin{Name: parts[2], Go: g.name, Effects: ir.HostEffects, Result: ir.Result{Kinds: ir.Bool}},
	}
	if err := g.describeParams(params); err != nil {
		return err
	}
	return g.describeResult(results)
}

func (g *grant) describeParams(params []reflect.Type) error {
	if len(g.doc) > len(params)+1 {
		return fmt.Errorf("its doc names %d parameters, and it has %d", len(g.doc)-1, len(params))
	}
	fn, forms := g.described, newDescriber(true)
	for i, t := range params {
		name, isRest := argumentName(i), fn.Variadic && i == len(params)-1
		if i+1 < len(g.doc) {
			name = g.doc[i+1]
		}
		if isRest {
			t = t.Elem()
		}
		f, err := forms.of(t)
		if err != nil {
			return fmt.Errorf("parameter %s: %w", name, err)
		}
		fn.Params = append(fn.Params, ir.BuiltinParam{Name: name, Kinds: f.kinds})
		fn.Schema.Params = append(fn.Schema.Params, ir.SchemaField{Name: name, Schema: f.schema, Optional: isRest})
		if isRest {
			f = &form{convert: asSlice(params[i], f)}
		}
		g.params = append(g.params, f)
	}
	// A closure inside a value is called with the context.
	if forms.holdsValues && g.takesContext {
		fn.Effects |= ir.Calls
	}
	return nil
}

func (g *grant) describeResult(results []reflect.Type) (err error) {
	if len(results) > 1 {
		return errors.New("it has several results besides an error; return a struct")
	}
	if len(results) == 0 {
		return nil
	}
	if g.result, err = newDescriber(false).of(results[0]); err != nil {
		return fmt.Errorf("result: %w", err)
	}
	fn := g.described
	fn.Result.Kinds, fn.Schema.Result = g.result.kinds, g.result.schema
	fn.Fallible = fn.Fallible || g.result.kinds&ir.Invalid != 0
	return nil
}

// call stands for the wrapper that package codegen would write.
func (g *grant) call(t rt.Thread, args []rt.Value) (_ rt.Value, h *rt.Halt) {
	for i, arg := range args {
		// A generated wrapper takes such a parameter as a float64, and so never sees the digits of a large integer.
		if g.described.Params[i].Kinds == ir.Number && arg.Is(rt.KindNumber) {
			args[i] = rt.Number(arg.Number())
		}
	}
	if bind.NeedsApproval(t) {
		if h := bind.Approve(t, g.name, g.asWritten(args)); h != nil {
			return rt.Value{}, h
		}
	}
	var c bind.Call
	if g.described.Effects&ir.Calls != 0 {
		c.EnterWith(t, g.host, bind.Callbacks)
	} else {
		c.Enter(t, g.host)
	}
	defer c.Leave(&h)
	given := make([]reflect.Value, 0, len(args)+1)
	if g.takesContext {
		given = append(given, reflect.ValueOf(c.Context()))
	}
	call := g.fn.Call
	if g.described.Variadic {
		call, args[len(args)-1] = g.fn.CallSlice, bind.Rest(args[len(args)-1])
	}
	for i, arg := range args {
		x, h := g.params[i].convert(c, arg)
		if h != nil {
			return rt.Value{}, bind.Place(h, g.name+": parameter "+g.described.Params[i].Name)
		}
		given = append(given, x)
	}
	results := call(given)
	if g.fails && !results[len(results)-1].IsNil() {
		return rt.Value{}, c.Failure(results[len(results)-1].Interface().(error))
	}
	if g.result == nil {
		return rt.Bool(true), nil
	}
	return bind.Checked(bind.Any(results[0].Interface()), g.name+": result")
}

// asWritten spreads the tuple that has the further arguments of a variadic function.
func (g *grant) asWritten(args []rt.Value) []rt.Value {
	if !g.described.Variadic {
		return args
	}
	last := len(args) - 1
	return slices.Concat(args[:last], args[last].Items())
}

// granted gives the functions of all the options.
func (s *settings) granted() (*sandbox.Grants, error) {
	grants := new(sandbox.Grants)
	for _, g := range s.grants {
		if g.err != nil {
			return nil, g.err
		}
		if !grants.Add(g.offer()) {
			return nil, fmt.Errorf("eval.Func %s: it is granted twice", g.name)
		}
	}
	return grants, nil
}

func (g *grant) offer() sandbox.Func {
	offer := sandbox.Func{Host: g.host, Described: g.described, Call: g.call}
	if len(g.doc) > 0 {
		offer.Doc = g.doc[0]
	}
	return offer
}
