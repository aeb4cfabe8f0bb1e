package lower

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// found continues with x, or jumps to miss if that is set and x is Unset.
func (l *lowerer) found(x *ir.Expr, miss *ir.Label) *ir.Expr {
	if miss == nil {
		return narrow(x, ir.AnyType)
	}
	return let("value", x, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Unset), jump(miss, nothing), v) })
}

// receiver lowers what an access applies to. Left of ??, an invalid one counts as missing.
func (l *lowerer) receiver(n parser.Expr, miss *ir.Label) *ir.Expr {
	value, exit := l.accessed(n, miss), cmp.Or(miss, l.missing)
	if exit == nil {
		return value
	}
	return let("receiver", value, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Invalid), jump(exit, nothing), v) })
}

// missingOnHalt treats the catchable halt of x, which looks something up, as finding nothing.
func (l *lowerer) missingOnHalt(at parser.Node, x *ir.Expr, miss *ir.Label) *ir.Expr {
	miss = cmp.Or(miss, l.missing)
	if miss == nil {
		return x
	}
	return try(x, func(h *ir.Expr) *ir.Expr { return cond(l.call(builtin.Takes, at, h), jump(miss, nothing), rethrow(h)) })
}

// accessed lowers n. With miss set, a step of its access chain that finds nothing jumps there.
// Any other access on the left of ?? jumps to the fallback.
func (l *lowerer) accessed(n parser.Expr, miss *ir.Label) *ir.Expr {
	exit := cmp.Or(miss, l.missing)
	optional := ir.BoolConst(exit != nil)
	switch n := n.(type) {
	case *parser.Group:
		return l.scoped(func() *ir.Expr { return l.accessed(n.Inner, miss) })
	case *parser.Chain:
		return l.chain(n, miss)
	case *parser.Member:
		return l.member(n, false, miss)
	case *parser.Index:
		return letAll([]*ir.Expr{l.receiver(n.Receiver, miss), l.expr(n.Key)}, func(v []*ir.Expr) *ir.Expr {
			general := builtin.Index
			if exit != nil {
				general = builtin.FindIndex
			}
			position := l.call(builtin.Nearest, n, narrow(v[1], ir.NumberType))
			inRange := and(and(is(v[0], ir.List|ir.Tuple), is(v[1], ir.Number)), l.call(builtin.HasIndex, n, v[0], position))
			item := l.call(builtin.AtIndex, n, narrow(v[0], ir.OfKinds(ir.List|ir.Tuple)), position)
			return cond(inRange, item, l.found(l.call(general, n, v...), exit))
		})
	case *parser.Computed:
		l.features.Properties = true
		return l.found(l.call(builtin.Computed, n, l.receiver(n.Receiver, miss), l.fallback(n.Key), optional), exit)
	case *parser.Alternatives:
		l.features.Properties = true
		args := []*ir.Expr{l.receiver(n.Receiver, miss), optional}
		for _, name := range n.Names {
			args = append(args, ir.GoStringConst(name))
		}
		return l.found(l.call(builtin.Alternatives, n, args...), exit)
	case *parser.Reflect:
		return l.reflection(n, miss, builtin.Reflect, ir.GoStringConst(n.Key))
	}
	return l.expr(n)
}

func (l *lowerer) reflection(n *parser.Reflect, miss *ir.Label, p *ir.Prim, args ...*ir.Expr) *ir.Expr {
	return let("receiver", l.receiver(n.Receiver, miss), func(v *ir.Expr) *ir.Expr {
		return l.missingOnHalt(n, l.call(p, n, append([]*ir.Expr{l.access(n, v)}, args...)...), miss)
	})
}

// member lowers `.name`: a built-in method if the receiver has one of that name, else a field.
func (l *lowerer) member(n *parser.Member, piped bool, miss *ir.Label) *ir.Expr {
	if host, fn := l.hostMethod(n); fn != "" {
		return l.hostValueCall(n.NameSpan, host, fn, n.Args, piped)
	}
	if of, ok := n.Receiver.(*parser.Reflect); ok && of.Key == "type" && n.Name == "name" && !n.Parens {
		return l.reflection(of, miss, builtin.TypeName)
	}
	l.checkForeignModule(n)
	rows := builtin.Methods(n.Name)
	if len(rows) > 0 {
		l.info.Call(rows[0], nil, *l.site(n.NameSpan))
	}
	name := *l.site(n.NameSpan)
	return l.noted(name, let("receiver", l.noted(resolve.ReceiverOf(name), l.receiver(n.Receiver, miss)), func(receiver *ir.Expr) *ir.Expr {
		if len(rows) == 0 || slices.ContainsFunc(n.Args, isSpread) {
			return l.field(n, receiver, "RILL_R007", n.Args, piped, miss)
		}
		return letAll(l.exprs(n.Args), func(args []*ir.Expr) *ir.Expr {
			result := l.field(n, receiver, cmp.Or(rows[0].WrongReceiver, "RILL_R003"), asSyntax(n.Args, args), piped, miss)
			for _, row := range slices.Backward(rows) {
				call := l.builtinCall(n.NameSpan, row, nil, receiver, args)
				if row.WithClosure != nil && len(args) == len(row.Params) {
					call = cond(is(args[len(args)-1], ir.Closure), l.builtinCall(n.NameSpan, row.WithClosure, nil, receiver, args), call)
				}
				if n.Name == "head" || n.Name == "tail" || n.Name == "at" {
					call = l.missingOnHalt(n, call, miss)
				}
				result = cond(is(receiver, row.On), seq(l.checkMethod(n, row, receiver, args), call), result)
			}
			return result
		})
	}))
}

func asSyntax(written []parser.Expr, values []*ir.Expr) []parser.Expr {
	nodes := make([]parser.Expr, len(values))
	for i, value := range values {
		nodes[i] = &lowered{written[i].Extent(), value}
	}
	return nodes
}

// field reads a field, or calls it if it is written as a method. Unknown is the atom for a
// method that the receiver lacks.
func (l *lowerer) field(n *parser.Member, receiver *ir.Expr, unknown string, args []parser.Expr, piped bool, miss *ir.Label) *ir.Expr {
	name := ir.GoStringConst(n.Name)
	// An iterator's next is a closure of no parameters, and may be put in a dict.
	l.features.Properties = l.features.Properties || n.Name == "next"
	exit := cmp.Or(miss, l.missing)
	if miss != nil && !n.Parens || exit != nil && n.Property {
		return l.found(l.call(builtin.FindField, n.NameSpan, receiver, name), exit)
	}
	if n.Property {
		return l.call(builtin.Field, n.NameSpan, receiver, name)
	}
	member := l.call(builtin.Member, n.NameSpan, receiver, name, ir.GoStringConst(unknown))
	if exit != nil {
		member = l.found(l.call(builtin.Peek, n.NameSpan, receiver, text(n.Name)), exit)
	}
	return let(n.Name, member, func(callee *ir.Expr) *ir.Expr {
		if !n.Parens {
			return l.callField(n, callee, args, piped)
		}
		return seq(l.checkCallee(n, receiver, callee), l.callField(n, callee, args, piped))
	})
}

// callField calls the field behind a method, or gives one that cannot be called as it is.
func (l *lowerer) callField(n *parser.Member, callee *ir.Expr, args []parser.Expr, piped bool) *ir.Expr {
	if len(args) > 0 {
		notMethod := l.fail(n.NameSpan, "RILL_R007", "the field `"+n.Name+"` is not a closure, so it takes no arguments")
		return seq(when(not(is(callee, ir.Closure|ir.Atom)), notMethod), l.callWith(n.NameSpan, n, callee, args, piped && !PlacesPipe(n.Args)))
	}
	call := l.callValue(n.NameSpan, ir.CallPlain, callee)
	if piped {
		call = l.callValue(n.NameSpan, ir.CallBare, callee, l.pipe.value)
	} else if n.Parens && !startsAtPipe(n) {
		call = l.callUnchecked(n.NameSpan, ir.CallBare, callee, l.implicitPipe())
	}
	callable := ir.Closure
	if n.Parens {
		callable |= ir.Stream
	}
	called := l.valueCall(n, callee, call)
	if !n.Parens && !piped && l.hasRemoteFunctions() {
		called = cond(l.call(builtin.IsRemote, n.NameSpan, callee), callee, called)
	}
	return cond(is(callee, callable), called, callee)
}

func (l *lowerer) exists(n *parser.Exists) *ir.Expr {
	l.noteTested(n.Receiver)
	done, miss := &ir.Label{Name: "checked"}, &ir.Label{Name: "absent"}
	present := l.branch(func() *ir.Expr {
		receiver := l.watching(&watch{exit: miss, drops: true}, func() *ir.Expr { return l.receiver(n.Receiver, miss) })
		if n.Key == nil {
			return seq(receiver, ir.BoolConst(true))
		}
		key := l.expect(n.Key, l.fallback(n.Key), ir.String|ir.Number|ir.Bool, "RILL_R002", "the key after .?")
		return letAll([]*ir.Expr{l.noted(resolve.ReceiverOf(*l.site(n.Key)), receiver), key}, func(v []*ir.Expr) *ir.Expr {
			return let("field", l.found(l.call(builtin.Peek, n, v...), miss), func(field *ir.Expr) *ir.Expr {
				if n.Type == nil {
					return ir.BoolConst(true)
				}
				return l.matches(n, field, n.Type)
			})
		})
	})
	return labelled(done, seq(labelled(miss, jump(done, present)), ir.BoolConst(false)))
}

func (l *lowerer) probe(n *parser.Probe) *ir.Expr {
	l.noteTested(n.Receiver)
	w := &watch{exit: &ir.Label{Name: "failed"}}
	value := w.end(l.watching(w, func() *ir.Expr { return l.expr(n.Receiver) }))
	switch n.Field {
	case "":
		return is(value, ir.Invalid)
	case "code":
		return l.call(builtin.StatusCode, n, value)
	case "message":
		return l.call(builtin.StatusMessage, n, value)
	}
	return l.call(builtin.StatusField, n, value, ir.GoStringConst(n.Field))
}
