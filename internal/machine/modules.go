package machine

import (
	"reflect"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// UnlinkedError is for a call of a built-in that needs another Go module, which Links.Optional does not have.
type UnlinkedError struct {
	Name string
	Site *ir.Site
}

func (e *UnlinkedError) Error() string { return e.Name + " needs a Go module that is not linked" }

// optional calls a function of package optional. Each goes through a whole text, beside which reflection costs nothing.
func (c *call) optional(name string) any {
	var fn reflect.Value
	if c.links.Optional != nil {
		fn = reflect.ValueOf(c.links.Optional(name))
	}
	switch row := c.expr.Prim.Builtin; {
	case !fn.IsValid() && row != nil:
		panic(&UnlinkedError{row.Name, c.expr.Site})
	case !fn.IsValid():
		panic("machine: the primitive " + name + " has no adapter; run go generate")
	}
	args := make([]operand[reflect.Value], len(c.args))
	for i, arg := range c.args {
		switch fn.Type().In(i) {
		case reflect.TypeFor[rt.Thread]():
			args[i] = reflected(c.thread(arg))
		case reflect.TypeFor[float64]():
			args[i] = reflected(c.float(arg))
		case reflect.TypeFor[bool]():
			args[i] = reflected(c.flag(arg))
		default:
			args[i] = reflected(c.boxed(arg))
		}
	}
	to := new(c.outcome)
	return &step{func(r cells) *step {
		results := fn.Call(gather(r, args))
		return finish(r, to, results[0].Interface().(rt.Value), results[1].Interface().(*rt.Halt))
	}}
}

//go:noinline
func reflected[T any](o operand[T]) operand[reflect.Value] {
	return computed(func(r cells) reflect.Value { return reflect.ValueOf(o.get(r)) })
}
