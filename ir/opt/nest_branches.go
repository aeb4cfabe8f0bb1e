package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// withPutsInBranches moves a put into the arms of the `if` that chooses its value, where an arm both reads and
// updates the element. A script writes that to treat a missing key apart. The pass `nest` needs the read, the
// update and the put in one block.
func (n *nesting) withPutsInBranches(block *ir.Expr) *ir.Expr {
	const mostRepeated = 3
	statements := slices.Clone(block.Args)
	for at := 0; at < len(statements); at++ {
		_, put := soleTarget(statements[at])
		if put == nil || !isPut(put) {
			continue
		}
		for i := at - 1; i >= max(at-mostRepeated, 0) && isRepeatable(statements[i+1]); i-- {
			if s := statements[i]; s.Op == ir.OpIf && writesAny(s, put.Last()) && n.updatesElement(s, argumentsOf(put)[1]) {
				following := statements[i+1 : at+1]
				statements[i] = ir.Statement(s, s.Args[0], followedBy(s.Args[1], following), followedBy(s.Args[2], following))
				statements, at = slices.Delete(statements, i+1, at+1), i
				break
			}
		}
	}
	for i, s := range statements {
		statements[i] = withNested(s, n.withPutsInBranches)
	}
	return ir.Block(statements...)
}

// updatesElement tells whether a statement has both a read under the key and an update or a call.
func (n *nesting) updatesElement(s, key *ir.Expr) bool {
	return s.Contains(func(e *ir.Expr) bool { return selectsElement(e) && n.looksAlike(e.Args[1], key, 4) }) &&
		s.Contains(func(e *ir.Expr) bool { return updateKind(e) != ir.NoUpdate || e.Op == ir.OpDirect })
}
