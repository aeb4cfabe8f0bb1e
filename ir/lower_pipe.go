package ir

import "github.com/rillc/rillc/parser"

// chain lowers `head -> a => $x -> b`. With miss set, a last stage that finds nothing jumps there.
func (l *lowerer) chain(n *parser.Chain, miss *Label) *Expr {
	value := l.head(n)
	for i, stage := range n.Stages {
		var last *Label
		if i == len(n.Stages)-1 {
			last = miss
		}
		given := value
		value = let("piped", given, func(piped *Expr) *Expr {
			capture, ok := stage.(*parser.Capture)
			if !ok {
				return l.piping(piped, func() *Expr { return l.stage(stage, last) })
			}
			steps := l.capture(capture, piped)
			l.noteSource(capture, n, i, given)
			return seq(steps, piped)
		})
	}
	return value
}

// head lowers the start of a chain. A closure is named after the variable that it goes into.
func (l *lowerer) head(n *parser.Chain) *Expr {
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
func (l *lowerer) noteSource(capture *parser.Capture, n *parser.Chain, stage int, value *Expr) {
	b := l.scope.names[capture.Name]
	if b.source = nil; stage > 0 {
		return
	}
	b.source, b.sourceScope = n.Head, l.scope
	if b.captures == 1 && (value.Op == OpConst || value.Op == OpClosure) {
		b.value.literal = value
	}
	// Nothing runs between making a closure and capturing it, so it can count on its own name.
	if value.Op == OpClosure && b.setAt == l.clock {
		b.setAt = value.Func.id - 1
	}
}

// stage lowers a pipe target, with $ bound.
func (l *lowerer) stage(n parser.Expr, miss *Label) *Expr {
	piped := l.pipe.value
	// These pass an invalid value on, or leave it to the callee to refuse.
	switch n := n.(type) {
	case *parser.Default:
		return l.orDefault(n, func(miss *Label) *Expr { return l.stage(n.Value, miss) })
	case *parser.Conditional:
		if isImplicitPipe(n.Condition) {
			return cond(is(piped, Invalid), piped, l.conditional(n))
		}
	case *parser.Jump, *parser.Error, *parser.Guard, *parser.Retry, *parser.Handle, *parser.Try, *parser.Catch:
		return l.control(n, true)
	case *parser.Probe, *parser.Exists:
		return l.expr(n)
	case *parser.Closure:
		return l.pipedClosure(n)
	case *parser.Call:
		return l.namedCall(n, true)
	case *parser.Invoke:
		return l.invoke(n, true)
	case *parser.Variable, *parser.Member, *parser.Index, *parser.Computed, *parser.Alternatives:
		if !startsAtPipe(n) {
			return l.pipeInto(n, miss)
		}
	}
	return seq(l.access(n, piped), l.accessingStage(n, miss))
}

func (l *lowerer) accessingStage(n parser.Expr, miss *Label) *Expr {
	piped := l.pipe.value
	switch n := n.(type) {
	case *parser.Variable:
		return cond(is(piped, Closure), l.callValue(n, callPlain, piped), piped)
	case *parser.Block:
		return l.inline(asClosure(n), l.mayTry, piped)
	case *parser.Dict:
		if !n.Ordered {
			return l.dispatchDict(n, miss)
		}
	case *parser.Sequence:
		if !n.Tuple {
			return l.found(l.call(primDispatchList, n, l.sequence(n), piped, constant(miss != nil)), miss)
		}
	case *parser.Convert:
		return l.convert(n)
	case *parser.Destruct:
		return seq(l.destruct(n, piped), piped)
	case *parser.Slice:
		return l.call(primSlice, n, piped, l.exprOrUnset(n.Start), l.exprOrUnset(n.Stop), l.exprOrUnset(n.Step))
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
func (l *lowerer) pipeInto(n parser.Expr, miss *Label) *Expr {
	piped := l.pipe.value
	if member, ok := n.(*parser.Member); ok && !member.Property {
		return l.member(member, true, miss)
	}
	if host, fn := l.hostCallee(n); fn != "" {
		return l.hostCall(n, host, fn, nil, true)
	}
	l.checkHandled(n, n)
	return let("target", l.expr(n), func(target *Expr) *Expr {
		dispatch := l.call(primDispatch, n, target, piped, constant(miss != nil))
		return cond(is(target, Closure), l.callValue(n, callBare, target, piped), l.found(dispatch, miss))
	})
}

// dispatchDict lowers `-> dict[…]`. Only the first entry that matches is evaluated.
func (l *lowerer) dispatchDict(n *parser.Dict, miss *Label) *Expr {
	piped, optional := l.pipe.value, constant(miss != nil)
	whole := func() *Expr { return l.found(l.call(primDispatch, n, l.dict(n), piped, optional), miss) }
	const mostCompared = 12
	keys, plain := dispatchKeys(n)
	if keys == nil || plain && len(keys) > mostCompared {
		return whole()
	}
	first := cond(is(piped, List), l.call(primDispatchKey, n, piped), piped)
	compared := let("key", first, func(key *Expr) *Expr {
		chosen, ran := &Label{"dispatched"}, &Label{"ran"}
		var steps []*Expr
		for i, entry := range n.Entries {
			matches := constant(false)
			for _, candidate := range keys[i] {
				matches = or(matches, l.call(primSameKey, n, key, constant(candidate)))
			}
			if block, ok := entry.Value.(*parser.Block); ok {
				steps = append(steps, when(matches, jump(ran, l.dispatchedBlock(n, block, key))))
			} else {
				steps = append(steps, when(matches, jump(chosen, l.scoped(func() *Expr { return l.expr(entry.Value) }))))
			}
		}
		unmatched := l.throw(n, primNoMatch, key)
		if miss != nil {
			unmatched = jump(miss, nothing)
		}
		return labelled(ran, let("entry", labelled(chosen, seq(append(steps, unmatched)...)), func(entry *Expr) *Expr {
			further := l.found(l.call(primDispatched, n, entry, piped, optional), miss)
			return cond(or(is(entry, Closure), is(piped, List)), further, entry)
		}))
	})
	if plain {
		return cond(is(piped, List), whole(), compared)
	}
	return compared
}

// dispatchedBlock runs an entry's block in place. Only the last key of a path can be given to one.
func (l *lowerer) dispatchedBlock(n *parser.Dict, block *parser.Block, key *Expr) *Expr {
	piped := l.pipe.value
	goesOn := and(is(piped, List), operator(">", l.call(primCount, n, piped), constant(1.0)))
	return seq(when(goesOn, l.throw(n, primNoArgument, goValue("$"))), l.inline(asClosure(block), l.mayTry, key))
}

// dispatchKeys gives each entry's keys if all are literals, and tells whether building the whole
// dict is as good: its keys are distinct and its values are literal data.
func dispatchKeys(n *parser.Dict) (keys [][]any, plain bool) {
	plain = true
	seen := map[any]bool{}
	for _, entry := range n.Entries {
		literal := literalKeys(entry.Key)
		if literal == nil {
			return nil, false
		}
		for _, key := range literal {
			plain, seen[key] = plain && !seen[key], true
		}
		keys, plain = append(keys, literal), plain && isLiteralData(entry.Value)
	}
	return keys, plain
}

func isLiteralData(n parser.Expr) bool {
	literal := true
	parser.Walk(n, func(part parser.Node) bool {
		switch part.(type) {
		case *parser.Number, *parser.Bool, *parser.String, *parser.Sequence, *parser.Dict:
		default:
			literal = false
		}
		return literal
	})
	return literal
}

func (l *lowerer) destruct(n *parser.Destruct, value *Expr) *Expr {
	var steps []*Expr
	if len(n.Patterns) == 0 || n.Patterns[0].Key == "" {
		steps = append(steps, l.call(primUnpack, n, value, goValue(len(n.Patterns))))
	}
	for i, pattern := range n.Patterns {
		var part *Expr
		switch {
		case (pattern.Key == "") != (n.Patterns[0].Key == ""):
			part = l.foresee(pattern, "RILL_R002", "destruct takes positions or keys, not both", "give every pattern a key, or none")
		case pattern.Key == "":
			part = narrow(l.call(primItem, n, value, goValue(i)), anyType)
		default:
			part = l.call(primUnpackKey, pattern, value, goValue(pattern.Key))
		}
		steps = append(steps, let("part", part, func(part *Expr) *Expr {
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
