package opt

import (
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
			if f.webs[v].form == openForm && v.Holds != ir.Shared {
				f.webs[v].box(f.statement.Line, "it is changed in place")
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
