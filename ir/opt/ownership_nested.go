package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// nesting finds each update of an element that is then put back where it came from, as in put($grid, $y,
// put($grid[$y], $x, 0)). It lets the collection own that element, so that both updates can be made in place.
//
// Before the inner update, rt.Reclaim takes the element out of the collection's ownership, and the collection moves
// to a new variable that only the outer update reads. Any other use of the collection then counts as a second
// reference, and has it shared.
type nesting struct {
	*ownership
	*usage
	// values has the values that plain assignments give each variable.
	values map[*ir.Var][]*ir.Expr
}

func (o *ownership) reclaimNested(in *ir.Instance) {
	n := &nesting{o, usageOf(in), map[*ir.Var][]*ir.Expr{}}
	in.Body.EachStatement(func(s *ir.Expr) {
		if isPlainAssign(s) {
			for i, v := range s.Vars {
				n.values[v] = append(n.values[v], s.Args[i].Bare())
			}
		}
	})
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i := 0; i < len(statements); i++ {
			n.bringRecord(statements, i)
			count := len(statements)
			statements = n.reclaim(statements, i)
			i += len(statements) - count
		}
		return statements
	})
}

// reclaim inserts the Reclaim and the move, if the statement at outerAt is the outer update of such a pair.
func (n *nesting) reclaim(statements []*ir.Expr, outerAt int) []*ir.Expr {
	result, outer := soleTarget(statements[outerAt])
	if result == nil || updateKind(outer) != ir.UpdateElement {
		return statements
	}
	args := argumentsOf(outer)
	collection, key := args[0].Variable(), args[1]
	if collection == nil || n.captured[collection] || !key.Constant && (key.Variable() == nil || n.captured[key.Variable()]) {
		return statements
	}
	innerAt, element := n.firstUpdate(statements[:outerAt], args[2].Variable(), func(v *ir.Var) bool { return n.isElement(v, collection, key, 4) })
	if element == nil || slices.ContainsFunc(statements[innerAt:outerAt], func(s *ir.Expr) bool { return writesAny(s, args[0]) || writesAny(s, key) }) {
		return statements
	}
	inner := statements[innerAt]
	taken, moved := &ir.Var{Name: element.Name, Type: element.Type}, &ir.Var{Name: collection.Name, Type: collection.Type}
	n.writes[taken], n.writes[moved] = 1, 1
	statements[innerAt], statements[outerAt] = renamed(inner, element, taken), renamed(statements[outerAt], collection, moved)
	n.stored[statements[outerAt]], n.nests = true, n.nests|collection.Type.Kinds&ownable
	if n.stored[inner] {
		n.stored[statements[innerAt]] = true
	}
	return slices.Insert(statements, innerAt,
		setAt(inner, taken, ir.Call(builtin.Reclaim, nil, ir.Get(collection), key, ir.Get(element))), setAt(inner, moved, ir.Get(collection)))
}

// renamed gives a statement whose call has v for each argument that is the variable old.
func renamed(s *ir.Expr, old, v *ir.Var) *ir.Expr {
	return ir.Statement(s, ir.WithArgs(s.Args[0].Bare(), func(arg *ir.Expr) *ir.Expr {
		if arg.Variable() == old {
			return restated(ir.Get(v), arg.Type)
		}
		return arg
	}))
}

// firstUpdate follows a value back through the updates and calls that made it, until one of them has an element of
// the collection as its argument. It gives that statement's position and the element, or nil.
func (n *nesting) firstUpdate(statements []*ir.Expr, value *ir.Var, isElement func(*ir.Var) bool) (at int, element *ir.Var) {
	for at = len(statements) - 1; at >= max(len(statements)-farthestDelay, 0) && value != nil && n.writes[value] == 1; at-- {
		result, call := soleTarget(statements[at])
		if result != value {
			continue
		}
		var given []*ir.Expr
		if call.Op == ir.OpDirect {
			given = call.Args
		} else if updateKind(call) != ir.NoUpdate {
			given = argumentsOf(call)[:1]
		}
		value = nil
		for _, arg := range given {
			if v := arg.Variable(); v != nil && v.Type.Kinds&ownable != 0 && !n.captured[v] {
				value = v
				if isElement(v) {
					return at, v
				}
			}
		}
	}
	return 0, nil
}

// isElement tells whether v seems to have been read from the collection under the key. A wrong guess is harmless,
// because rt.Reclaim checks it at run time.
func (n *nesting) isElement(v, collection *ir.Var, key *ir.Expr, budget int) bool {
	return budget > 0 && slices.ContainsFunc(n.values[v], func(value *ir.Expr) bool {
		if value.Op == ir.OpGet {
			return n.isElement(value.Var, collection, key, budget-1)
		}
		return selectsElement(value) && value.Args[0].Variable() == collection && n.looksAlike(value.Args[1], key, budget)
	})
}

// looksAlike tells whether two keys seem to be computed in the same way, looking through at most budget levels.
func (n *nesting) looksAlike(a, b *ir.Expr, budget int) bool {
	a, b = a.Bare(), b.Bare()
	if a.Op == ir.OpGet && a.Var == b.Variable() {
		return true
	}
	for _, side := range []**ir.Expr{&a, &b} {
		if v := (*side).Variable(); len(n.values[v]) == 1 {
			*side = n.values[v][0]
		}
	}
	return budget > 0 && a.Op == b.Op && a.Literal == b.Literal && a.Var == b.Var && a.Operator == b.Operator && a.Index == b.Index &&
		slices.EqualFunc(a.Args, b.Args, func(x, y *ir.Expr) bool { return n.looksAlike(x, y, budget-1) })
}
