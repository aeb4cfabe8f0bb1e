package ir

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/parser"
)

// found continues with x, or jumps to miss if that is set and x is Unset.
func (l *lowerer) found(x *Expr, miss *Label) *Expr {
	if miss == nil {
		return narrow(x, anyType)
	}
	return let("value", x, func(v *Expr) *Expr { return cond(is(v, Unset), jump(miss, nothing), v) })
}

// receiver lowers what an access applies to. Left of ??, an invalid one counts as missing.
func (l *lowerer) receiver(n parser.Expr, miss *Label) *Expr {
	value, exit := l.accessed(n, miss), cmp.Or(miss, l.missing)
	if exit == nil {
		return value
	}
	return let("receiver", value, func(v *Expr) *Expr { return cond(is(v, Invalid), jump(exit, nothing), v) })
}

// missingOnHalt treats the catchable halt of x, which looks something up, as finding nothing.
func (l *lowerer) missingOnHalt(at parser.Node, x *Expr, miss *Label) *Expr {
	if miss = cmp.Or(miss, l.missing); miss == nil {
		return x
	}
	return try(x, func(h *Expr) *Expr { return cond(l.call(primTakes, at, h), jump(miss, nothing), rethrow(h)) })
}

// accessed lowers n. With miss set, a step of its access chain that finds nothing jumps there.
// Any other access on the left of ?? jumps to the fallback.
func (l *lowerer) accessed(n parser.Expr, miss *Label) *Expr {
	exit := cmp.Or(miss, l.missing)
	optional := constant(exit != nil)
	switch n := n.(type) {
	case *parser.Group:
		return l.scoped(func() *Expr { return l.accessed(n.Inner, miss) })
	case *parser.Chain:
		return l.chain(n, miss)
	case *parser.Member:
		return l.member(n, false, miss)
	case *parser.Index:
		return letAll([]*Expr{l.receiver(n.Receiver, miss), l.expr(n.Key)}, func(v []*Expr) *Expr {
			general := primIndex
			if exit != nil {
				general = primFindIndex
			}
			position := narrow(v[1], numberType)
			inRange := and(and(is(v[0], List|Tuple), is(v[1], Number)), l.call(primHasIndex, n, v[0], position))
			item := l.call(primAtIndex, n, narrow(v[0], ofKinds(List|Tuple)), position)
			return cond(inRange, item, l.found(l.call(general, n, v...), exit))
		})
	case *parser.Computed:
		l.features.properties = true
		return l.found(l.call(primComputed, n, l.receiver(n.Receiver, miss), l.fallback(n.Key), optional), exit)
	case *parser.Alternatives:
		l.features.properties = true
		args := []*Expr{l.receiver(n.Receiver, miss), optional}
		for _, name := range n.Names {
			args = append(args, goValue(name))
		}
		return l.found(l.call(primAlternatives, n, args...), exit)
	case *parser.Reflect:
		return l.reflection(n, miss, primReflect, goValue(n.Key))
	}
	return l.expr(n)
}

func (l *lowerer) reflection(n *parser.Reflect, miss *Label, p *Prim, args ...*Expr) *Expr {
	return let("receiver", l.receiver(n.Receiver, miss), func(v *Expr) *Expr {
		return l.missingOnHalt(n, l.call(p, n, append([]*Expr{l.access(n, v)}, args...)...), miss)
	})
}

func methodsNamed(name string) []*Builtin {
	var rows []*Builtin
	for _, row := range slices.Concat(builtinMethods, sourceMethods) {
		if row.Name == name {
			rows = append(rows, row)
		}
	}
	return rows
}

func methodNames(on Kinds) []string {
	var names []string
	for _, row := range slices.Concat(builtinMethods, sourceMethods) {
		if row.On&on != 0 {
			names = append(names, row.Name)
		}
	}
	return names
}

// member lowers `.name`: a built-in method if the receiver has one of that name, else a field.
func (l *lowerer) member(n *parser.Member, piped bool, miss *Label) *Expr {
	if host, fn := l.hostMethod(n); fn != "" {
		return l.hostValueCall(n.NameSpan, host, fn, n.Args, piped)
	}
	if of, ok := n.Receiver.(*parser.Reflect); ok && of.Key == "type" && n.Name == "name" && !n.Parens {
		return l.reflection(of, miss, primTypeName)
	}
	rows := methodsNamed(n.Name)
	if miss == nil && l.missing == nil {
		l.checkDeclared(n)
	}
	return let("receiver", l.receiver(n.Receiver, miss), func(receiver *Expr) *Expr {
		if len(rows) == 0 || slices.ContainsFunc(n.Args, isSpread) {
			return l.field(n, receiver, "RILL_R007", n.Args, piped, miss)
		}
		return letAll(l.exprs(n.Args), func(args []*Expr) *Expr {
			result := l.field(n, receiver, cmp.Or(rows[0].WrongReceiver, "RILL_R003"), asSyntax(n.Args, args), piped, miss)
			for _, row := range slices.Backward(rows) {
				call := l.builtinCall(n.NameSpan, row, nil, receiver, args)
				if row.WithClosure != nil && len(args) == len(row.Params) {
					call = cond(is(args[len(args)-1], Closure), l.builtinCall(n.NameSpan, row.WithClosure, nil, receiver, args), call)
				}
				if n.Name == "head" || n.Name == "tail" || n.Name == "at" {
					call = l.missingOnHalt(n, call, miss)
				}
				result = cond(is(receiver, row.On), seq(l.checkMethod(n, row, receiver, args), call), result)
			}
			return result
		})
	})
}

func asSyntax(written []parser.Expr, values []*Expr) []parser.Expr {
	nodes := make([]parser.Expr, len(values))
	for i, value := range values {
		nodes[i] = &lowered{written[i].Extent(), value}
	}
	return nodes
}

// field reads a field, or calls it if it is written as a method. Unknown is the atom for a
// method that the receiver lacks.
func (l *lowerer) field(n *parser.Member, receiver *Expr, unknown string, args []parser.Expr, piped bool, miss *Label) *Expr {
	name := goValue(n.Name)
	// An iterator's next is a closure of no parameters, and may be put in a dict.
	l.features.properties = l.features.properties || n.Name == "next"
	exit := cmp.Or(miss, l.missing)
	if miss != nil && !n.Parens || exit != nil && n.Property {
		return l.found(l.call(primFindField, n.NameSpan, receiver, name), exit)
	}
	if n.Property {
		return l.call(primField, n.NameSpan, receiver, name)
	}
	member := l.call(primMember, n.NameSpan, receiver, name, goValue(unknown))
	if exit != nil {
		member = l.found(l.call(primPeek, n.NameSpan, receiver, constant(n.Name)), exit)
	}
	return let(n.Name, member, func(callee *Expr) *Expr {
		if !n.Parens {
			return l.callField(n, callee, args, piped)
		}
		return seq(l.checkCallee(n, callee), l.callField(n, callee, args, piped))
	})
}

// callField calls the field behind a method, or gives one that cannot be called as it is.
func (l *lowerer) callField(n *parser.Member, callee *Expr, args []parser.Expr, piped bool) *Expr {
	if len(args) > 0 {
		notMethod := l.fail(n.NameSpan, "RILL_R007", "the field `"+n.Name+"` is not a closure, so it takes no arguments")
		return seq(when(not(is(callee, Closure|Atom)), notMethod), l.callWith(n.NameSpan, n, callee, args, piped && !usesPipe(n.Args)))
	}
	call := l.callValue(n.NameSpan, callPlain, callee)
	if piped {
		call = l.callValue(n.NameSpan, callBare, callee, l.pipe.value)
	} else if n.Parens && !startsAtPipe(n) {
		call = l.callUnchecked(n.NameSpan, callBare, callee, l.implicitPipe())
	}
	callable := Closure
	if n.Parens {
		callable |= Stream
	}
	return cond(is(callee, callable), l.valueCall(n, callee, call), callee)
}

func (l *lowerer) exists(n *parser.Exists) *Expr {
	l.noteTested(n.Receiver)
	if key, ok := n.Key.(*parser.String); ok {
		l.testedKeys[key.Text[0]] = true
	}
	done, miss := &Label{"checked"}, &Label{"absent"}
	present := l.branch(func() *Expr {
		receiver := l.watching(&watch{exit: miss, drops: true}, func() *Expr { return l.receiver(n.Receiver, miss) })
		if n.Key == nil {
			return seq(receiver, constant(true))
		}
		key := l.expect(n.Key, l.fallback(n.Key), String|Number|Bool, "RILL_R002", "the key after .?")
		return letAll([]*Expr{receiver, key}, func(v []*Expr) *Expr {
			return let("field", l.found(l.call(primPeek, n, v...), miss), func(field *Expr) *Expr {
				if n.Type == nil {
					return constant(true)
				}
				return l.matches(n, field, n.Type)
			})
		})
	})
	return labelled(done, seq(labelled(miss, jump(done, present)), constant(false)))
}

func (l *lowerer) probe(n *parser.Probe) *Expr {
	l.noteTested(n.Receiver)
	w := &watch{exit: &Label{"failed"}}
	value := w.end(l.watching(w, func() *Expr { return l.expr(n.Receiver) }))
	switch n.Field {
	case "":
		return is(value, Invalid)
	case "code":
		return l.call(primStatusCode, n, value)
	case "message":
		return l.call(primStatusMessage, n, value)
	}
	return l.call(primStatusField, n, value, goValue(n.Field))
}
