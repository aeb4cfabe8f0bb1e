package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// typedCall is a call of a primitive whose first argument is typed.
type typedCall struct {
	*rewriter
	call *ir.Expr
	// thread is nil if the call takes none. Whole is the first argument, which has been rewritten, and args has all
	// of them as they were.
	thread, whole *ir.Expr
	args          []*ir.Expr
	storage       *ir.Storage
}

// isTyped tells whether a call has a typed form, and its first argument is typed.
func (r *rewriter) isTyped(call *ir.Expr) bool {
	return r.firsts[call] != nil && r.firsts[call].root().held.Storage != nil
}

// searchesTable tells whether a node looks a key up in a typed table.
func (r *rewriter) searchesTable(e *ir.Expr) bool {
	return isLookup(e) && r.isTyped(e) && r.firsts[e].root().form == tableForm
}

func (r *rewriter) typedCallOf(call *ir.Expr) *typedCall {
	c := &typedCall{rewriter: r, call: call, args: argumentsOf(call)}
	if len(c.args) < len(call.Args) {
		c.thread = call.Args[0]
	}
	c.whole = r.as(c.args[0], r.firsts[call].root().held)
	c.storage = c.whole.Type.Storage
	return c
}

func (r *rewriter) typedForm(call *ir.Expr) *ir.Expr {
	if r.isTyped(call) {
		return r.operations[call].write(r.typedCallOf(call))
	}
	return nil
}

// instance calls a generic primitive for the collection. A result that depends on the collection is one like it.
func (c *typedCall) instance(p *ir.Prim, args ...*ir.Expr) *ir.Expr {
	result := p.Result
	if result == ir.OtherType {
		result = c.whole.Type
	}
	if p.Effects&ir.Threaded != 0 {
		args = append([]*ir.Expr{c.thread}, args...)
	}
	instance := builtin.Instance(p, result, c.storage.Parts[0])
	instance.ConstantTime = instance.ConstantTime && c.call.Copies == nil
	return ir.Call(instance, c.call.Site, args...)
}

// element gives the i-th argument as an element of the collection, in a form that can be read twice.
func (c *typedCall) element(i int) *ir.Expr {
	return c.temporary("item", c.as(c.args[i], c.storage.Parts[0]))
}

// updated gives the result of an update, which is shared unless the update is in place.
func (c *typedCall) updated(result *ir.Var) *ir.Expr {
	if c.call.Prim.IsInPlace {
		return ir.Get(result)
	}
	return shared(ir.Get(result))
}

func (c *typedCall) newResult() *ir.Var {
	name := "list"
	if c.storage.Form == ir.TableForm {
		name = "dict"
	}
	return &ir.Var{Name: name, Type: c.whole.Type}
}

// invoked emits a call that gives a collection like the first argument, and gives its variable.
func (c *typedCall) invoked(p *ir.Prim, args ...*ir.Expr) *ir.Var {
	result := c.newResult()
	c.set(result, c.instance(p, args...))
	return result
}

func (c *typedCall) field() *ir.Expr {
	return fieldOf(c.whole, slices.Index(c.storage.Names, c.args[1].Literal.Text))
}

func (c *typedCall) share() *ir.Expr { return shared(c.whole) }

func (c *typedCall) length() *ir.Expr {
	if c.storage.Form == ir.TableForm {
		return ir.Call(builtin.TableLen, nil, c.whole)
	}
	return ir.Call(builtin.GoLength, nil, c.whole)
}

// canCompare tells whether the helper for equality takes a type. A web may have got wider than its values are here.
// That helper never polls, so it takes no list of strings, whose comparison has no bound that memory sets.
func canCompare(t *ir.Type) bool {
	var takes func(t *ir.Type, inList bool) bool
	takes = func(t *ir.Type, inList bool) bool {
		if t.Storage == nil {
			return isComparable(t) && (!inList || t.Kinds != ir.String)
		}
		return t.Storage.Form != ir.TableForm && t.Storage.Form != ir.OpenForm && !slices.ContainsFunc(t.Storage.Parts, func(part *ir.Type) bool { return !takes(part, inList || !t.Storage.IsStruct()) })
	}
	return takes(t, false)
}

func (c *typedCall) equal() *ir.Expr {
	if !canCompare(c.whole.Type) {
		return nil
	}
	return ir.Call(builtin.Instance(builtin.HelperEqual, nil, c.whole.Type), nil, c.whole, c.as(c.args[1], c.whole.Type))
}

// takeOut gives the element if it is the one under the key and no view that is in use has it too, and otherwise one
// that cannot be changed in place.
func (c *typedCall) takeOut() *ir.Expr {
	var there *ir.Expr
	if c.storage.Form == ir.TableForm {
		there = c.valueIn(c.find())
	} else {
		there = c.itemOrZero(c.position(true))
	}
	for _, key := range c.call.Keys {
		if s := there.Type.Storage; s == nil || !slices.Contains(s.Names, key.Text) {
			there = ir.NumberConst(0)
			break
		}
		there = fieldOf(there, slices.Index(there.Type.Storage.Names, key.Text))
	}
	element := c.temporary("element", c.as(c.args[2], there.Type))
	var inUse []*ir.Expr
	for _, view := range c.args[3:] {
		if held := ir.Get(view.Variable()); held.Type.Storage == element.Type.Storage {
			inUse = append(inUse, held)
		}
	}
	taken := &ir.Var{Name: "taken", Type: element.Type}
	if element.Type.Storage == nil {
		c.set(taken, ir.Call(builtin.TakeOut, nil, append([]*ir.Expr{ir.Call(builtin.UniformList, nil, there), ir.NumberConst(0), element}, inUse...)...))
		return ir.Get(taken)
	}
	isSame := func(other *ir.Expr) *ir.Expr {
		if element.Type.Storage.Form == ir.TableForm {
			return ir.Binary(other, "==", element)
		}
		return ir.Call(builtin.SliceSame, nil, other, element)
	}
	isAnothers := ir.Not(isSame(there))
	for _, other := range inUse {
		isAnothers = ir.Binary(isAnothers, "||", isSame(other))
	}
	// A table says itself that it is shared, so its real owner will see that too, and nothing has to be copied yet.
	if element.Type.Storage.Form == ir.TableForm {
		sharing := builtin.Instance(builtin.HelperShare, element.Type, element.Type)
		sharing.Effects = ir.Acts
		c.branch(isAnothers, func() { c.perform(ir.Call(sharing, nil, element)) }, nil)
		return element
	}
	c.set(taken, element)
	c.branch(isAnothers, func() {
		c.set(taken, ir.Call(builtin.Instance(builtin.SliceDetach, taken.Type, nil), nil, ir.Get(taken), helper(builtin.HelperShare, taken.Type)))
	}, nil)
	return ir.Get(taken)
}
