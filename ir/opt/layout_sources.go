package opt

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// This file finds the web of an expression, and records the flows into the calls within it.

// source gives the web of a value that is known to be of a type, or nil if it is sure to be boxed or is no
// collection. It records the flows within e.
func (f *flowFinder) source(e *ir.Expr, t *ir.Type) *web {
	var w *web
	switch {
	case e.Op == ir.OpGet || e.Op == ir.OpLoad:
		w = f.webOf(e.Var)
	case isLiteral(e) && f.formOf(t) > leafForm:
		w = f.newWeb(t, f.statement.Line)
		if isLiteralOf(e, w) {
			f.build(e, w)
		} else {
			f.flow(e, toUnknownCode)
			w.box(f.statement.Line, "it has a key that is too large")
		}
		// A constant is one node wherever it is used, and is built anew in whatever layout each use wants.
		if !e.Constant {
			f.literals[e] = w
		}
	case e.Op == ir.OpSlot:
		whole := f.source(e.Args[0].Bare(), e.Args[0].Type)
		if whole == nil || whole.root().form < recordForm {
			f.connect(whole, e.Args[0], 0, toUnknownCode)
			return nil
		}
		f.credit(whole, 1)
		w = whole.part(e.Index)
	case e.Op == ir.OpIs:
		tested := e.Args[0].Type
		if e.Kinds == ir.Unset || e.Kinds == tested.Kinds&^ir.Unset {
			tested = tested.Only(ir.Anything)
		}
		f.source(e.Args[0].Bare(), tested)
	case e.Op == ir.OpPrim:
		w = f.call(e, t)
	case !e.Constant:
		for _, arg := range e.Args {
			f.flow(arg, toUnknownCode)
		}
	}
	return w
}

// call records the flows into a call of a primitive, and gives the web of its result.
func (f *flowFinder) call(e *ir.Expr, result *ir.Type) *web {
	args := argumentsOf(e)
	if e.Constant || len(args) == 0 {
		return nil
	}
	var first *web
	if hasTypedForm(e) {
		t := args[0].Type
		// A constant record in which a key is looked up is a table.
		if isLookup(e) && args[0].Constant && t.IsRecord() {
			t = ir.NewType(ir.Type{Kinds: ir.Dict, Keys: ir.String, Entry: t.Values()})
		}
		first = f.source(args[0].Bare(), t)
		if first != nil {
			if op := operationFor(e, first.root().form); op != nil && f.applies(op, e, first, result) {
				f.operations[e], f.firsts[e] = op, first
				return f.operation(op, e, first, result)
			}
		}
		f.noteUntyped(e, first)
	}
	for i, arg := range args {
		param, name := e.Prim.Param(i), "`"+e.Prim.Go+"`"
		if e.Prim.Builtin != nil && e.Prim.Builtin.Name != "" {
			name = "`" + e.Prim.Builtin.Name + "`"
		}
		to := sink{walks: param.Walks, onlyReads: param.ReadOnly, isView: e.Calls(builtin.TakeOut), what: "is handed to " + name}
		if e.Prim.Effects&ir.Calls != 0 && e.Prim.Builtin == nil {
			to.what = "is handed to a closure that is picked at run time"
		}
		switch {
		case hasStandIn(e, i) || e.Calls(builtin.TakeOut) && i > 2:
			if i > 0 || !hasTypedForm(e) {
				f.source(arg.Bare(), arg.Type)
			}
		case i == 0 && hasTypedForm(e):
			f.connect(first, arg, 0, to)
		default:
			f.flow(arg, to)
		}
	}
	f.noteCopying(e)
	return nil
}

// hasStandIn tells whether the i-th argument of a call, not counting a thread, can be any list of the same length,
// or any dict. Such a one is made in constant time.
func hasStandIn(call *ir.Expr, i int) bool {
	kinds := argumentsOf(call)[i].Type.Kinds
	return (kinds == ir.List || kinds == ir.Dict) && onlyMeasures(call, i+firstArgument(call))
}

// applies tells whether the types of a call allow its typed form.
func (f *flowFinder) applies(op *operation, call *ir.Expr, first *web, result *ir.Type) bool {
	if op.result == givesWhole && f.formOf(result) != first.root().form && !call.Calls(builtin.Share) {
		return false
	}
	if op.result == givesField {
		name := argumentsOf(call)[1].Literal.Text
		return argumentsOf(call)[0].Type.Has(name) && slices.Contains(first.root().names, name)
	}
	for i, arg := range argumentsOf(call) {
		switch t := arg.Type; op.takes(i) {
		case takesWhole:
			if i > 0 && !f.newWeb(t, f.statement.Line).fits(first) {
				return false
			}
		case takesIndex:
			if t.Kinds != ir.Number {
				return false
			}
		case takesKey:
			if _, isName := arg.Text(); !isName && t.Kinds != ir.String && (t.Kinds != ir.Number || t.Numbers.Big) {
				return false
			}
		}
	}
	return op.requires == nil || op.requires(argumentsOf(call))
}

// operation records the flows of a call that has a typed form, and gives the web of its result.
func (f *flowFinder) operation(op *operation, call *ir.Expr, whole *web, result *ir.Type) *web {
	site := f.statement.Line
	// An argument may be converted into the web, which must therefore hold every value of its type. The type of a
	// result that is the whole collection includes those of the arguments.
	if op.result == givesWhole && f.formOf(result) == whole.root().form {
		merge(whole, f.newWeb(result, site), site)
	} else if !call.Calls(builtin.TakeOut) {
		f.widenToArguments(op, call, whole)
	}
	f.credit(whole, op.gain)
	if call.Calls(builtin.ListAppend, builtin.ListPush, builtin.ListConcat, builtin.ListPushAll) {
		whole.root().isAppendedTo = true
	}
	if call.Copies != nil && whole.root().form == tableForm {
		whole.box(call.Copies.Site, call.Copies.Reason+", so that an update must leave it as it is")
	} else {
		f.noteCopying(call)
	}
	if call.Calls(builtin.EndKey) {
		whole.root().template = noTemplate
	}
	element := whole.elementAt(call.Keys)
	for i, arg := range argumentsOf(call)[1:] {
		switch op.takes(i + 1) {
		case takesWhole:
			f.flow(arg, sink{web: whole, what: toOtherKinds})
		case takesElement:
			if arg.Type.Kinds == ir.Unset {
				continue
			}
			whole.root().ownsParts = whole.root().ownsParts || call.Prim.IsInPlace && op.stores && holdsOwner(arg)
			f.flow(arg, sink{web: element, isView: call.Calls(builtin.TakeOut), what: toOtherKinds})
		case takesKey:
			whole.root().keys |= cmp.Or(arg.Type.Kinds, ir.String)
			f.noteKey(whole, arg)
			f.flow(arg, toUnknownCode)
		case takesViews:
			f.source(arg.Bare(), arg.Type)
		default:
			f.flow(arg, sink{walks: call.Prim.Param(i + 1).Walks, what: toUnknownCode.what})
		}
	}
	switch {
	case op.result == givesWhole:
		return whole
	case op.result == givesField:
		return whole.part(slices.Index(whole.root().names, argumentsOf(call)[1].Literal.Text))
	case op.result == givesElement && result.Kinds&ir.Unset != 0 && isLookup(call) && element != nil:
		// The lookup's result is boxed, to be told from Unset.
		f.connect(element, call, 0, sink{isView: call.Calls(builtin.DictPeek), what: toOtherKinds})
	case op.result == givesElement:
		return element
	case op.result == givesValues && whole.root().form == tableForm:
		// The values come as a slice even where the list stays boxed, and a slice is boxed as a list of one kind.
		if values := argumentsOf(call)[0].Type.Values(); !values.Uniform() && !values.Never() {
			whole.box(site, "its values are taken as a list, and are not known to be of one kind")
		}
		list := f.newWeb(ir.Holding(ir.List, ir.NeverType), site)
		merge(list.part(0), element, site)
		f.credit(list, 1)
		whole.root().followers = append(whole.root().followers, list)
		f.valueLists[call] = list
		return list
	}
	return nil
}

// widenToArguments has the web of a collection hold the numbers of the values that a call compares with it.
func (f *flowFinder) widenToArguments(op *operation, call *ir.Expr, whole *web) {
	for i, arg := range argumentsOf(call)[1:] {
		var target *web
		switch op.takes(i + 1) {
		case takesWhole:
			target = whole
		case takesElement:
			target = whole.elementAt(call.Keys)
		}
		if target != nil && arg.Type.Kinds != ir.Unset {
			merge(target, f.newWeb(arg.Type, f.statement.Line), f.statement.Line)
		}
	}
}

// elementAt gives the web of a collection's elements, or of a field of those at a path. It gives nil if that is
// sure to be boxed, or the web is no list or table.
func (w *web) elementAt(path []ir.Literal) *web {
	if w.root().form != listForm && w.root().form != tableForm {
		return nil
	}
	element := w.part(0)
	for _, key := range path {
		at := slices.Index(element.names, key.Text)
		if at < 0 {
			return nil
		}
		element = element.part(at)
	}
	return element
}
