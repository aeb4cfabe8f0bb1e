package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// role is what a statement does with the list or dict in a variable. To look only at its kind or its length does
// not count as a use, since the rt.Value itself has those and an update in place does not change it.
type role uint8

const (
	// read means that the statement reads the storage, and keeps no reference to it.
	read role = iota
	// peeked means that it gives another variable an element of the collection.
	peeked
	// reclaimed means that the variable is an element which rt.Reclaim may take back from its collection.
	reclaimed

	// copied means that it gives the value to another variable, a parameter or a result.
	copied
	// sliced means that it gives another variable a slice of the list.
	sliced
	// appended means that it gives another variable the list with more items at its end.
	appended
	// updated means that it gives another variable the collection with any other change.
	updated
	// stored means that it puts the value in a collection, which then owns it.
	stored
	// escaped means that it gives the value to something that this pass cannot follow.
	escaped
)

// handsOn tells whether something else holds the value's storage after the use.
func (r role) handsOn() bool { return r >= copied }

// roleInUpdate gives the role of the collection that each kind of update changes.
var roleInUpdate = map[ir.UpdateKind]role{ir.UpdateElement: updated, ir.UpdateOther: updated, ir.UpdateAppend: appended, ir.UpdateSlice: sliced}

// variableUse is one use of the variable v. If another variable gets the outcome, that is to, and the use is an
// edge of the graph along which values flow.
type variableUse struct {
	v    *ir.Var
	role role
	to   *ir.Var
}

// useFinder records the uses in the statements of one instance.
type useFinder struct {
	*ownership
	captured  map[*ir.Var]bool
	statement *ir.Expr
}

func (o *ownership) findUses(in *ir.Instance) {
	f := &useFinder{ownership: o, captured: usageOf(in).captured}
	results := o.results[in]
	if o.fixed[in] {
		results = nil
	}
	// A lambda may run at any time, so a parameter that it captures can be neither an owner nor a view.
	for _, param := range in.Params {
		if f.captured[param] {
			o.untracked[param] = true
		}
	}
	f.block(in.Body, results)
}

// follows tells whether the pass tracks v. A value that goes to any other variable escapes.
func (f *useFinder) follows(v *ir.Var) bool {
	return v != nil && v.Type.Kinds&ownable != 0 && !f.captured[v]
}

// block records the uses in a block. Results is the variables that a return assigns to, or nil if what is returned
// escapes.
func (f *useFinder) block(block *ir.Expr, results []*ir.Var) {
	for _, s := range block.Args {
		f.statement = s
		switch call := s.Invocation(); {
		case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
			f.block(s.Args[0].Last(), nil)
			continue
		case call != nil && call.Op == ir.OpDirect:
			f.copies(call.Instance.Params, call.Args)
			for i, v := range s.Vars {
				if result := f.results[call.Instance][i]; f.follows(v) && !f.fixed[call.Instance] {
					f.edges = append(f.edges, variableUse{result, copied, v})
				}
			}
		case call != nil && len(s.Vars) == 0:
			f.value(call, escaped, nil)
		case s.Op == ir.OpAssign:
			f.copies(s.Vars, s.Args)
		case s.Op == ir.OpReturn && results != nil:
			f.copies(results, s.Args)
		case s.Op == ir.OpEach && !f.mayOwnItems(s.Args[0]):
			f.value(s.Args[0], read, nil)
		default:
			for _, operand := range s.Operands() {
				f.value(operand, escaped, nil)
			}
		}
		for _, nested := range s.Blocks() {
			f.block(nested, results)
		}
	}
}

func (f *useFinder) copies(targets []*ir.Var, values []*ir.Expr) {
	for i, value := range values {
		if f.follows(targets[i]) {
			f.value(value, copied, targets[i])
		} else {
			f.value(value, escaped, nil)
		}
	}
}

// value records the uses in e. The value of e itself is used in the role how, and goes to the variable to, if that
// is not nil.
func (f *useFinder) value(e *ir.Expr, how role, to *ir.Var) {
	e = e.Bare()
	switch {
	case e.Constant:
	case e.Op == ir.OpGet:
		if f.follows(e.Var) {
			f.add(variableUse{e.Var, how, to})
		}
	case e.Op == ir.OpIs || e.Op == ir.OpOperator:
		for _, arg := range e.Args {
			f.measured(arg)
		}
	case e.Op == ir.OpSlot:
		f.value(e.Args[0], read, nil)
	case e.Op == ir.OpPrim:
		f.call(e, to)
	default:
		for _, arg := range e.Args {
			f.value(arg, escaped, nil)
		}
	}
}

// measured records the uses in an expression of which only the kind or the length is needed. For a variable that is
// no use at all.
func (f *useFinder) measured(e *ir.Expr) {
	if e.Variable() == nil {
		f.value(e, read, nil)
	}
}

func (f *useFinder) add(u variableUse) {
	f.uses[f.statement] = append(f.uses[f.statement], u)
	if u.to != nil {
		f.edges = append(f.edges, u)
	}
}

// call records the uses in the arguments of a primitive, from the properties in its row. An update or the read of
// an element is followed only if it is the whole of its statement, since otherwise no variable holds its result.
func (f *useFinder) call(e *ir.Expr, to *ir.Var) {
	result, top := soleTarget(f.statement)
	isWhole := result != nil && top == e && e.Prim.Host == nil
	isUpdate := isWhole && updateKind(e) != ir.NoUpdate
	if to != nil && (isUpdate && updateKind(e) != ir.UpdateSlice || e.Calls(builtin.Reclaim)) {
		f.fresh = append(f.fresh, to)
	}
	for i, arg := range argumentsOf(e) {
		switch {
		case e.Prim.Param(i).LengthOnly:
			f.measured(arg)
		case i == 0 && isUpdate:
			f.value(arg, roleInUpdate[updateKind(e)], to)
		case i == 0 && selectsElement(e) && e.Type.Kinds&ownable != 0 && (!isWhole || result.Type.Kinds&ownable != 0):
			f.element(arg, e, isWhole, to)
		case i == 2 && isUpdate && f.stored[f.statement]:
			f.value(arg, stored, nil)
		case i == 2 && e.Calls(builtin.Reclaim):
			f.value(arg, reclaimed, nil)
		case e.Prim.Param(i).ReadOnly:
			f.value(arg, read, nil)
		default:
			f.value(arg, escaped, nil)
		}
	}
}

// element records the read of an element that is itself a list or a dict. Within a larger expression, nothing can
// follow the element. If the collection may own it and the read does not mark it as shared, the whole collection
// then has to escape.
func (f *useFinder) element(collection, reader *ir.Expr, isWhole bool, to *ir.Var) {
	switch {
	case isWhole:
		f.value(collection, peeked, to)
	case reader.Prim.Selects == ir.SelectsEntry || !f.mayOwnItems(collection):
		f.value(collection, read, nil)
	default:
		f.value(collection, escaped, nil)
	}
}

// mayOwnItems tells whether the items of a list may have the owned flag.
func (f *useFinder) mayOwnItems(list *ir.Expr) bool {
	return f.nests&ir.List != 0 && list.Type.Positions().Kinds&ownable != 0
}

// selectsElement tells whether e reads an element that its list or dict may own.
func selectsElement(e *ir.Expr) bool {
	return e.Op == ir.OpPrim && (e.Prim.Selects == ir.SelectsItem || e.Prim.Selects == ir.SelectsEntry)
}
