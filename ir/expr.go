package ir

import (
	"slices"
	"unicode/utf8"

	"github.com/rillc/rillc/parser"
)

// Expr is a node. Its Op says which of the other fields it uses.
type Expr struct {
	Op   Op
	Args []*Expr
	// Site is where a halt of this node is placed. With none, it is placed at the call of its function.
	Site *Site

	// Type and Effects are set once a tree is typed. Effects covers all that is underneath.
	Type    *Type
	Effects Effects
	// Constant is set for a literal, and for a value that is put together from literals.
	Constant bool

	Literal  Literal
	Operator Operator
	Kinds    Kinds
	Keys     []Literal
	Index    int
	Mode     CallMode
	Polls    bool

	Var      *Var
	Vars     []*Var
	Label    *Label
	Frame    *Frame
	Prim     *Prim
	Func     *Function
	Instance *Instance

	// Only, on a lowered OpTry or OpWithThread, reduces it to its body unless it points at true.
	// Lowering sets that once it has seen the whole program.
	Only *bool
	// Doubt, on a lowered OpIf, words the warning for a type that is sure to fail its OpIs.
	Doubt func(got *Type) (id, message, hint string)
	// Inspect words a warning about typed values, or gives an empty id.
	Inspect func(values []*Expr) (id, message, hint string)

	// Copies, on an update, says why it may have to copy its collection again and again, or is nil.
	Copies *Cause
	// Line, on a statement, is the script's statement that it is part of.
	Line *Site
	// Catch, on a statement that can halt, is the OpTry that takes the halt. With none, the function returns it.
	Catch *Label
}

// Site is a place in a script.
type Site struct {
	File *parser.File
	Span parser.Span
}

// QuotedLine gives as much of a line as a program keeps, to show where a halt happened.
func QuotedLine(file *parser.File, number int) string {
	const longest = 2000
	line := file.Line(number)
	end := min(len(line), longest)
	for end < len(line) && !utf8.RuneStart(line[end]) {
		end--
	}
	return line[:end]
}

// Label is the target of jumps, or of halts.
type Label struct{ Name string }

// Walk visits e and everything under it, parents first. It skips what is under a node for which visit gives false.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if visit(e) {
		for _, arg := range e.Args {
			arg.Walk(visit)
		}
	}
}

// Visit is Walk over all but the insides of constants, which may be large and have nothing of note.
func (e *Expr) Visit(visit func(*Expr)) {
	visit(e)
	if !e.Constant {
		for _, arg := range e.Args {
			arg.Visit(visit)
		}
	}
}

// Contains tells whether Visit would find a node that passes the test.
func (e *Expr) Contains(test func(*Expr) bool) bool {
	return test(e) || !e.Constant && slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Contains(test) })
}

// Size counts the nodes that Visit finds.
func (e *Expr) Size() int {
	size := 0
	e.Visit(func(*Expr) { size++ })
	return size
}

// Rewrite applies change to e and everything under it, parents last.
func Rewrite(e *Expr, change func(*Expr) *Expr) *Expr {
	return change(WithArgs(e, func(arg *Expr) *Expr { return Rewrite(arg, change) }))
}

// WithArgs gives a typed node with change applied to each of its arguments. A constant is given back as it is.
func WithArgs(e *Expr, change func(*Expr) *Expr) *Expr {
	if e.Constant {
		return e
	}
	var args []*Expr
	for i, arg := range e.Args {
		if changed := change(arg); changed != arg {
			if args == nil {
				args = slices.Clone(e.Args)
			}
			args[i] = changed
		}
	}
	if args == nil {
		return e
	}
	return Retyped(e, e.Type, args...)
}

// Pure tells whether evaluating a typed node can be left out or put off.
func (e *Expr) Pure() bool { return e.Effects&^(Threaded|Unstable) == 0 }

// Stable tells whether a typed node reads nothing that is written again.
func (e *Expr) Stable() bool { return e.Effects&Unstable == 0 }

// Bare is e without what is stated of it.
func (e *Expr) Bare() *Expr {
	for e.Op == OpNarrow {
		e = e.Args[0]
	}
	return e
}

// Variable gives the variable that e merely reads, or nil.
func (e *Expr) Variable() *Var {
	e = e.Bare()
	if e.Op == OpGet {
		return e.Var
	}
	return nil
}

// Calls tells whether e is a call of the Go function behind one of the primitives.
func (e *Expr) Calls(prims ...*Prim) bool {
	return e.Op == OpPrim && slices.ContainsFunc(prims, func(p *Prim) bool { return p.Go == e.Prim.Go })
}

// CallsBuiltin tells whether e is a call of the built-in function or method of that name.
func (e *Expr) CallsBuiltin(name string) bool {
	return e.Op == OpPrim && e.Prim.Host == nil && e.Prim.Builtin != nil && e.Prim.Builtin.Name == name
}

// Last is the last argument, which is the body of a node that has one.
func (e *Expr) Last() *Expr { return e.Args[len(e.Args)-1] }
