package codegen

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// position is a statement's place in the tree of blocks.
type position struct {
	statement *ir.Expr
	// outer is the statement that has its block, or nil at the top of the function.
	outer *position
	block *ir.Expr
	depth int
}

// survey is what has to be known of a function before it is written.
type survey struct {
	// homes has, for each variable, the first statement that mentions it in the innermost block around all its mentions.
	homes map[*ir.Var]*position
	order []*ir.Var
	// bound is the variables that a signature, a loop or a handler declares.
	bound map[*ir.Var]bool
	reads map[*ir.Var]int
	// halts counts the statements that can halt to each handler.
	halts map[*ir.Label]int
}

func surveyOf(in *ir.Instance) *survey {
	s := &survey{homes: map[*ir.Var]*position{}, bound: map[*ir.Var]bool{}, reads: map[*ir.Var]int{}, halts: map[*ir.Label]int{}}
	for _, param := range in.Params {
		s.bound[param] = true
	}
	s.block(in.Body, nil, 0)
	return s
}

func (s *survey) block(block *ir.Expr, outer *position, depth int) {
	for _, statement := range block.Args {
		at := &position{statement, outer, block, depth}
		if statement.Op.IsLoop() || statement.Op == ir.OpTry {
			s.bound[statement.Var] = true
		} else if statement.Op == ir.OpAssign && statement.Args[0].Op == ir.OpLambda {
			for _, param := range statement.Args[0].Vars {
				s.bound[param] = true
			}
		}
		if statement.MayHalt() {
			s.halts[statement.Catch]++
		}
		statement.EachRead(func(v *ir.Var) {
			s.reads[v]++
			s.mention(v, at)
		})
		for _, v := range statement.Written() {
			s.mention(v, at)
		}
		for _, nested := range statement.Nested() {
			s.block(nested, at, depth+1)
		}
	}
}

func (s *survey) mention(v *ir.Var, at *position) {
	home := s.homes[v]
	if s.bound[v] {
		return
	} else if home == nil {
		home, s.order = at, append(s.order, v)
	}
	for home.block != at.block || home.outer != at.outer {
		if home.depth >= at.depth {
			home = home.outer
		} else {
			at = at.outer
		}
	}
	s.homes[v] = home
}

// declarations gives the variables to declare at each statement.
func (s *survey) declarations() map[*ir.Expr][]*ir.Var {
	at := map[*ir.Expr][]*ir.Var{}
	for _, v := range s.order {
		at[s.homes[v].statement] = append(at[s.homes[v].statement], v)
	}
	return at
}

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
