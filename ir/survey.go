package ir

import "slices"

// position is a statement's place in the tree of blocks.
type position struct {
	statement *Expr
	// outer is the statement that has its block, or nil at the top of the function.
	outer *position
	block *Expr
	depth int
}

// Survey is what a back end has to know of an instance in statements before it translates that.
type Survey struct {
	// homes has, for each variable, the first statement that mentions it in the innermost block around all its mentions.
	homes map[*Var]*position
	order []*Var
	// bound is the variables that a signature, a loop or a handler declares.
	bound map[*Var]bool
	// Reads counts the reads of each variable.
	Reads map[*Var]int
	// Halts counts the statements that can halt to each handler.
	Halts map[*Label]int
}

// SurveyOf surveys an instance.
func SurveyOf(in *Instance) *Survey {
	s := &Survey{homes: map[*Var]*position{}, bound: map[*Var]bool{}, Reads: map[*Var]int{}, Halts: map[*Label]int{}}
	for _, param := range in.Params {
		s.bound[param] = true
	}
	s.block(in.Body, nil, 0)
	return s
}

func (s *Survey) block(block *Expr, outer *position, depth int) {
	for _, statement := range block.Args {
		at := &position{statement, outer, block, depth}
		if statement.Op.IsLoop() || statement.Op == OpTry {
			s.bound[statement.Var] = true
		} else if statement.Op == OpAssign && statement.Args[0].Op == OpLambda {
			for _, param := range statement.Args[0].Vars {
				s.bound[param] = true
			}
		}
		if statement.MayHalt() {
			s.Halts[statement.Catch]++
		}
		statement.EachRead(func(v *Var) {
			s.Reads[v]++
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

func (s *Survey) mention(v *Var, at *position) {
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

// Declarations gives the variables to declare at each statement.
func (s *Survey) Declarations() map[*Expr][]*Var {
	at := map[*Expr][]*Var{}
	for _, v := range s.order {
		at[s.homes[v].statement] = append(at[s.homes[v].statement], v)
	}
	return at
}

// Defines tells whether a statement gives their first values to the variables that are declared at it. If it does not,
// they start with their zero values.
func (e *Expr) Defines(declared []*Var) bool {
	return len(declared) > 0 && (e.Op == OpAssign || e.Op == OpEnter || e.Op == OpDeclare) && e.writesJust(declared)
}

// writesJust tells whether a statement writes these variables and no others, and reads none of them.
func (e *Expr) writesJust(vars []*Var) bool {
	written := e.Written()
	if e.Op == OpAssign {
		written = slices.DeleteFunc(slices.Clone(e.Vars), func(v *Var) bool { return v == nil })
	}
	just := slices.Equal(written, vars)
	e.EachRead(func(v *Var) { just = just && !slices.Contains(vars, v) })
	return just
}
