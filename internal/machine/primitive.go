package machine

import (
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/rt"
)

// call is a call of a primitive, for its adapter to translate. An adapter gives an anyOperand if the Go function has
// one result, and otherwise a *step.
type call struct {
	*builder
	expr *ir.Expr
	// args is in the order of the Go function's parameters, with a receiver first.
	args []*ir.Expr
	// outcome is set if the call is a statement.
	outcome
}

// outcome is where a call that can halt puts its result, and how it goes on.
type outcome struct {
	result offset
	next   *step
	fail   *failure
}

// primitive finds the adapter of a call, and applies it.
func (b *builder) primitive(c *call) any {
	e, name := c.expr, c.expr.Prim.Go
	c.args = e.Args
	switch {
	case e.Prim.Host != nil:
		return c.host()
	case e.Calls(builtin.GoInt64):
		return b.integer(e.Args[0])
	case e.Calls(builtin.GoMin):
		x, y := b.integer(e.Args[0]), b.integer(e.Args[1])
		return computed(func(r cells) int64 { return min(x.get(r), y.get(r)) })
	case strings.HasPrefix(name, "t."):
		name = ir.ThreadType.Go + name[1:]
	case strings.HasPrefix(name, "."):
		if e.Prim.Effects&ir.Threaded != 0 {
			c.args = append([]*ir.Expr{e.Args[1], e.Args[0]}, e.Args[2:]...)
		}
		name = receiverName(c.args[0].Type) + name
	}
	adapt := adapterOf(name)
	if adapt == nil {
		return c.optional(name)
	}
	return adapt(c)
}

func receiverName(t *ir.Type) string {
	if t.Layout() != ir.Native {
		return "Value"
	}
	return strings.TrimPrefix(t.Go, "*")
}

// holdsFloat tells which instance of a generic function a call needs, by the argument whose type is the parameter.
func (c *call) holdsFloat(i int) bool { return classOf(c.args[i].Type) == floatClass }

// argument gives an argument as a Go type of the runtime that has no class of its own.
func argument[T any](c *call, e *ir.Expr) operand[T] {
	o := restore[T](c.pointer(e))
	if e.Constant {
		return fixed(o.get(nil))
	}
	return o
}

// argumentLike is argument for a type that only a value of it can name.
func argumentLike[T any](c *call, e *ir.Expr, _ T) operand[T] { return argument[T](c, e) }

// arguments is argument for the rest of a variadic call.
func arguments[T any](c *call, rest []*ir.Expr) []operand[T] {
	return each(rest, func(e *ir.Expr) operand[T] { return argument[T](c, e) })
}

// receiver gives the address of a variable that holds a struct. The struct is made when it is first used, so that a
// cleared cell stands for its zero value.
//
//go:noinline
func receiver[T any](c *call, e *ir.Expr) operand[*T] {
	variable := c.locate(e.Bare())
	return computed(func(r cells) *T {
		holder := variable.in(r)
		if holder.pointer == nil {
			holder.pointer = pointer(new(T))
		}
		return (*T)(holder.pointer)
	})
}

// finish ends the step of a call that has a result and can halt. The adapters have it written out.
func finish[T any](r cells, to *outcome, result T, h *rt.Halt) *step {
	if h != nil {
		return to.fail.raise(r, h)
	}
	*at[T](r, to.result) = result
	return to.next
}

// host calls a host function with boxed arguments.
func (c *call) host() *step {
	described := c.expr.Prim.Host
	fn, thread, args := c.links.Hosts[described], c.thread(c.args[0]), each(c.args[1:], c.boxed)
	if fn == nil {
		panic("machine: the host function " + described.Name + " is not bound")
	}
	boxed, result := c.register(), c.expr.Prim.Result
	unbox := converted(operand[rt.Value]{place: boxed}, classOf(result), ir.NumberType.Numbers)
	to := &outcome{boxed, unbox.assignTo(c.result, c.next), c.fail}
	return &step{func(r cells) *step {
		v, h := fn(thread.get(r), gather(r, args))
		return finish(r, to, v, h)
	}}
}
