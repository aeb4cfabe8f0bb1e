package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// rewriter writes the statements of one instance anew, in the layouts that have been decided. A variable has its new
// type already, while the old nodes still say what is known of its values.
type rewriter struct {
	*layouts
	// at is the statement that is being rewritten, and out has the new statements of its block so far.
	at  *ir.Expr
	out []*ir.Expr
	// following is the old statements after at, until a block of it has been rewritten.
	following []*ir.Expr
	// results is the types that a return gives, and buffers the statements that are to start the Go function.
	results []*ir.Type
	buffers []*ir.Expr
	// split is those of layouts.slots that hold the value of a typed table.
	split map[*ir.Var]bool
	// inferred has the type that each typed variable had before.
	inferred map[*ir.Var]*ir.Type
}

func (l *layouts) rewrite(program *ir.Program) {
	inferred := map[*ir.Var]*ir.Type{}
	for v, w := range l.webs {
		if w != nil && w.root().held.Storage != nil {
			inferred[v], v.Type = v.Type, w.root().held
		}
	}
	for _, in := range program.Instances {
		for i, result := range l.results[in] {
			in.Results[i] = result.Type
		}
	}
	for _, in := range program.Instances {
		r := &rewriter{layouts: l, split: map[*ir.Var]bool{}, inferred: inferred}
		in.Body = r.function(in.Body, in.Results)
		propagateCopies(in)
	}
}

// function rewrites the body of an instance or of a lambda.
func (r *rewriter) function(body *ir.Expr, results []*ir.Type) *ir.Expr {
	outerResults, outerBuffers := r.results, r.buffers
	r.results, r.buffers = results, nil
	body = r.block(body)
	if len(r.buffers) > 0 {
		at := 0
		if body.Args[0].Op == ir.OpEnter {
			at = 1
		}
		body = ir.Block(slices.Insert(slices.Clone(body.Args), at, r.buffers...)...)
	}
	r.results, r.buffers = outerResults, outerBuffers
	return body
}

func (r *rewriter) block(block *ir.Expr) *ir.Expr {
	return r.nested(func() {
		for i, s := range block.Args {
			r.at, r.following = s, block.Args[i+1:]
			r.statement(s)
		}
	})
}

// nested gives what write emits, as a block.
func (r *rewriter) nested(write func()) *ir.Expr {
	at, outer := r.at, r.out
	r.out = nil
	write()
	block := ir.Block(r.out...)
	r.at, r.out = at, outer
	return block
}

func (r *rewriter) emit(s *ir.Expr) { r.out = append(r.out, s) }

func (r *rewriter) set(v *ir.Var, value *ir.Expr) { r.emit(setAt(r.at, v, value)) }

// setConverted gives a variable the result of a call, of which only the variable's type may say what is known.
// ir.Verify holds each conversion to that.
func (r *rewriter) setConverted(v *ir.Var, result *ir.Expr) {
	if t := r.inferred[v]; t != nil {
		result = known(result, t.Only(ir.Anything))
	}
	r.set(v, convert(result, v.Type))
}

func (r *rewriter) perform(call *ir.Expr) { r.emit(assignAt(r.at, nil, call)) }

func (r *rewriter) branch(condition *ir.Expr, yes, no func()) {
	if no == nil {
		no = func() {}
	}
	r.emit(ifAt(r.at, condition, r.nested(yes), r.nested(no)))
}

// temporary gives a value that can be read several times, and at any later point of the statement.
func (r *rewriter) temporary(name string, value *ir.Expr) *ir.Expr {
	if value.Constant || value.Variable() != nil {
		return value
	}
	v := &ir.Var{Name: name, Type: value.Type}
	r.set(v, value)
	return ir.Get(v)
}

func (r *rewriter) statement(s *ir.Expr) {
	switch call := s.Invocation(); {
	case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
		r.emit(withNested(s, func(body *ir.Expr) *ir.Expr { return r.function(body, []*ir.Type{ir.AnyType}) }))
	case call != nil && call.Op == ir.OpDirect:
		args := r.allAs(call.Args, typesOfVars(call.Instance.Params))
		r.receive(s.Vars, ir.Retyped(call, call.Type, args...))
	case call != nil && len(s.Vars) == 1 && r.templateKeys[s.Vars[0]] != nil && r.templateKeys[s.Vars[0]].usesNumbers():
		r.makeKey(s, r.templateKeys[s.Vars[0]])
	case call != nil:
		r.invoke(s, call)
	case s.Op == ir.OpAssign && len(s.Vars) == 1 && r.assignsSpecially(s.Vars[0], s.Args[0]):
	case s.Op == ir.OpAssign:
		r.emit(assignAt(s, s.Vars, r.allAs(s.Args, typesOfVars(s.Vars))...))
	case s.Op == ir.OpReturn:
		r.emit(ir.Statement(s, r.allAs(s.Args, r.results)...))
	case s.Op == ir.OpStore:
		r.emit(ir.Statement(s, s.Args[0], r.as(s.Args[1], s.Var.Type)))
	default:
		var args []*ir.Expr
		for _, operand := range s.Operands() {
			args = append(args, r.boxed(operand))
		}
		for _, block := range s.Blocks() {
			args = append(args, r.block(block))
		}
		r.emit(ir.Statement(s, args...))
	}
}

func typesOfVars(vars []*ir.Var) []*ir.Type {
	types := make([]*ir.Type, len(vars))
	for i, v := range vars {
		types[i] = v.Type
	}
	return types
}

func (r *rewriter) allAs(values []*ir.Expr, types []*ir.Type) []*ir.Expr {
	converted := make([]*ir.Expr, len(values))
	for i, value := range values {
		converted[i] = r.as(value, types[i])
	}
	return converted
}

// invoke rewrites a statement that calls a primitive with effects.
func (r *rewriter) invoke(s, call *ir.Expr) {
	value := r.typedForm(call)
	switch {
	case value == nil:
		r.receive(s.Vars, r.boxedForm(call))
	case len(s.Written()) > 0:
		r.setConverted(s.Vars[0], value)
	}
}

// receive emits a call, and converts those of its results that it gives in another layout than their variables have.
func (r *rewriter) receive(vars []*ir.Var, call *ir.Expr) {
	receivers := slices.Clone(vars)
	for i, v := range vars {
		if result := call.Results()[i]; v != nil && result.Storage != v.Type.Storage {
			receivers[i] = &ir.Var{Name: v.Name, Type: result}
		}
	}
	r.emit(assignAt(r.at, receivers, call))
	for i, v := range vars {
		if receivers[i] != v {
			r.setConverted(v, ir.Get(receivers[i]))
		}
	}
}

// assignsSpecially rewrites the assignment that starts a builder, or that splits a lookup, and tells whether it was one.
func (r *rewriter) assignsSpecially(v *ir.Var, value *ir.Expr) bool {
	value = value.Bare()
	switch {
	case value.Calls(builtin.NewListBuilder, builtin.NewNumberListBuilder) && v.Type.Storage != nil:
		r.startResults(v, value)
	case r.slots[v] != nil && r.searchesTable(value):
		c := r.typedCallOf(value)
		r.set(r.slots[v], c.find())
		found := c.valueAt(ir.Get(r.slots[v]))
		if v.Type.Storage == nil && found.Type.Storage == nil {
			v.Type = found.Type
		}
		// The zero value of a missing key is not converted. Its variable is boxed only if the table's values are.
		if v.Type.Storage != found.Type.Storage {
			r.emit(ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: v, Line: r.at.Line}))
			r.branch(isFound(ir.Get(r.slots[v])), func() { r.setConverted(v, found) }, nil)
		} else {
			r.set(v, found)
		}
		r.split[v] = true
	default:
		return false
	}
	return true
}

func (r *rewriter) boxed(e *ir.Expr) *ir.Expr { return r.as(e, ir.MaybeType) }

// as gives a value in the storage of a type, or as it would be without this pass if the type has none. Package
// codegen converts between the layouts of numbers and bools.
func (r *rewriter) as(e *ir.Expr, t *ir.Type) *ir.Expr {
	if bare := e.Bare(); isLiteral(bare) && (t.Storage == nil || canBuild(bare, t.Storage)) {
		return known(r.build(bare, t), e.Type)
	}
	return known(convert(r.held(e), t), e.Type)
}

// known restates what was known of a value, unless that is now typed.
func known(value *ir.Expr, t *ir.Type) *ir.Expr {
	if value.Type.Layout() == ir.Native || t.Layout() == ir.Native || value.Type.Same(t) {
		return value
	}
	return ir.Retyped(&ir.Expr{Op: ir.OpNarrow}, t, value.Bare())
}

// convert changes how a collection is held. What is boxed must not own its parts, and so is shared first if it may.
func convert(value *ir.Expr, to *ir.Type) *ir.Expr {
	from := value.Type.Storage
	if from == to.Storage {
		return value
	}
	if from != nil {
		if from.OwnsParts {
			value = shared(value)
		}
		value = ir.Call(builtin.Instance(builtin.HelperBox, nil, value.Type), nil, value)
	}
	if to.Storage != nil {
		value = ir.Call(builtin.Instance(builtin.HelperUnbox, to, to), nil, value)
	}
	return value
}

// shared gives a value in any layout as a shared one.
func shared(value *ir.Expr) *ir.Expr {
	switch s := value.Type.Storage; {
	case s != nil && s.MayBeOwned():
		return ir.Call(builtin.Instance(builtin.HelperShare, value.Type, value.Type), nil, value)
	case s == nil && value.Type.Kinds&ownable != 0:
		return known(ir.Call(builtin.Share, nil, value), value.Type)
	}
	return value
}

// helper gives the helper function of a primitive for values of a type, itself and not a call of it.
func helper(p *ir.Prim, t *ir.Type) *ir.Expr {
	return ir.Call(builtin.Instance(p, ir.OtherType, t), nil)
}

// canBuild tells whether a literal has the form of a storage, and is small enough to be written out in it.
func canBuild(literal *ir.Expr, s *ir.Storage) bool {
	const largestSpelledOut = 400
	size := 0
	literal.Walk(func(*ir.Expr) bool { size++; return size <= largestSpelledOut })
	forms := map[ir.StorageForm]form{ir.SliceForm: listForm, ir.TableForm: tableForm, ir.RecordForm: recordForm, ir.TupleForm: tupleForm}
	return (size <= largestSpelledOut || !literal.Constant) && isLiteralOf(literal, &web{form: forms[s.Form], names: s.Names, parts: make([]*web, len(s.Parts))})
}

// build makes a literal in the storage of a type, or boxed if that has none.
func (r *rewriter) build(literal *ir.Expr, t *ir.Type) *ir.Expr {
	s := t.Storage
	if s == nil && literal.Constant {
		return literal
	}
	parts := make([]*ir.Expr, len(literal.Args))
	for i, arg := range literal.Args {
		switch {
		case s != nil:
			parts[i] = r.as(arg, s.Parts[min(i, len(s.Parts)-1)])
		case literal.Op == ir.OpRecord && holdsOwner(arg):
			// A boxed record cannot own its fields.
			parts[i] = shared(r.boxed(arg))
		default:
			parts[i] = r.boxed(arg)
		}
	}
	switch {
	case s == nil:
		return ir.Retyped(literal, literal.Type, parts...)
	case s.Form != ir.TableForm:
		return ir.Call(builtin.Instance(builtin.GoCompose, t, nil), nil, parts...)
	}
	keys := make([]*ir.Expr, len(literal.Keys))
	for i, key := range literal.Keys {
		keys[i] = ir.Const(key)
	}
	return ir.Call(builtin.Instance(builtin.TableNew, t, s.Parts[0]), nil, append([]*ir.Expr{ir.Call(builtin.UniformList, nil, keys...)}, parts...)...)
}

// held gives a value in the layout that it has of itself.
func (r *rewriter) held(e *ir.Expr) *ir.Expr {
	switch bare := e.Bare(); {
	case r.literals[bare] != nil && r.literals[bare].root().held.Storage != nil:
		if t := r.literals[bare].root().held; canBuild(bare, t.Storage) {
			return r.build(bare, t)
		}
		return convert(r.build(bare, ir.MaybeType), r.literals[bare].root().held)
	case isLiteral(bare):
		return known(r.build(bare, ir.MaybeType), e.Type)
	case e.Constant:
		return e
	case e.Type.Kinds&ir.Unset != 0 && r.searchesTable(bare):
		return known(r.typedCallOf(bare).valueOrUnset(), e.Type)
	default:
		return known(r.node(bare), e.Type)
	}
}

func (r *rewriter) node(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpGet:
		if key := r.textless(e.Var); key != nil {
			return ir.Call(builtin.KeyText, nil, key.arguments()...)
		}
		return ir.Get(e.Var)
	case ir.OpLoad:
		return ir.Retyped(e, e.Var.Type, e.Args...)
	case ir.OpIs:
		return r.test(e)
	case ir.OpSlot:
		whole := r.held(e.Args[0])
		if s := whole.Type.Storage; s != nil && (s.Form == ir.RecordForm || s.Form == ir.TupleForm) {
			return fieldOf(whole, e.Index)
		}
		return ir.Retyped(e, e.Type, known(convert(whole, ir.MaybeType), e.Args[0].Type))
	case ir.OpPrim:
		if e.Calls(builtin.IsReserved) && r.textless(e.Args[0].Variable()) != nil {
			return ir.BoolConst(false)
		}
		if value := r.typedForm(e); value != nil {
			return value
		}
		return r.boxedForm(e)
	}
	args := make([]*ir.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.boxed(arg)
	}
	return ir.Retyped(e, e.Type, args...)
}

func fieldOf(whole *ir.Expr, i int) *ir.Expr {
	return ir.Call(builtin.Instance(builtin.GoField, whole.Type.Storage.Parts[i], nil), nil, whole, ir.GoIntConst(i))
}

// test rewrites a test of a value's kind. For the result of a lookup in a typed table, the slot may answer that.
func (r *rewriter) test(e *ir.Expr) *ir.Expr {
	value, slot := e.Args[0], (*ir.Expr)(nil)
	present := value.Type.Kinds &^ ir.Unset
	switch {
	case value.Type.Kinds.Within(e.Kinds) || value.Type.Kinds&e.Kinds == 0:
		return ir.BoolConst(value.Type.Kinds&e.Kinds != 0)
	case present == value.Type.Kinds || e.Kinds != ir.Unset && e.Kinds != present:
	case r.split[value.Variable()]:
		slot = ir.Get(r.slots[value.Variable()])
	case r.searchesTable(value.Bare()):
		slot = r.typedCallOf(value.Bare()).find()
	}
	switch {
	case slot == nil:
		return ir.Retyped(e, e.Type, r.boxed(value))
	case e.Kinds == ir.Unset:
		return ir.Not(isFound(slot))
	}
	return isFound(slot)
}

// boxedForm gives a call of a primitive with its arguments boxed.
func (r *rewriter) boxedForm(call *ir.Expr) *ir.Expr {
	thread := firstArgument(call)
	args := slices.Clone(call.Args[:thread])
	for i, arg := range argumentsOf(call) {
		if isLiteral(arg.Bare()) && !hasStandIn(call, i) {
			args = append(args, r.boxed(arg))
			continue
		}
		switch value := r.held(arg); {
		case value.Type.Storage == nil:
			args = append(args, value)
		case call.Calls(builtin.TakeOut) && i > 2:
		case !hasStandIn(call, i):
			args = append(args, known(convert(value, ir.MaybeType), arg.Type))
		case value.Type.Storage.Form == ir.SliceForm:
			args = append(args, ir.Call(builtin.ListOfLength, nil, lengthOf(value)))
		default:
			args = append(args, record(nil))
		}
	}
	if call.Calls(builtin.Lookup) && r.regionOf[r.at].heat > 0 {
		return withCache(ir.Retyped(call, call.Type, args...), false)
	}
	boxed := ir.Retyped(call, call.Type, args...)
	// A boxed list has no use for a pool.
	boxed.Var, boxed.Vars = nil, nil
	return boxed
}
