package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// mostRepeatedNodes bounds the code that one test may be replaced by.
const mostRepeatedNodes = 150

// threadJumps is the pass `threading`, which does jump threading. Where each way out of a statement gives a variable
// a value, and the next statement tests the kind of that, each way goes straight to the arm for its own value. So a
// guard with a fallback makes no invalid value, and its result stays unboxed. For
//
//	range(0, 3) -> fold(list[1], |i| { guard { put($@, $i, 0) } ?? $@ })
//
// it turns
//
//	try caught <halt>
//	  value = ListWith(t, acc, i, 0)
//	catch
//	  value = Caught(halt, ByGuard, site 1)
//	if !(value is invalid)
//	  acc = value
//
// into
//
//	try caught <halt>
//	  value = ListWith(t, acc, i, 0)
//	  acc = value
//	catch
//	  if !Takes(halt)
//
// That is safe because each statement names its own handler, and so may be moved into a try. It also shows the pass
// `ownership` that the old list is dead where the put has succeeded.
func threadJumps(in *ir.Instance) {
	changed := false
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i := 1; i < len(statements); i++ {
			if threaded := threadInto(statements[i-1], statements[i]); threaded != nil {
				statements[i-1], statements[i], changed = ir.Block(), threaded, true
			}
		}
		return statements
	})
	if changed {
		structureJumps(in)
		propagateCopies(in)
	}
}

// threader moves one test to the ends of the statement before it.
type threader struct {
	test *ir.Expr
	// v is the variable that is tested, for kinds. Arms has what follows if it is of those, and if it is not.
	v     *ir.Var
	kinds ir.Kinds
	arms  [2]*ir.Expr
	// labels is those whose jumps lead to the test.
	labels []*ir.Label
	// added counts the nodes that have been repeated, and failed is set if some way out does not decide the test.
	added  int
	failed bool
}

// threadInto gives s with the arms of test at its ends, or nil.
func threadInto(s, test *ir.Expr) *ir.Expr {
	if test.Op != ir.OpIf || s.Op != ir.OpIf && s.Op != ir.OpTry && s.Op != ir.OpLabel || !isRepeatable(test) {
		return nil
	}
	condition, arms := test.Args[0], [2]*ir.Expr{test.Args[1], test.Args[2]}
	if condition.Operator == "!" {
		condition, arms[0], arms[1] = condition.Args[0], arms[1], arms[0]
	}
	if condition.Op != ir.OpIs || condition.Args[0].Variable() == nil {
		return nil
	}
	t := &threader{test: test, v: condition.Args[0].Variable(), kinds: condition.Kinds, arms: arms}
	if threaded := t.block(ir.Block(s), true); !t.failed && t.added <= mostRepeatedNodes {
		return threaded
	}
	return nil
}

// block rewrites the ways from a block to the test. Ends tells whether its end is one.
func (t *threader) block(block *ir.Expr, ends bool) *ir.Expr {
	statements := slices.Clone(block.Args)
	last := len(statements) - 1
	var exit []*ir.Expr
	if last >= 0 && statements[last].Op == ir.OpJump && slices.Contains(t.labels, statements[last].Label) {
		statements, exit, last, ends = statements[:last], statements[last:], last-1, true
	} else if block.Type.Never() {
		ends = false
	}
	for i, s := range statements {
		isExit := ends && i == last
		switch {
		case isExit && s.Op == ir.OpAssign:
			statements[i] = t.decided(s)
		case isExit && s.Op != ir.OpIf && s.Op != ir.OpTry && s.Op != ir.OpLabel:
			t.failed = true
		case s.Op != ir.OpAssign:
			if isExit && s.Op == ir.OpLabel {
				t.labels = append(t.labels, s.Label)
			}
			statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return t.block(inner, isExit) })
		}
	}
	t.failed = t.failed || ends && last < 0
	return ir.Block(slices.Concat(statements, exit)...)
}

// decided gives the assignment that ends a way out, followed by the arm that its value leads to. The arm reads the
// value from a variable of its own type.
func (t *threader) decided(s *ir.Expr) *ir.Expr {
	v, _ := soleTarget(s)
	value := s.Args[0]
	known := ir.Meet(t.v.Type, value.Type)
	isDecided := known.Kinds.Within(t.kinds) || known.Kinds&t.kinds == 0
	if v != t.v || !isDecided || known.Never() || !value.Pure() && known.Layout() != value.Type.Layout() {
		t.failed = true
		return s
	}
	arm := t.arms[0]
	if known.Kinds&t.kinds == 0 {
		arm = t.arms[1]
	}
	t.added += arm.Size()
	own := &ir.Var{Name: v.Name, Type: known}
	if value.Pure() {
		own.Type = value.Type
	}
	arm = followedBy(ir.Block(), arm.Args)
	if !writesAny(arm, ir.Get(v)) {
		arm = ir.Block(rewriteBlocks(arm, func(statements []*ir.Expr) []*ir.Expr {
			for i, inner := range statements {
				statements[i] = withRenamed(inner, v, own)
			}
			return statements
		}))
	}
	return ir.Block(setAt(s, own, value), setAt(s, v, ir.Get(own)), arm)
}
