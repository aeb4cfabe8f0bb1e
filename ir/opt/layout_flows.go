package opt

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// flowFinder merges the webs that the statements of one instance connect, and notes their boundaries.
type flowFinder struct {
	*layouts
	statement *ir.Expr
	weight    int
}

// sink is where a value goes. If it has a web, the value joins that where it can. The rest describes a boundary.
type sink struct {
	web *web
	// walks is how much of the value the receiver goes through anyway, and onlyReads tells that it keeps none of it.
	walks     ir.Extent
	onlyReads bool
	isView    bool
	what      string
}

var (
	toUnknownCode = sink{what: "is handed to code that takes any value"}
	toOtherKinds  = "is put together with values of other kinds"
)

// forParts is the sink for the parts of a boxed literal that goes to this one.
func (s sink) forParts() sink {
	parts := sink{what: s.what, onlyReads: s.onlyReads}
	if s.walks == ir.Deep {
		parts.walks = ir.Deep
	}
	return parts
}

func (l *layouts) findFlows(in *ir.Instance) {
	l.findLookups(in)
	l.findTemplateKeys(in)
	f := &flowFinder{layouts: l}
	f.block(in.Body, l.results[in])
}

// findLookups fills slots, and gives each builder of a list that could be typed the web of that list.
func (l *layouts) findLookups(in *ir.Instance) {
	tested := map[*ir.Var]int{}
	in.Body.Visit(func(e *ir.Expr) {
		switch {
		case e.Op == ir.OpIs && (e.Kinds == ir.Unset || e.Kinds == e.Args[0].Type.Kinds&^ir.Unset) && e.Args[0].Op == ir.OpGet,
			e.Op == ir.OpNarrow && e.Type.Kinds&ir.Unset == 0:
			tested[e.Args[0].Variable()]++
		case e.Calls(builtin.TakeOut):
			for _, inUse := range e.Args[3:] {
				tested[inUse.Variable()]++
			}
		}
	})
	reads := readCounts(in.Body)
	in.Body.EachStatement(func(s *ir.Expr) {
		switch v, value := soleTarget(s); {
		case v == nil:
		case isLookup(value) && v.Type.Kinds&ir.Unset != 0 && len(l.definitions[v]) == 1 && tested[v] == reads[v]:
			l.slots[v] = &ir.Var{Name: "slot", Type: builtin.TableFindText.Result}
		case value.Calls(builtin.BuilderUniformList) && l.formOf(s.Args[0].Type) == listForm:
			builder := value.Args[0].Variable()
			l.webs[builder], l.owned[builder] = l.newWeb(s.Args[0].Type, s.Line), v.Holds == ir.Owned
		}
	})
}

func isLookup(e *ir.Expr) bool { return e.Calls(builtin.Get, builtin.Lookup, builtin.DictPeek) }

// webOf gives the web of a variable, or nil if it is sure to be held as it is.
func (f *flowFinder) webOf(v *ir.Var) *web {
	if v == nil {
		return nil
	}
	if _, known := f.webs[v]; !known {
		t := v.Type
		if f.slots[v] != nil {
			t = t.Only(ir.Anything)
		}
		f.webs[v] = nil
		if f.formOf(t) > leafForm && !f.boxedVars[v] {
			f.webs[v] = f.newWeb(t, f.statement.Line)
			if v.Named {
				f.webs[v].name = v.Name
			}
		}
	}
	return f.webs[v]
}

func (f *flowFinder) sinkOf(v *ir.Var) sink {
	if v == nil || f.boxedVars[v] {
		return sink{what: "is returned to code that takes any value"}
	}
	return sink{web: f.webOf(v), isView: v.Holds == ir.ViewOfOwned, what: toOtherKinds}
}

// block goes through the statements of a block. Results is the variables that a return assigns to, or nil in a lambda.
func (f *flowFinder) block(block *ir.Expr, results []*ir.Var) {
	for _, s := range block.Args {
		f.statement, f.weight = s, weightOf(f.regionOf[s].heat)
		switch call := s.Invocation(); {
		case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
			f.block(s.Args[0].Last(), nil)
		case call != nil && call.Op == ir.OpDirect:
			f.assign(call.Instance.Params, call.Args)
			for i, v := range s.Vars {
				if v != nil {
					f.connect(f.webOf(f.results[call.Instance][i]), call, i, f.sinkOf(v))
				}
			}
		case call != nil && (len(s.Vars) == 0 || s.Vars[0] == nil):
			f.source(call, call.Type)
		case call != nil:
			f.connect(f.source(call, s.Vars[0].Type), call, 0, f.sinkOf(s.Vars[0]))
		case s.Op == ir.OpAssign:
			f.assign(s.Vars, s.Args)
		case s.Op == ir.OpReturn && results != nil:
			f.assign(results, s.Args)
		case s.Op == ir.OpStore:
			f.flow(s.Args[1], f.sinkOf(s.Var))
		case s.Op == ir.OpDeclare:
			f.webOf(s.Var)
		default:
			for _, operand := range s.Operands() {
				f.flow(operand, toUnknownCode)
			}
		}
		for _, nested := range s.Blocks() {
			f.block(nested, results)
		}
	}
}

func (f *flowFinder) assign(targets []*ir.Var, values []*ir.Expr) {
	for i, value := range values {
		if value.Calls(builtin.NewListBuilder, builtin.NewNumberListBuilder) {
			f.flow(value.Args[0], toUnknownCode)
		} else if f.slots[targets[i]] != nil {
			f.connect(f.source(value.Bare(), value.Type.Only(ir.Anything)), value, 0, f.sinkOf(targets[i]))
		} else {
			f.flow(value, f.sinkOf(targets[i]))
		}
	}
}

// isLiteral tells whether e writes out a list, a dict or a tuple, which can be built in any layout.
func isLiteral(e *ir.Expr) bool {
	return e.Op == ir.OpRecord || e.Op == ir.OpTuple || e.Calls(builtin.UniformList)
}

// isLiteralOf tells whether e is a literal that can be built in the form of a web.
func isLiteralOf(e *ir.Expr, w *web) bool {
	switch w.form {
	case listForm:
		return e.Calls(builtin.UniformList)
	case tupleForm:
		return e.Op == ir.OpTuple && len(e.Args) == len(w.parts)
	case recordForm:
		return e.Op == ir.OpRecord && slices.EqualFunc(e.Keys, w.names, func(key ir.Literal, name string) bool { return key == ir.TextOf(name) })
	}
	return w.form == tableForm && e.Op == ir.OpRecord && !slices.ContainsFunc(e.Keys, ir.Literal.IsBig)
}

// flow records that the value of e goes to a sink.
func (f *flowFinder) flow(e *ir.Expr, to sink) {
	bare := e.Bare()
	if w := to.web; w != nil && w.root().form <= leafForm {
		// The web of an element learns its form, or its numbers, from what is put there.
		merge(w, f.newWeb(e.Type, f.statement.Line), f.statement.Line)
		if w.root().form <= leafForm {
			to.web = nil
		}
	}
	switch {
	case isLiteral(bare) && to.web != nil && isLiteralOf(bare, to.web.root()):
		f.build(bare, to.web.root())
	case isLiteral(bare) && to.web == nil && bare.Constant:
	case isLiteral(bare) && to.web == nil:
		for _, arg := range bare.Args {
			f.flow(arg, to.forParts())
		}
	default:
		f.connect(f.source(bare, e.Type), e, 0, to)
	}
}

// build records that a literal is made in a web.
func (f *flowFinder) build(literal *ir.Expr, w *web) {
	if !literal.Constant {
		f.credit(w, allocationCost/2)
	}
	for i, arg := range literal.Args {
		if w.root().form <= leafForm {
			f.flow(arg, toUnknownCode)
			continue
		}
		if w.form == tableForm {
			w.root().keys, w.root().template = w.root().keys|literal.Keys[i].Type().Kinds, noTemplate
		}
		part := w.part(min(i, len(w.root().parts)-1))
		if w.form == recordForm && holdsOwner(arg) {
			w.root().ownsParts = true
		}
		f.flow(arg, sink{web: part, what: toOtherKinds})
	}
}

// holdsOwner tells whether a value that is put in a collection may be owned, itself or in a field.
func holdsOwner(value *ir.Expr) bool {
	if record := value.Bare(); record.Op == ir.OpRecord && !record.Constant {
		return slices.ContainsFunc(record.Args, holdsOwner)
	}
	return value.Variable() != nil && value.Variable().Holds == ir.Owned
}

func (f *flowFinder) credit(w *web, gain int) {
	w = w.root()
	w.gain, w.isHot = w.gain+gain*f.weight, w.isHot || f.weight > 1
}

// connect records that a value goes to a sink. From is its web, or nil if it is sure to be boxed. The value is e, or
// one of its results if that is a call.
func (f *flowFinder) connect(from *web, e *ir.Expr, result int, to sink) {
	if from != nil && to.web != nil && from.fits(to.web) {
		merge(from, to.web, f.statement.Line)
		return
	}
	if from != nil && from.root().form > leafForm {
		b := f.boundaryAt(from, e, result)
		b.paid, b.escapes, b.what = max(b.paid, to.walks), !to.onlyReads, to.what
		f.addBoundary(b, to.isView)
	}
	if to.web != nil {
		b := f.boundaryAt(to.web, e, result)
		b.inward, b.what = true, "comes from code that gives any value"
		switch bare := e.Bare(); {
		case e.Type.Closed:
			b.paid, b.isPlainData = max(b.paid, ir.Shallow), true
		case f.oncePerItem[e.Variable()]:
			b.paid = ir.Deep
		case bare.Op == ir.OpSlot || selectsElement(bare):
			b.what = "is read from a boxed collection"
		case bare.Op == ir.OpPrim && bare.Prim.Host == nil && !bare.Calls(builtin.HelperConvert) && bare.Prim.Makes != ir.NoExtent:
			b.isPlainData = bare.Prim.Makes == ir.Deep || to.web.root().form == tableForm && !holdsCollections(e.Type.Values())
		}
		// What stands in for a missing item cannot be converted.
		f.addBoundary(b, to.isView || e.Bare().Calls(builtin.ItemOr, builtin.SharedOr) || isLookup(e.Bare()) && e.Type.Kinds&ir.Unset != 0)
	}
}

func (f *flowFinder) boundaryAt(w *web, e *ir.Expr, result int) boundary {
	b := boundary{web: w, statement: f.statement, weight: f.weight, paid: f.paidFor(f.statement, e, result)}
	if f.statement.Op == ir.OpThrow {
		b.weight = 0
		if !f.recovers {
			b.paid = ir.Deep
		}
	}
	return b
}

func (f *flowFinder) addBoundary(b boundary, forbidden bool) {
	if forbidden {
		b.web.box(f.statement.Line, "it "+b.what)
	}
	f.boundaries = append(f.boundaries, b)
}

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
		if whole := f.source(e.Args[0].Bare(), e.Args[0].Type); whole != nil && whole.root().form >= recordForm {
			f.credit(whole, 1)
			w = whole.part(e.Index)
		}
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
	return (kinds == ir.List || kinds == ir.Dict) && onlyMeasures(call, i+len(call.Args)-len(argumentsOf(call)))
}

// applies tells whether the types of a call allow its typed form.
func (f *flowFinder) applies(op *operation, call *ir.Expr, first *web, result *ir.Type) bool {
	if op.result == givesWhole && f.formOf(result) != first.root().form && !call.Calls(builtin.Share) {
		return false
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
	case op.result == givesElement && result.Kinds&ir.Unset != 0 && isLookup(call) && element != nil:
		// The lookup's result is boxed, to be told from Unset.
		f.connect(element, call, 0, sink{isView: call.Calls(builtin.DictPeek), what: toOtherKinds})
	case op.result == givesElement:
		return element
	case op.result == givesValues && whole.root().form == tableForm:
		list := f.newWeb(ir.Holding(ir.List, ir.NeverType), site)
		merge(list.part(0), element, site)
		f.credit(list, 1)
		whole.root().followers = append(whole.root().followers, list)
		f.valueLists[call] = list
		return list
	}
	return nil
}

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
