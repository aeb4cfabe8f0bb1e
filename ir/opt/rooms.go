package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// reuseRooms has a .split or a .match in a loop write each result over the last, if nothing but
// its own variable ever holds the result. The strings in it are values of their own, and may be kept.
func reuseRooms(in *ir.Instance) { in.Body = withRooms(in.Body) }

// withRooms takes the body of one Go function. A lambda may run at the same time as another, or
// after its maker has gone on, so each has its own rooms and sees no others.
func withRooms(body *ir.Expr) *ir.Expr {
	uses := &roomUses{kept: map[*ir.Var]bool{}, writes: map[*ir.Var]int{}, groups: map[*ir.Var][]*ir.Var{}}
	if !body.Contains(func(e *ir.Expr) bool { return roomPrim(e) != nil }) {
		return body
	}
	uses.note(body)
	var declarations []*ir.Expr
	var change func(block *ir.Expr, inLoop bool) *ir.Expr
	change = func(block *ir.Expr, inLoop bool) *ir.Expr {
		statements := slices.Clone(block.Args)
		for i, s := range statements {
			if result, call := soleTarget(s); inLoop && result != nil && roomPrim(call) != nil && uses.onlyRead(result) {
				room := &ir.Var{Name: "room", Type: builtin.BufferType}
				declarations = append(declarations, ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: room}))
				args := slices.Insert(slices.Clone(call.Args), 1, ir.Get(room))
				statements[i] = ir.Statement(s, calling(call, roomPrim(call), args...))
			} else if s.Op == ir.OpAssign {
				statements[i] = withNested(s, withRooms)
			} else {
				statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return change(inner, inLoop || s.Op.IsLoop()) })
			}
		}
		return ir.Block(statements...)
	}
	body = change(body, false)
	return ir.Block(append(declarations, body)...)
}

func roomPrim(call *ir.Expr) *ir.Prim {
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

type roomUses struct {
	// kept is the variables whose value may get another holder.
	kept   map[*ir.Var]bool
	writes map[*ir.Var]int
	// groups has the variables that take the groups of a match, which lie in its room.
	groups map[*ir.Var][]*ir.Var
}

// onlyRead tells whether v is the only holder of its value, which is dead once v's statement runs again.
func (u *roomUses) onlyRead(v *ir.Var) bool {
	return v.IsFixedLocal() && u.writes[v] == 1 && !u.kept[v] &&
		!slices.ContainsFunc(u.groups[v], func(groups *ir.Var) bool { return !u.onlyRead(groups) })
}

func (u *roomUses) note(e *ir.Expr) {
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
		u.kept[e.Var] = true
	case e.Op == ir.OpLambda:
		e.Visit(func(part *ir.Expr) { u.kept[part.Variable()] = true })
		return
	}
	read := readInPlace(e)
	for i, arg := range e.Args {
		if i != read || arg.Variable() == nil {
			u.note(arg)
		}
	}
}

// fieldRead gives the variable and the name, if e reads a field of a variable.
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

// readInPlace gives the position of an argument that a node is done with when it ends, or -1.
func readInPlace(e *ir.Expr) int {
	source, name := fieldRead(e)
	switch isField := source != nil && name != "groups"; {
	case e.Op == ir.OpIs, e.Op == ir.OpEach, e.Op == ir.OpSlot && isField:
		return 0
	case e.Op == ir.OpPrim && (isField || len(e.Prim.Params) > 0 && e.Prim.Params[0].NoEscape):
		return len(e.Args) - len(argumentsOf(e))
	}
	return -1
}
