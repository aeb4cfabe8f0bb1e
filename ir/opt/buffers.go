package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// reuseBuffers is the pass `buffers`. It has a .split or a .match in a loop write each result over the one before,
// so that a script which takes lines apart does not allocate for each line. For the script
//
//	range(0, 3) -> seq({ "a,{$}".split(",")[1] })
//
// it turns
//
//	count <item> 0, 3, 1
//	  value = Split(t, receiver, ",")
//	  Add(results, AtIndex(value, 1))
//
// into
//
//	declare <buffer>
//	count <item> 0, 3, 1
//	  value = Split(t, buffer, receiver, ",")
//	  Add(results, AtIndex(value, 1))
//
// That is safe if the result does not escape, which means that only its own variable ever holds it. The statement
// that overwrites the buffer then overwrites the only reference to it too. The strings in the result are values of
// their own, and may be kept.
func reuseBuffers(in *ir.Instance) { in.Body = withBuffers(in.Body) }

// withBuffers rewrites the body of one Go function. A lambda may run at the same time as another, or after the
// function that made it has gone on. So each lambda declares buffers of its own, and is given no value that is in
// another's.
func withBuffers(body *ir.Expr) *ir.Expr {
	uses := &escapeAnalysis{escapes: map[*ir.Var]bool{}, writes: map[*ir.Var]int{}, groups: map[*ir.Var][]*ir.Var{}}
	if !body.Contains(func(e *ir.Expr) bool { return bufferedForm(e) != nil }) {
		return body
	}
	uses.note(body)
	var declarations []*ir.Expr
	var change func(block *ir.Expr, inLoop bool) *ir.Expr
	change = func(block *ir.Expr, inLoop bool) *ir.Expr {
		statements := slices.Clone(block.Args)
		for i, s := range statements {
			if result, call := soleTarget(s); inLoop && result != nil && bufferedForm(call) != nil && uses.isSoleHolder(result) {
				buffer := &ir.Var{Name: "buffer", Type: builtin.BufferType}
				declarations = append(declarations, ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: buffer}))
				args := slices.Insert(slices.Clone(call.Args), 1, ir.Get(buffer))
				statements[i] = ir.Statement(s, calling(call, bufferedForm(call), args...))
			} else if s.Op == ir.OpAssign {
				statements[i] = withNested(s, withBuffers)
			} else {
				statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return change(inner, inLoop || s.Op.IsLoop()) })
			}
		}
		return ir.Block(statements...)
	}
	body = change(body, false)
	return ir.Block(append(declarations, body)...)
}

// bufferedForm gives the primitive that does what a call does but writes to a buffer, or nil if there is none.
func bufferedForm(call *ir.Expr) *ir.Prim {
	switch {
	case call.CallsBuiltin("split"):
		return builtin.BufferSplit
	case call.CallsBuiltin("match"):
		return builtin.BufferMatch
	case call.Calls(builtin.MatchWithoutGroups):
		return builtin.BufferMatchWithoutGroups
	}
	return nil
}

// escapeAnalysis finds the variables of one Go function whose values nothing else can come to hold.
type escapeAnalysis struct {
	// escapes is the variables whose value may get another holder.
	escapes map[*ir.Var]bool
	writes  map[*ir.Var]int
	// groups has, for the variable of a match, the variables that its field groups is read into. That list is in the
	// match's buffer, so it must not escape either.
	groups map[*ir.Var][]*ir.Var
}

// isSoleHolder tells whether v is written by one statement only, and neither its value nor the groups in that
// escape.
func (u *escapeAnalysis) isSoleHolder(v *ir.Var) bool {
	return v.IsFixedLocal() && u.writes[v] == 1 && !u.escapes[v] &&
		!slices.ContainsFunc(u.groups[v], func(groups *ir.Var) bool { return !u.isSoleHolder(groups) })
}

// note records the writes and the escapes in e. Every read of a variable is an escape, unless it is known to be
// harmless.
func (u *escapeAnalysis) note(e *ir.Expr) {
	for _, v := range e.Written() {
		u.writes[v]++
	}
	if target, call := soleTarget(e); target != nil {
		if source, name := fieldRead(call); source != nil && name == "groups" {
			u.groups[source] = append(u.groups[source], target)
			return
		}
	}
	switch {
	case e.Constant:
		return
	case e.Op == ir.OpGet:
		u.escapes[e.Var] = true
	case e.Op == ir.OpLambda:
		e.Visit(func(part *ir.Expr) { u.escapes[part.Variable()] = true })
		return
	}
	read := nonEscapingArgument(e)
	for i, arg := range e.Args {
		if i != read || arg.Variable() == nil {
			u.note(arg)
		}
	}
}

// fieldRead gives the variable and the field's name if e reads a field of a variable by a constant name, and
// otherwise nil.
func fieldRead(e *ir.Expr) (*ir.Var, string) {
	switch {
	case e.Op == ir.OpSlot && e.Args[0].Type.Kinds == ir.Dict:
		return e.Args[0].Variable(), e.Args[0].Type.Fields[e.Index].Name
	case e.Op == ir.OpPrim && e.Prim.Selects == ir.SelectsField:
		if name, ok := argumentsOf(e)[1].Text(); ok {
			return argumentsOf(e)[0].Variable(), name
		}
	}
	return nil, ""
}

// nonEscapingArgument gives the position of the argument that e uses without letting it escape, or -1 if there is
// none.
func nonEscapingArgument(e *ir.Expr) int {
	source, name := fieldRead(e)
	switch isField := source != nil && name != "groups"; {
	case e.Op == ir.OpIs, e.Op == ir.OpSlot && isField:
		return 0
	case e.Op == ir.OpPrim && (isField || len(e.Prim.Params) > 0 && e.Prim.Params[0].NoEscape):
		return firstArgument(e)
	}
	return -1
}
