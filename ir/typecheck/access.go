package typecheck

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

const undeclaredMessage = "the declared type of this dict has no field `"

// fieldless is the kinds on which `.name` can only be a built-in method.
const fieldless = ir.Scalars | ir.Atom | ir.List | ir.Tuple | ir.Datetime | ir.Duration | ir.Vector

func (c *checker) access(n parser.Expr) *ir.Schema {
	switch n := n.(type) {
	case *parser.Member:
		return c.member(n, false)
	case *parser.Index:
		return c.keyed(n, c.expr(n.Receiver), n.Key)
	case *parser.Computed:
		key := n.Key
		if group, ok := key.(*parser.Group); ok {
			key = group.Inner
		}
		return c.property(n, c.keyed(n, c.expr(n.Receiver), key))
	case *parser.Alternatives:
		return c.property(n, c.alternatives(n))
	case *parser.Exists:
		c.exists(n)
		return boolean
	case *parser.Probe:
		c.catching(func() *ir.Schema { return c.expr(n.Receiver) })
	case *parser.Reflect:
		c.expr(n.Receiver)
		c.checkNaming(n.Receiver)
		if n.Key == "type" {
			c.forget(n.Receiver)
		}
	}
	return nil
}

// keyed reads by a key or a position that is given as a value.
func (c *checker) keyed(n parser.Node, receiver *ir.Schema, key parser.Expr) *ir.Schema {
	c.expr(key)
	if name, ok := literalText(key); ok {
		return c.field(question{n, 0}, key, receiver, name, "")
	}
	return positionOf(receiver, key)
}

// positionOf is what a key finds that is no literal string.
func positionOf(receiver *ir.Schema, key parser.Expr) *ir.Schema {
	if position, ok := key.(*parser.Number); ok && position.Value > -mostFields && position.Value < mostFields {
		return elementOf(receiver, int(position.Value))
	}
	return partOf(receiver)
}

func (c *checker) alternatives(n *parser.Alternatives) *ir.Schema {
	receiver := c.expr(n.Receiver)
	if !is(receiver, ir.Keyed) {
		return nil
	}
	found, listed := never, false
	for _, name := range n.Names {
		if f, has := receiver.Field(name); has {
			found, listed = join(found, f.Schema), true
		} else if receiver.Keys != ir.ExactKeys {
			found = nil
		}
	}
	if !listed {
		return c.field(question{n, 0}, n, receiver, n.Names[0], "")
	}
	c.judge(question{n, 0})
	return found
}

// exists notes the key that `.?` tests for. A Go struct either always has it or never, so a near miss is a slip.
func (c *checker) exists(n *parser.Exists) {
	receiver := c.tolerating(func() *ir.Schema { return c.expr(n.Receiver) })
	c.expr(n.Key)
	if n.Type != nil {
		c.forget(n.Receiver)
	}
	name, ok := literalText(n.Key)
	if !ok {
		return
	}
	c.tested[name] = true
	var faults []fault
	if is(receiver, ir.Dict) && receiver.Struct != "" {
		if _, has := receiver.Field(name); !has && slipFor(name, receiver.FieldNames()) != "" {
			faults = append(faults, c.missing(n.Key, receiver, name, ".?"))
		}
	}
	c.judge(question{n, 0}, faults...)
}

// member visits `.name`: a built-in method if the receiver has one of that name, else a field.
func (c *checker) member(n *parser.Member, piped bool) *ir.Schema {
	receiver := c.expr(n.Receiver)
	if n.Name == "has" && len(n.Args) == 1 {
		if key, ok := literalText(n.Args[0]); ok {
			c.tested[key] = true
		}
	}
	for _, row := range builtin.Methods(n.Name) {
		if receiver != nil && receiver.Kinds&row.On != 0 {
			return c.method(n, row, receiver)
		}
	}
	value := c.field(question{n, 0}, n.NameSpan, receiver, n.Name, ".")
	c.noteNaming(n, value, piped)
	switch {
	case value != nil && value.Kinds&(ir.Closure|ir.Stream|ir.Atom) == 0:
		c.statements(n.Args)
		return value
	case n.Parens || piped:
		return c.invoke(n, value, n.Args, piped)
	case n.Property:
		return c.property(n, value)
	case value != nil && value.Kinds&ir.Closure != 0:
		return c.apply(n, value)
	}
	return value
}

// property invokes a field's value if it is a closure of no parameters.
func (c *checker) property(n parser.Node, value *ir.Schema) *ir.Schema {
	switch {
	case value == nil || value.Kinds&ir.Closure == 0 || len(value.Params) > 0:
		return value
	case value.Code != nil:
		return c.apply(n, value)
	}
	return nil
}

// field reads a key, and warns if the value lacks it. Mark is what the key is written after.
func (c *checker) field(q question, at parser.Node, receiver *ir.Schema, name, mark string) *ir.Schema {
	if !is(receiver, ir.Keyed|fieldless) || receiver.Kinds&ir.Keyed == 0 && !receiver.Stated {
		c.judge(q)
		if is(receiver, ir.Iterator) && name == "value" {
			return receiver.Item
		}
		return nil
	}
	f, has := receiver.Field(name)
	switch {
	case has:
		c.judge(q)
		return f.Schema
	case receiver.Kinds&ir.Keyed != 0 && receiver.Keys == ir.AnyKeys:
		c.judge(q)
		return receiver.Entry
	case c.optional && (!receiver.Stated || receiver.Struct == "" && slipFor(name, receiver.FieldNames()) == ""),
		!receiver.Stated && (c.branched || c.caught), c.expected:
		c.judge(q)
	default:
		c.judge(q, c.missing(at, receiver, name, mark))
	}
	return nil
}

func (c *checker) missing(at parser.Node, receiver *ir.Schema, name, mark string) fault {
	names := receiver.FieldNames()
	var f fault
	switch {
	case receiver.Kinds&ir.Keyed == 0:
		f = c.fault(at, idNoMethod, "this "+receiver.Kinds.String()+" has no field or method `"+name+"`", "docs/builtins.md lists the methods of each type")
		if instead := rt.HintForName(name); instead != "" {
			f.Hint = instead
		} else if is(receiver.Item, ir.Keyed) {
			f.Hint = "pick an item with `[0]`, or go over them with `-> seq({ $." + name + " })`"
		}
	case receiver.Struct != "":
		f = c.fault(at, idUndeclared, "the Go struct "+receiver.Struct+" has no field `"+name+"`", listing(names))
		if c.branched && mark != ".?" {
			f.unlessTested = name
		}
	case receiver.Keys == ir.DeclaredKeys:
		f = c.fault(at, idUndeclared, undeclaredMessage+name+"`", "add it to the type, or test with `.?"+name+"`")
		f.unlessTested = name
	default:
		f = c.fault(at, idNoKey, "this "+receiver.Kinds.String()+" has no field or method `"+name+"`", listing(names))
		f.unlessTested = name
	}
	if mark == "." {
		names = append(names, builtin.MethodNames(receiver.Kinds)...)
	}
	if near := parser.Suggest(name, names); near != "" {
		f.Hint = "did you mean " + mark + near + "?"
	}
	return f
}
