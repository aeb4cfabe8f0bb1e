// Package resolve finds what the names of a script mean, and keeps that for tools.
//
// Closures bind late, so a name may mean a variable that is captured only after the closure is
// made. Scopes therefore carry times: lowering ticks a clock as it goes, and notes when each
// closure is made and when each variable is sure to have a value.
package resolve

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Scope is the variables that are captured directly in one block.
type Scope struct {
	// ID tells the scope from others, and does not depend on the code of other closures.
	ID     uint64
	Parent *Scope
	Func   *ir.Function
	Frame  *ir.Frame
	// Bindings is in the order of their first captures.
	Bindings []*Binding
	// MadeAt is when the closure was made, on the scope of its parameters; otherwise 0.
	MadeAt int
	// Branches counts the conditional expressions that lowering is inside of.
	Branches int

	names map[string]*Binding
}

// Binding is a variable of the script.
type Binding struct {
	Scope *Scope
	Value *ir.Var
	// IsSet serves readers that cannot know whether a capture has run, and Lock holds the type lock.
	IsSet, Lock *ir.Var
	// SetAt is when it became sure to have a value, or 0.
	SetAt    int
	Captures int
	// Conditional is set if its first capture may be skipped.
	Conditional bool
	Read        bool
	// Key is its name if an ir.Session keeps it, and else "".
	Key string
	// Source is what its last capture was given, if that was a whole expression.
	Source parser.Expr
	// Definition is its entry in an Info, or nil.
	Definition *Definition
}

// Candidate is a variable that a name may mean.
type Candidate struct {
	*Binding
	Certain bool
}

// Own gives the variable of a name in this very scope, or nil.
func (s *Scope) Own(name string) *Binding { return s.names[name] }

// Declare gives the variable of a name in this scope, and makes it if there is none.
func (s *Scope) Declare(name string) *Binding {
	if b := s.names[name]; b != nil {
		return b
	}
	b := &Binding{
		Scope: s, Conditional: s.Branches > 0, Value: &ir.Var{Name: VariableName(name), Named: name != "@"},
		IsSet: &ir.Var{Name: name + "_is_set", Mutable: true, Flag: true}, Lock: &ir.Var{Name: name + "_lock"},
	}
	if s.names == nil {
		s.names = map[string]*Binding{}
	}
	s.names[name], s.Bindings = b, append(s.Bindings, b)
	return b
}

// VariableName is what the compiler calls a variable or a parameter.
func VariableName(name string) string {
	switch name {
	case "$":
		return "item"
	case "@":
		return "acc"
	}
	return name
}

// Candidates lists what a name may mean at a time, innermost first, up to one that is certain.
func (s *Scope) Candidates(name string, now int) []Candidate {
	var found []Candidate
	for ; s != nil; s = s.Parent {
		if b := s.names[name]; b != nil {
			found = append(found, Candidate{b, b.SetAt != 0 && b.SetAt < now})
			if found[len(found)-1].Certain {
				break
			}
		}
		if s.MadeAt != 0 {
			now = s.MadeAt
		}
	}
	return found
}

// SourceOf follows variables that are captured only once to the expression that they hold. It
// gives nil where it cannot tell.
func (s *Scope) SourceOf(n parser.Expr) parser.Expr {
	const farthest = 8
	for range farthest {
		switch v := n.(type) {
		case *parser.Group:
			n = v.Inner
		case *parser.Variable:
			for s != nil && s.names[v.Name] == nil {
				s = s.Parent
			}
			if s == nil || s.names[v.Name].Captures != 1 {
				return nil
			}
			n = s.names[v.Name].Source
		default:
			return n
		}
	}
	return nil
}

// Visible lists the names that the scope can see.
func (s *Scope) Visible() []string {
	var names []string
	for ; s != nil; s = s.Parent {
		names = append(names, slices.Sorted(maps.Keys(s.names))...)
	}
	return names
}
