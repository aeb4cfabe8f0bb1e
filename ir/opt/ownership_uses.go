package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// role is what a statement does with the list or dict in a variable. To look only at its kind, or at the length of
// a list, does not count as a use; see onlyMeasures.
type role uint8

const (
	// read means that the statement reads the storage, and keeps no reference to it.
	read role = iota
	// peeked means that it gives another variable an element that the collection may own.
	peeked
	// taken means that the variable is the element of a TakeOut.
	taken
	// copied means that it gives the value to another variable, a parameter or a result.
	copied
	// sliced means that it gives another variable a slice of the list.
	sliced
	// updated means that it gives another variable the collection with any other change.
	updated
	// stored means that it puts the value in a collection, which then owns it.
	stored
	// escaped means that it gives the value to something that this pass cannot follow.
	escaped
)

// handsOn tells whether something else holds the value's storage after the use.
func (r role) handsOn() bool { return r >= copied }

// variableUse is one use of the variable v. If another variable gets the outcome, that is to, and the use is an
// edge of the graph along which values flow.
type variableUse struct {
	v    *ir.Var
	role role
	to   *ir.Var
	// keepsStorage is set for an append, which may leave a shared list shared.
	keepsStorage bool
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
					f.edges = append(f.edges, variableUse{v: result, role: copied, to: v})
				}
			}
		case call != nil && len(s.Vars) == 0:
			f.value(call, escaped, nil)
		case s.Op == ir.OpAssign:
			f.copies(s.Vars, s.Args)
		case s.Op == ir.OpReturn && results != nil:
			f.copies(results, s.Args)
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
		if how == stored && e.Type.IsRecord() {
			how = escaped
		}
		if f.follows(e.Var) {
			_, top := soleTarget(f.statement)
			f.add(variableUse{e.Var, how, to, how == updated && updateKind(top) == ir.UpdateAppend})
		}
	case e.Op == ir.OpIs || e.Op == ir.OpOperator:
		for _, arg := range e.Args {
			f.measured(arg)
		}
	case e.Op == ir.OpSlot && f.ownedFields[slotName(e.Args[0].Type, e.Index)] && f.mayBeOwned(e.Type):
		// A record has no storage of its own that could be shared, so what happens to its field happens to it.
		f.value(e.Args[0], how, to)
	case e.Op == ir.OpRecord && how == stored && e.Type.IsRecord():
		for i, field := range e.Args {
			if f.ownedFields[e.Keys[i].Text] {
				f.value(field, stored, nil)
			} else {
				f.value(field, escaped, nil)
			}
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
	if to != nil && (isUpdate && updateKind(e) != ir.UpdateSlice || isWhole && e.Prim.Fresh) {
		f.fresh = append(f.fresh, to)
	}
	for i, arg := range argumentsOf(e) {
		switch {
		case onlyMeasures(e, i+firstArgument(e)):
			f.measured(arg)
		case isWhole && e.Calls(builtin.Move) && to != nil:
			f.value(arg, copied, to)
		case i == 0 && isUpdate && updateKind(e) == ir.UpdateSlice:
			f.value(arg, sliced, to)
		case i == 0 && isUpdate:
			f.value(arg, updated, to)
		case i == 0 && selectsElement(e) && arg.Type.Kinds&f.nests != 0 && (!isWhole || f.mayBeOwned(result.Type)):
			f.element(arg, e, isWhole, to)
		case i == 2 && isUpdate && isPut(e) && f.followsMove(argumentsOf(e)[0]):
			f.value(arg, stored, nil)
		case i == 2 && e.Calls(builtin.TakeOut):
			f.value(arg, taken, nil)
		case i == 0 && e.Prim.Cached != nil && f.isUnchangedInLoop(arg):
			// Sharing it costs at most one later copy, which takes no longer than this call would each time.
			f.value(arg, escaped, nil)
		case e.Prim.Param(i).ReadOnly:
			f.value(arg, read, nil)
		default:
			f.value(arg, escaped, nil)
		}
	}
}

// element records the read of an element that its collection may own. Within a larger expression, nothing can
// follow the element. If it may be a collection and the read does not share it, the whole collection has to escape.
func (f *useFinder) element(collection, reader *ir.Expr, isWhole bool, to *ir.Var) {
	switch {
	case isWhole:
		f.value(collection, peeked, to)
	case reader.Prim.Selects != ir.SelectsItem || !f.mayBeOwned(collection.Type.Positions()):
		f.value(collection, read, nil)
	default:
		f.value(collection, escaped, nil)
	}
}

// mayBeOwned tells whether an element of the type may be owned by its collection, itself or in a field.
func (o *ownership) mayBeOwned(element *ir.Type) bool {
	if element.Kinds&ownable == ir.Dict && element.Closed && len(element.Fields) > 0 {
		return slices.ContainsFunc(element.Fields, func(f ir.Field) bool { return o.ownedFields[f.Name] && o.mayBeOwned(f.Type) })
	}
	return element.Kinds&ownable != 0
}

// followsMove tells whether a collection is one that the pass `nest` has moved, or is made of that by puts. Only
// those are left owning what is put in them.
func (o *ownership) followsMove(collection *ir.Expr) bool {
	for range farthestHoist {
		definitions := o.definitions[collection.Variable()]
		if len(definitions) != 1 || definitions[0].value == nil {
			break
		}
		value := definitions[0].value.Bare()
		if !isPut(value) {
			return value.Calls(builtin.Move)
		}
		collection = argumentsOf(value)[0]
	}
	return false
}

// isUnchangedInLoop tells whether the statement is in a loop, and the value is a variable that the loop never writes.
func (f *useFinder) isUnchangedInLoop(value *ir.Expr) bool {
	loop := f.regionOf[f.statement]
	return value.Variable() != nil && loop.outer != nil &&
		!slices.ContainsFunc(f.definitions[value.Variable()], func(d definition) bool { return f.regionOf[d.statement].isIn(loop) })
}

// selectsElement tells whether e reads an element that its list or dict may own.
func selectsElement(e *ir.Expr) bool {
	return e.Op == ir.OpPrim && (e.Prim.Selects == ir.SelectsItem || e.Prim.Selects == ir.SelectsEntry) || e.Calls(builtin.Lookup)
}
