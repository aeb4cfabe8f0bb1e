package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/parser"
)

// closure is a literal, with the scope that it was made in.
type closure struct {
	literal parser.Node
	body    parser.Expr
	params  []ir.SchemaField
	returns *ir.Schema
	// fallible is set if an atom as its result is a failure.
	fallible bool
	file     *parser.File
	scope    *scope
	// inPlace is set if it runs where it is written, as the body of seq does.
	inPlace bool
	// bound and result are those of its latest run, if it has had one.
	ran    bool
	bound  []*ir.Schema
	result *ir.Schema
}

// visit is how far the walk has got with a literal.
type visit struct {
	running, done bool
	// recurs is set if a call was left out because the closure was under way.
	recurs bool
}

// routine is what `return` leaves.
type routine struct {
	returned, declared, chunk *ir.Schema
	fallible                  bool
	// jumps counts the returns and breaks so far.
	jumps int
}

// argument is a value, and the syntax that gives it.
type argument struct {
	from  parser.Node
	value *ir.Schema
}

func (c *checker) closure(literal parser.Expr) *ir.Schema {
	code := &closure{literal: literal, body: literal, params: []ir.SchemaField{{Name: "$"}}, file: c.file, scope: c.scope}
	if n, ok := literal.(*parser.Closure); ok {
		code.body, code.params, code.returns = n.Body, c.declaredFields(n.Params), c.declared(n.Returns)
		if name, ok := n.Returns.(*parser.TypeName); ok {
			code.fallible = name.Name == "result"
		}
		for i, param := range n.Params {
			// A default gives its kind to a parameter without a type.
			if kinds := ir.KindNamed(lower.LiteralTypeName(param.Default)); param.Type == nil && kinds != 0 {
				code.params[i].Schema = ofKinds(kinds)
			}
		}
	}
	c.unvisited = append(c.unvisited, code)
	return &ir.Schema{Kinds: ir.Closure, Params: code.params, Code: code}
}

// inPlace visits the body of an operator or a pipe's target. The name of a function stands for a call of it.
func (c *checker) inPlace(n parser.Expr) *ir.Schema {
	switch call, isCall := n.(*parser.Call); {
	case isCall && !call.Parens:
	case isLiteralClosure(n):
	default:
		return c.expr(n)
	}
	value := c.closure(n)
	value.Code.(*closure).inPlace = true
	return value
}

func isLiteralClosure(n parser.Node) bool {
	switch n.(type) {
	case *parser.Block, *parser.Closure:
		return true
	}
	return false
}

// visitTheRest runs, with any arguments, each closure that nothing was seen to call with all that it may get.
func (c *checker) visitTheRest() {
	for i := 0; i < len(c.unvisited); i++ {
		code := c.unvisited[i]
		if v := c.visits[code.literal]; !v.done || v.recurs {
			c.place = place{routine: &routine{}}
			c.run(code, nil)
			c.visits[code.literal] = visit{done: true}
		}
	}
}

func (c *checker) arguments(written []parser.Expr) (args []argument, spreads bool) {
	for _, n := range written {
		_, isSpread := n.(*parser.Spread)
		args, spreads = append(args, argument{n, c.expr(n)}), spreads || isSpread
	}
	return args, spreads
}

// required counts the parameters up to the last that is not optional.
func required(params []ir.SchemaField) int {
	for i, param := range slices.Backward(params) {
		if !param.Optional {
			return i + 1
		}
	}
	return 0
}

// invoke calls a value with written arguments. The piped value goes first if there are none, or too few.
func (c *checker) invoke(n parser.Node, callee *ir.Schema, written []parser.Expr, piped bool) *ir.Schema {
	args, spreads := c.arguments(written)
	switch {
	case is(callee, ir.Stream):
		return callee.Result
	case is(callee, ir.Atom):
		return never
	case !is(callee, ir.Closure):
		return nil
	case spreads:
		args = c.spreadInto(callee, args, piped)
	case len(args) == 0 && (piped || len(callee.Params) > 0):
		// Even a call that is not piped takes a $ that is bound.
		args = []argument{{n, nil}}
		if piped {
			args[0].value = c.pipe.value
		}
	case piped && len(args) < required(callee.Params) && !lower.PlacesPipe(written):
		args = slices.Insert(args, 0, argument{n, c.pipe.value})
	}
	return c.apply(n, callee, args...)
}

// spreadInto gives the arguments of a call whose only one is a spread of named values, and else none.
func (c *checker) spreadInto(callee *ir.Schema, args []argument, piped bool) (named []argument) {
	spread, ok := args[0].from.(*parser.Spread)
	if !ok || piped || c.effort < 0 {
		return nil
	}
	if given := c.expr(spread.Value); is(given, ir.Keyed) {
		for _, param := range callee.Params {
			f, _ := given.Field(param.Name)
			named = append(named, argument{spread, f.Schema})
		}
	}
	return named
}

// apply holds the arguments to the parameters of a value that may be a closure, and gives its result.
func (c *checker) apply(n parser.Node, callee *ir.Schema, args ...argument) *ir.Schema {
	if !is(callee, ir.Closure) {
		return nil
	}
	if host, ok := callee.Code.(hostFunction); ok {
		return c.hostCall(n, host, args)
	}
	values := make([]*ir.Schema, min(len(args), len(callee.Params)))
	for i := range values {
		param := callee.Params[i]
		values[i] = args[i].value
		c.demand(question{n, i + 1}, args[i].from, values[i], param.Schema, use{what: "the argument for '" + param.Name + "'"})
	}
	if code, ok := callee.Code.(*closure); ok {
		return c.run(code, values)
	}
	return callee.Result
}

// run visits the body of a closure, unless its parameters are as they were the last time.
func (c *checker) run(code *closure, args []*ir.Schema) *ir.Schema {
	bound := make([]*ir.Schema, len(code.params))
	for i, param := range code.params {
		bound[i] = param.Schema
		if i < len(args) {
			bound[i] = narrowed(args[i], param.Schema, false)
		}
	}
	v := c.visits[code.literal]
	switch {
	case v.running:
		c.visits[code.literal] = visit{running: true, recurs: true}
		return code.returns
	case code.ran && slices.Equal(bound, code.bound) && !code.inPlace:
		return code.result
	case c.effort < 0 && v.done:
		return code.returns
	}
	c.visits[code.literal] = visit{running: true, recurs: v.recurs}
	code.ran, code.bound, code.result = true, bound, c.runBody(code, bound)
	c.visits[code.literal] = visit{done: true, recurs: c.visits[code.literal].recurs}
	return code.result
}

func (c *checker) runBody(code *closure, bound []*ir.Schema) *ir.Schema {
	defer c.restore(c.place)
	c.file, c.pipe, c.optional = code.file, &variable{}, false
	c.scope = &scope{parent: code.scope, late: !code.inPlace}
	r := &routine{returned: never, declared: code.returns, fallible: code.fallible}
	if is(code.returns, ir.Stream) {
		r.declared, r.chunk = code.returns.Result, code.returns.Item
	} else if code.inPlace && c.routine != nil {
		r.chunk = c.routine.chunk
	}
	c.routine = r
	if !code.inPlace {
		c.scope.bind("@", &variable{})
	}
	for i, param := range code.params {
		v := &variable{value: bound[i], typed: param.Schema != nil, declared: param.Schema}
		c.scope.bind(param.Name, v)
		if param.Name == "$" {
			c.pipe = v
		}
	}
	if call, isName := code.literal.(*parser.Call); isName {
		return c.namedCall(call, true)
	}
	c.returning(code.body, c.body(code.body))
	if is(code.returns, ir.Stream) {
		return code.returns
	}
	return narrowed(r.returned, code.returns, true)
}

func (c *checker) returning(from parser.Node, value *ir.Schema) {
	r := c.routine
	c.demand(question{from, resultPart}, from, value, r.declared, use{what: "the result of this closure", refines: true, mayFail: r.fallible})
	if !r.fallible || !is(value, ir.Atom) {
		r.returned = join(r.returned, value)
	}
}
