package opt

import (
	"github.com/rillc/rillc/ir"
)

// factWalk goes through the statements of an instance in order, and keeps the facts that hold on every path to the
// statement at hand. A fact is a value under a key, and holds until one of the variables that it is about is written.
// So the walk needs no merging of paths: what was learnt in an arm, a loop or a label is dropped at its end.
type factWalk[K comparable, V any] struct {
	// rewrite is given each statement before its blocks, and gives it with new operands. Learn is given it once its
	// writes have taken effect, and for a loop at the start of its body. Assume is given the condition of an arm.
	rewrite func(s *ir.Expr) *ir.Expr
	learn   func(s *ir.Expr)
	assume  func(condition *ir.Expr, holds bool)

	usage *usage
	byKey map[K][]*fact[V]
	byVar map[*ir.Var][]*fact[V]
	// learnt has the facts in order, and killed those that writes have ended.
	learnt, killed []*fact[V]
}

type fact[V any] struct {
	value V
	// isDropped is set when the walk has left the code in which it holds, and isKilled by a write.
	isDropped, isKilled bool
}

func (w *factWalk[K, V]) run(in *ir.Instance, u *usage) *ir.Expr {
	w.usage = u
	return w.function(in.Body)
}

// function walks the body of an instance or a lambda, which may run at any time and so starts with no facts.
func (w *factWalk[K, V]) function(body *ir.Expr) *ir.Expr {
	outer := *w
	w.byKey, w.byVar, w.learnt, w.killed = map[K][]*fact[V]{}, map[*ir.Var][]*fact[V]{}, nil, nil
	body = w.block(body)
	*w = outer
	return body
}

// add records a fact about the variables that some expressions read, unless one of those can change unseen.
func (w *factWalk[K, V]) add(key K, value V, about ...*ir.Expr) {
	f := &fact[V]{value: value}
	for _, e := range about {
		e.Visit(func(part *ir.Expr) {
			switch v := part.Var; {
			case part.Op == ir.OpLoad && v.Mutable, part.Op == ir.OpGet && w.usage.captured[v] && w.usage.writes[v] > 1:
				f.isDropped = true
			case part.Op == ir.OpGet:
				w.byVar[v] = append(w.byVar[v], f)
			}
		})
	}
	w.byKey[key], w.learnt = append(w.byKey[key], f), append(w.learnt, f)
}

// get gives the latest fact under a key that still holds.
func (w *factWalk[K, V]) get(key K) (value V, ok bool) {
	const mostSkipped = 8
	facts := w.byKey[key]
	for len(facts) > 0 && facts[len(facts)-1].isDropped {
		facts = facts[:len(facts)-1]
		w.byKey[key] = facts
	}
	for i := len(facts) - 1; i >= max(len(facts)-mostSkipped, 0); i-- {
		if !facts[i].isDropped && !facts[i].isKilled {
			return facts[i].value, true
		}
	}
	return value, false
}

func (w *factWalk[K, V]) kill(vars []*ir.Var) {
	for _, v := range vars {
		facts := w.byVar[v]
		for len(facts) > 0 && facts[len(facts)-1].isDropped {
			facts = facts[:len(facts)-1]
			w.byVar[v] = facts
		}
		for _, f := range facts {
			if !f.isKilled {
				f.isKilled, w.killed = true, append(w.killed, f)
			}
		}
	}
}

func (w *factWalk[K, V]) killWrittenIn(block *ir.Expr) {
	block.EachStatement(func(s *ir.Expr) { w.kill(s.Written()) })
}

// scoped walks a block after start, and then drops what was learnt in it.
func (w *factWalk[K, V]) scoped(block *ir.Expr, start func()) *ir.Expr {
	mark := len(w.learnt)
	if start != nil {
		start()
	}
	block = w.block(block)
	for _, f := range w.learnt[mark:] {
		f.isDropped = true
	}
	w.learnt = w.learnt[:mark]
	return block
}

func (w *factWalk[K, V]) block(block *ir.Expr) *ir.Expr {
	var statements []*ir.Expr
	for i, s := range block.Args {
		changed := w.statement(s)
		if changed != s && statements == nil {
			statements = append(make([]*ir.Expr, 0, len(block.Args)), block.Args[:i]...)
		}
		if statements != nil {
			statements = append(statements, changed)
		}
	}
	if statements == nil {
		return block
	}
	return ir.Block(statements...)
}

func (w *factWalk[K, V]) statement(s *ir.Expr) *ir.Expr {
	s = w.rewrite(s)
	switch {
	case s.Op == ir.OpSeq:
		return w.block(s)
	case s.Op == ir.OpIf:
		return w.branches(s)
	case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
		return withChangedBlocks(s, w.function)
	case s.Op.IsLoop():
		return withChangedBlocks(s, func(body *ir.Expr) *ir.Expr {
			return w.scoped(body, func() {
				w.kill(s.Written())
				w.killWrittenIn(body)
				w.learn(s)
			})
		})
	case len(s.Blocks()) > 0:
		// A jump or a halt may leave the block after any of its writes.
		return withChangedBlocks(s, func(block *ir.Expr) *ir.Expr {
			defer w.killWrittenIn(block)
			return w.scoped(block, nil)
		})
	}
	w.kill(s.Written())
	w.learn(s)
	return s
}

// branches walks the arms of an `if`. If only one of them goes on, what is learnt in it holds for the rest.
func (w *factWalk[K, V]) branches(s *ir.Expr) *ir.Expr {
	arms := [2]*ir.Expr{s.Args[1], s.Args[2]}
	first := 0
	if arms[1].Type.Never() {
		first = 1
	}
	mark := len(w.killed)
	arms[first] = w.scoped(arms[first], func() { w.assume(s.Args[0], first == 0) })
	killed := append([]*fact[V](nil), w.killed[mark:]...)
	for _, f := range killed {
		f.isKilled = false
	}
	w.killed = w.killed[:mark]
	if s.Args[1+first].Type.Never() {
		w.assume(s.Args[0], first == 1)
		arms[1-first] = w.block(arms[1-first])
	} else {
		arms[1-first] = w.scoped(arms[1-first], func() { w.assume(s.Args[0], first == 1) })
		for _, f := range killed {
			f.isKilled, w.killed = true, append(w.killed, f)
		}
	}
	if arms[0] == s.Args[1] && arms[1] == s.Args[2] {
		return s
	}
	return ir.Statement(s, s.Args[0], arms[0], arms[1])
}

// withChangedBlocks is withNested, but gives the statement itself if no block has changed.
func withChangedBlocks(s *ir.Expr, change func(block *ir.Expr) *ir.Expr) *ir.Expr {
	same := true
	changed := withNested(s, func(block *ir.Expr) *ir.Expr {
		result := change(block)
		same = same && result == block
		return result
	})
	if same {
		return s
	}
	return changed
}
