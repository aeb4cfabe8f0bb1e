package ir

// Cloner copies nodes, and gives the copies local variables and labels of their own.
type Cloner struct {
	// TypeOf, if set, gives the types of the new variables.
	TypeOf func(*Var) *Type
	// Change, if set, may change each copy before its arguments are copied.
	Change func(*Expr)
	// Keeps, if set, tells whether a *Var or a *Label belongs to the code around, and so stays the same in the copies.
	Keeps func(any) bool

	vars   map[*Var]*Var
	labels map[*Label]*Label
}

// Var gives the variable that stands for v in the copies. One in a frame stays the same.
func (c *Cloner) Var(v *Var) *Var {
	if v == nil || v.Frame != nil || c.Keeps != nil && c.Keeps(v) {
		return v
	}
	if c.vars == nil {
		c.vars = map[*Var]*Var{}
	}
	if c.vars[v] == nil {
		c.vars[v] = new(*v)
		if c.TypeOf != nil {
			c.vars[v].Type = c.TypeOf(v)
		}
	}
	return c.vars[v]
}

// Vars is Var for several.
func (c *Cloner) Vars(vars []*Var) []*Var {
	var copies []*Var
	for _, v := range vars {
		copies = append(copies, c.Var(v))
	}
	return copies
}

func (c *Cloner) label(label *Label) *Label {
	if label == nil || c.Keeps != nil && c.Keeps(label) {
		return label
	}
	if c.labels == nil {
		c.labels = map[*Label]*Label{}
	}
	if c.labels[label] == nil {
		c.labels[label] = new(*label)
	}
	return c.labels[label]
}

// Expr copies a node and all under it, but for constants.
func (c *Cloner) Expr(e *Expr) *Expr {
	if e.Constant || e == Nothing {
		return e
	}
	copied := new(*e)
	copied.Var, copied.Vars, copied.Label, copied.Catch = c.Var(e.Var), c.Vars(e.Vars), c.label(e.Label), c.label(e.Catch)
	if e.Op == OpGet && c.TypeOf != nil {
		return Narrow(Get(copied.Var), e.Type)
	}
	if c.Change != nil {
		c.Change(copied)
	}
	copied.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		copied.Args[i] = c.Expr(arg)
	}
	return copied
}
