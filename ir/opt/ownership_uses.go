package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// role is what a statement does with a variable. To look only at its kind or length is no use at
// all, since the rt.Value itself has those.
type role uint8

const (
	// read: it reads the storage, and keeps nothing.
	read role = iota
	// peeked: it gives another variable an entry or an item.
	peeked
	// reclaimed: it is a part that rt.Reclaim may take back from its collection.
	reclaimed

	// copied: it gives the value to another variable, a parameter or a result.
	copied
	// sliced: it gives another variable a part of the list.
	sliced
	// appended and updated: it gives another variable a changed value. Appending needs no owner to be quick.
	appended
	updated
	// stored: it leaves the value owned by a collection.
	stored
	// escaped: it gives the value to what this pass cannot follow.
	escaped
)

func (r role) handsOn() bool { return r >= copied }

// roleInUpdate gives the role of the collection that each kind of update changes.
var roleInUpdate = map[ir.UpdateKind]role{ir.UpdateElement: updated, ir.UpdateOther: updated, ir.UpdateAppend: appended, ir.UpdateSlice: sliced}

// variableUse has, in to, the variable that gets the outcome, if any.
type variableUse struct {
	v    *ir.Var
	role role
	to   *ir.Var
}

// useFinder goes through one instance.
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
	// A parameter that a lambda shares can be neither an owner nor a view.
	for _, param := range in.Params {
		if f.captured[param] {
			o.untracked[param] = true
		}
	}
	f.block(in.Body, results)
}

func (f *useFinder) follows(v *ir.Var) bool {
	return v != nil && v.Type.Kinds&ownable != 0 && !f.captured[v]
}

// block is given the variables that a return fills, or nil if it escapes.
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

// value notes the uses in e, whose own value is used in some way.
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
			f.part(arg, e, isWhole, to)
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

// part notes the reading of an entry or an item. One that has no statement of its own goes to no variable.
func (f *useFinder) part(collection, reader *ir.Expr, isWhole bool, to *ir.Var) {
	switch {
	case isWhole:
		f.value(collection, peeked, to)
	case reader.Prim.Selects == ir.SelectsEntry || !f.mayOwnItems(collection):
		f.value(collection, read, nil)
	default:
		f.value(collection, escaped, nil)
	}
}

func (f *useFinder) mayOwnItems(list *ir.Expr) bool {
	return f.nests&ir.List != 0 && list.Type.Positions().Kinds&ownable != 0
}

// selectsElement tells whether e reads an element that its list or dict may own.
func selectsElement(e *ir.Expr) bool {
	return e.Op == ir.OpPrim && (e.Prim.Selects == ir.SelectsItem || e.Prim.Selects == ir.SelectsEntry)
}
