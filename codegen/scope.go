package codegen

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// scope is the names in use at a point of a Go function. No local hides another.
type scope struct {
	names map[*ir.Var]string
	taken map[string]bool
	// stack has the taken names in order, so that a block can give its own back.
	stack []string
	// next is, for each name, where to start looking for a free number.
	next map[string]int
	// hasHalt is set if the variable h has been declared.
	hasHalt bool
}

func (s *scope) fresh(name string) string {
	candidate := name
	for n := max(s.next[name], 2); s.taken[candidate]; n++ {
		candidate, s.next[name] = name+strconv.Itoa(n), n
	}
	s.taken[candidate], s.stack = true, append(s.stack, candidate)
	return candidate
}

// nested runs write in a scope of its own.
func (s *scope) nested(write func()) {
	const fewNames = 200
	mark, hasHalt := len(s.stack), s.hasHalt
	write()
	for _, name := range s.stack[mark:] {
		delete(s.taken, name)
	}
	if s.stack, s.hasHalt = s.stack[:mark], hasHalt; mark < fewNames {
		clear(s.next)
	}
}

// define names a variable for the rest of the scope.
func (f *function) define(v *ir.Var) *jen.Statement {
	f.names[v] = f.fresh(f.localName(v.Name))
	return f.variable(v)
}

func (f *function) variable(v *ir.Var) *jen.Statement {
	if v == nil {
		return jen.Id("_")
	}
	return jen.Id(f.names[v])
}
