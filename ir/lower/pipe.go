package lower

import (
	"cmp"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// chain lowers `head -> a => $x -> b`. With miss set, a last stage that finds nothing jumps there.
func (l *lowerer) chain(n *parser.Chain, miss *ir.Label) *ir.Expr {
	if testsPipe(n.Stages[0]) {
		l.noteTested(n.Head)
	}
	w := l.watchFor(n.Stages)
	value := l.watching(w, func() *ir.Expr { return l.head(n) })
	for i, stage := range n.Stages {
		var last *ir.Label
		if i == len(n.Stages)-1 {
			last = miss
		}
		given, ended := value, w
		if endsWatch(stage) {
			value, w = w.end(value), nil
		}
		value = let("piped", value, func(piped *ir.Expr) *ir.Expr {
			if capture, ok := stage.(*parser.Capture); ok {
				steps := l.capture(capture, piped)
				l.noteSource(capture, n, i, given)
				b := l.scope.Own(capture.Name)
				l.watches[b] = append(l.watches[b], ended)
				return seq(steps, piped)
			}
			return l.piping(piped, func() *ir.Expr {
				return l.watching(w, func() *ir.Expr { return l.stage(stage, last) })
			})
		})
		if endsWatch(stage) {
			w = l.watchFor(n.Stages[i+1:])
			value = w.after(value)
		}
	}
	return value
}

// head lowers the start of a chain. A closure is named after the variable that it goes into.
func (l *lowerer) head(n *parser.Chain) *ir.Expr {
	name := ""
	if capture, ok := n.Stages[0].(*parser.Capture); ok {
		name = capture.Name
	}
	switch head := n.Head.(type) {
	case *parser.Block, *parser.Closure:
		return l.closure(head, name, unset)
	case *parser.Annotated:
		return l.annotated(head, name)
	}
	return l.expr(n.Head)
}

// noteSource records what a capture was given, for calls and constants known at compile time.
func (l *lowerer) noteSource(capture *parser.Capture, n *parser.Chain, stage int, value *ir.Expr) {
	b := l.scope.Own(capture.Name)
	b.Source = nil
	if stage > 0 {
		return
	}
	b.Source = n.Head
	if b.Captures == 1 {
		l.spelled[b] = l.typeInVariable(n.Head)
	}
	if b.Captures == 1 && (value.Op == ir.OpConst || value.Op == ir.OpClosure) {
		b.Value.Literal = value
	}
	// Nothing runs between making a closure and capturing it, so it can count on its own name.
	if value.Op == ir.OpClosure && b.SetAt == l.clock {
		b.SetAt = value.Func.ID - 1
	}
}

// stage lowers a pipe target, with $ bound.
func (l *lowerer) stage(n parser.Expr, miss *ir.Label) *ir.Expr {
	piped := l.pipe.value
	// These pass an invalid value on, or leave it to the callee to refuse.
	switch n := n.(type) {
	case *parser.Default:
		return l.orDefault(n, true)
	case *parser.Conditional:
		if isImplicitPipe(n.Condition) {
			return cond(is(piped, ir.Invalid), piped, l.conditional(n))
		}
		if testsPipe(n) {
			return l.conditional(n)
		}
	case *parser.Jump, *parser.Error, *parser.Guard, *parser.Retry, *parser.Handle, *parser.Try, *parser.Catch:
		return l.control(n, true)
	case *parser.Probe, *parser.Exists:
		return l.expr(n)
	case *parser.Closure:
		return l.pipedClosure(n)
	case *parser.Call:
		return l.noted(*l.site(n), l.namedCall(n, true))
	case *parser.Invoke:
		return l.invoke(n, true)
	case *parser.Variable, *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives:
		if isTarget(n) {
			return l.pipeInto(n, miss)
		}
		if l.missing != nil {
			return l.accessingStage(n, miss)
		}
	}
	return seq(l.access(n, piped), l.accessingStage(n, miss))
}

func (l *lowerer) accessingStage(n parser.Expr, miss *ir.Label) *ir.Expr {
	piped := l.pipe.value
	switch n := n.(type) {
	case *parser.Variable:
		return cond(is(piped, ir.Closure), l.callValue(n, ir.CallPlain, piped), piped)
	case *parser.Block:
		return l.inline(asClosure(n), l.mayTry, piped)
	case *parser.Dict, *parser.Sequence:
		if isTable(n) {
			return l.dispatchLiteral(n, cmp.Or(miss, l.missing))
		}
	case *parser.Use:
		return l.pipeIntoUse(n)
	case *parser.Convert:
		return l.convert(n)
	case *parser.Destruct:
		return seq(l.destruct(n, piped), piped)
	case *parser.Slice:
		return letAll([]*ir.Expr{l.exprOrUnset(n.Start), l.exprOrUnset(n.Stop), l.exprOrUnset(n.Step)}, func(v []*ir.Expr) *ir.Expr {
			return seq(l.checkWhole(n, "the start of slice", v[0]), l.checkWhole(n, "the stop of slice", v[1]),
				l.checkWhole(n, "the step of slice", v[2]), l.call(builtin.Slice, n, piped, v[0], v[1], v[2]))
		})
	}
	return l.accessed(n, miss)
}

func isImplicitPipe(n parser.Expr) bool {
	v, ok := n.(*parser.Variable)
	return ok && v.Implicit
}

// receiverOf gives what a postfix expression applies to, or nil.
func receiverOf(n parser.Expr) parser.Expr {
	switch n := n.(type) {
	case *parser.Member:
		return n.Receiver
	case *parser.Index:
		return n.Receiver
	case *parser.Computed:
		return n.Receiver
	case *parser.Alternatives:
		return n.Receiver
	case *parser.Reflect:
		return n.Receiver
	case *parser.Invoke:
		return n.Callee
	case *heldCallee:
		return n.written
	}
	return nil
}

func rootOf(n parser.Expr) parser.Expr {
	for receiverOf(n) != nil {
		n = receiverOf(n)
	}
	return n
}

func startsAtPipe(n parser.Expr) bool {
	v, ok := rootOf(n).(*parser.Variable)
	return ok && v.Name == "$"
}

// pipeInto lowers `-> $target`, which calls a closure, converts to a type, or dispatches.
func (l *lowerer) pipeInto(n parser.Expr, miss *ir.Label) *ir.Expr {
	piped := l.pipe.value
	if member, ok := n.(*parser.Member); ok && !member.Property {
		return l.member(member, true, miss)
	}
	if host, fn := l.hostCallee(n); fn != "" {
		return l.hostCall(n, host, fn, nil, true)
	}
	l.checkHandled(n, n)
	f, miss := l.fallbacks[n], cmp.Or(miss, l.missing)
	var value *ir.Expr
	if f != nil && f.spare != nil {
		value = l.targetOrSpare(n, f)
	} else {
		value = l.expr(n)
	}
	return let("target", value, func(target *ir.Expr) *ir.Expr {
		entry := l.found(l.call(builtin.Dispatch, n, target, piped, ir.BoolConst(miss != nil)), miss)
		if f != nil {
			entry = let("entry", entry, func(v *ir.Expr) *ir.Expr { return cond(is(target, ir.TypeValue), v, jump(f.present, v)) })
		}
		return cond(is(target, ir.Closure), l.valueCall(n, target, l.callValue(n, ir.CallBare, target, piped)), entry)
	})
}

// pipeIntoUse lowers `-> use<…>`, which calls a closure, and gives anything else as it is.
func (l *lowerer) pipeIntoUse(n *parser.Use) *ir.Expr {
	if host, fn := l.hostCallee(n); fn != "" && l.hostNamed(host).Func(fn) != nil {
		return l.hostCall(n, host, fn, nil, true)
	}
	return let("target", l.use(n), func(target *ir.Expr) *ir.Expr {
		return cond(is(target, ir.Closure), l.valueCall(n, target, l.callValue(n, ir.CallBare, target, l.pipe.value)), target)
	})
}

func (l *lowerer) destruct(n *parser.Destruct, value *ir.Expr) *ir.Expr {
	var steps []*ir.Expr
	if len(n.Patterns) == 0 || n.Patterns[0].Key == "" {
		steps = append(steps, l.call(builtin.Unpack, n, value, ir.GoIntConst(len(n.Patterns))))
	}
	for i, pattern := range n.Patterns {
		var part *ir.Expr
		switch {
		case (pattern.Key == "") != (n.Patterns[0].Key == ""):
			part = l.foresee(pattern, "RILL_R002", "destruct takes positions or keys, not both", "give every pattern a key, or none")
		case pattern.Key == "":
			part = narrow(l.call(builtin.Item, n, value, ir.GoIntConst(i)), ir.AnyType)
		default:
			part = l.call(builtin.UnpackKey, pattern, value, ir.GoStringConst(pattern.Key))
		}
		steps = append(steps, let("part", part, func(part *ir.Expr) *ir.Expr {
			switch {
			case pattern.Capture != nil:
				return l.capture(pattern.Capture, part)
			case pattern.Nested != nil:
				return l.destruct(pattern.Nested, part)
			}
			return nothing
		}))
	}
	return seq(steps...)
}
