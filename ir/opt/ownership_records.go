package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// A record that is made only to be put in a collection has no other reference, so the collection may own
// it. The next record for the same key is then written over the old one, and needs no allocation.

func putsEntry(call *ir.Expr) bool {
	return call != nil && call.Calls(builtin.DictWith, builtin.ListWith)
}

// bringRecord moves the expression that makes a record into the statement that puts it in a collection, if nothing
// else reads the record.
func (n *nesting) bringRecord(statements []*ir.Expr, at int) {
	_, put := soleTarget(statements[at])
	if !putsEntry(put) {
		return
	}
	v := put.Last().Variable()
	for i := at - 1; i >= max(at-farthestUse, 0) && v != nil; i-- {
		if target, made := soleTarget(statements[i]); target == v && made.Op == ir.OpRecord && !made.Constant {
			v.Named = false
			if isMovable(v, made, n.usage) && moveToUse(v, made, statements[i+1:at+1]) {
				statements[i] = ir.Block()
			}
			return
		}
	}
}

// noteRewritten marks a statement that puts a record which it makes itself.
func (o *ownership) noteRewritten(s *ir.Expr) {
	if _, put := soleTarget(s); putsEntry(put) && put.Last().Bare().Op == ir.OpRecord && !put.Last().Constant {
		o.rewritten[s], o.nests = true, o.nests|put.Prim.Result.Kinds
	}
}

// withRecordSpelledOut gives the in-place form of such a statement's call, which takes the record's shape and
// values in place of the record.
func withRecordSpelledOut(put *ir.Expr) (*ir.Prim, *ir.Expr) {
	prim, record := builtin.SetRecord, put.Last().Bare()
	if put.Calls(builtin.DictWith) {
		prim = builtin.DictPutRecord
	}
	shape := ir.Retyped(&ir.Expr{Op: ir.OpShape, Keys: record.Keys}, ir.OtherType)
	return prim, ir.Call(prim, put.Site, slices.Concat(put.Args[:3], []*ir.Expr{shape}, record.Args)...)
}
