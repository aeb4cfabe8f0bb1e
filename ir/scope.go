package ir

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/parser"
)

// scope is the variables captured directly in one block.
type scope struct {
	id     int
	parent *scope
	fn     *Function
	frame  *Frame
	names  map[string]*binding
	order  []*binding
	// madeAt is when the closure was made, on the scope of its parameters; otherwise 0.
	madeAt int
	// branches counts the conditional expressions that lowering is inside of.
	branches int
}

// binding is a variable of the script.
type binding struct {
	value *Var
	isSet *Var // for readers that cannot know whether a capture has run
	lock  *Var
	scope *scope
	// setAt is when it became certain to have a value, or 0.
	setAt       int
	captures    int
	conditional bool // its first capture may be skipped
	read        bool
	source      parser.Expr // what its last capture was given, if that was a whole expression
	sourceScope *scope
	watches     []*watch        // of what each capture in a pipe was given; some are nil
	declared    parser.TypeExpr // for warnings; may be nil
}

// candidate is a variable that a name may mean.
type candidate struct {
	*binding
	certain bool
}

func (l *lowerer) tick() int {
	l.clock++
	return l.clock
}

// scoped lowers body in a new scope.
func (l *lowerer) scoped(body func() *Expr) *Expr {
	s := &scope{id: l.tick(), parent: l.scope, fn: l.fn, frame: l.frame}
	l.scope = s
	result := body()
	l.scope = s.parent
	var steps []*Expr
	for _, b := range s.order {
		if b.conditional {
			steps = append(steps, &Expr{Op: OpDeclare, Var: b.value}, set(b.isSet, constant(false)))
		}
		if b.lock.Mutable {
			steps = append(steps, set(b.lock, unset))
		}
	}
	if steps == nil {
		return result
	}
	return seq(append(steps, result)...)
}

// framed lowers a body that runs more than once, so that each run's closures get fresh variables.
func (l *lowerer) framed(name string, body func() *Expr) *Expr {
	outer := l.frame
	frame := &Frame{Name: name, Parent: outer}
	l.frame = frame
	result := l.scoped(body)
	l.frame = outer
	return &Expr{Op: OpFrame, Frame: frame, Args: []*Expr{result}}
}

// branch lowers an expression that may be skipped or left early, in the current scope.
func (l *lowerer) branch(body func() *Expr) *Expr {
	l.scope.branches++
	defer func() { l.scope.branches-- }()
	return body()
}

// candidates lists what a name may mean from a scope, innermost first, up to one that is
// certain. Closures bind late, so they may see a variable that is captured after they are made.
func (l *lowerer) candidates(from *scope, name string) []candidate {
	var found []candidate
	now := l.clock + 1
	for s := from; s != nil; s = s.parent {
		if b := s.names[name]; b != nil {
			found = append(found, candidate{b, b.setAt != 0 && b.setAt < now})
			if found[len(found)-1].certain {
				break
			}
		}
		if s.madeAt != 0 {
			now = s.madeAt
		}
	}
	return found
}

// reach gives one of a binding's Vars, moving it to a frame if another function uses it.
func (l *lowerer) reach(b *binding, v *Var) *Var {
	if b.scope.fn != l.fn {
		v.Frame = b.scope.frame
	}
	return v
}

// variable reads $name, or gives the result of missing if it has no value.
func (l *lowerer) variable(name string, missing func(known bool) *Expr) *Expr {
	found := l.candidates(l.scope, name)
	var result *Expr
	if len(found) == 0 || !found[len(found)-1].certain {
		result = missing(len(found) > 0)
	}
	for _, c := range slices.Backward(found) {
		c.read = true
		if value := get(l.reach(c.binding, c.value)); c.certain {
			result = value
		} else {
			result = cond(get(l.reach(c.binding, c.isSet)), value, result)
		}
	}
	return result
}

func (l *lowerer) declare(name string) *binding {
	s := l.scope
	if b := s.names[name]; b != nil {
		return b
	}
	b := &binding{
		value: &Var{Name: paramName(name), Written: true}, isSet: &Var{Name: name + "_is_set", Mutable: true, flag: true},
		lock: &Var{Name: name + "_lock"}, scope: s, conditional: s.branches > 0,
	}
	if s.names == nil {
		s.names = map[string]*binding{}
	}
	s.names[name], s.order = b, append(s.order, b)
	return b
}

// bind gives a parameter its value. Unlike a capture, it may hide an outer variable.
func (l *lowerer) bind(name string, value *Expr) *Expr {
	b := l.declare(name)
	b.setAt = l.tick()
	b.captures++
	b.value.Mutable = b.captures > 1
	return set(b.value, value)
}

// capture lowers `value => $name`, where value may be read any number of times.
func (l *lowerer) capture(n *parser.Capture, value *Expr) *Expr {
	steps := l.forbidShadowing(n)
	b := l.declare(n.Name)
	name := goValue(n.Name)
	if b.captures++; b.captures > 1 {
		b.value.Mutable, b.value.literal, b.lock.Mutable = true, nil, true
		old := get(l.reach(b, b.value))
		if b.setAt == 0 {
			old = cond(get(l.reach(b, b.isSet)), old, unset)
		}
		steps = append(steps, set(l.reach(b, b.lock), l.call(primRelock, n, get(b.lock), old, value, name)))
	}
	if n.Type != nil {
		b.declared = n.Type
		steps = append(steps, let("type", l.typeValue(n.Type), func(typ *Expr) *Expr {
			fit := l.unlessProven(value, n.Type, l.call(primFitCapture, n, value, typ, name), nothing)
			if b.captures > 1 {
				return fit
			}
			b.lock.Mutable = true
			return seq(fit, set(l.reach(b, b.lock), typ))
		}))
	}
	if l.scope.branches == 0 && b.setAt == 0 {
		b.setAt = l.tick()
	}
	return seq(append(steps, set(l.reach(b, b.value), value), set(l.reach(b, b.isSet), constant(true)))...)
}

// forbidShadowing halts a capture whose name an outer scope has given a value.
func (l *lowerer) forbidShadowing(n *parser.Capture) []*Expr {
	var steps []*Expr
	message := "$" + n.Name + " belongs to an outer scope, and cannot be captured again here"
	for _, outer := range l.candidates(l.scope, n.Name) {
		switch {
		case outer.scope == l.scope:
		case outer.certain:
			l.warn(n, "RILL-R001", message, "use another name; a loop carries its state in $, and fold in $@")
			steps = append(steps, l.fail(n, "RILL_R001", message))
		default:
			steps = append(steps, when(get(l.reach(outer.binding, outer.isSet)), l.fail(n, "RILL_R001", message)))
		}
	}
	return steps
}

// sourceOf follows variables that are captured only once to the expression that they hold.
func sourceOf(n parser.Expr, from *scope) parser.Expr {
	for range 8 {
		switch v := n.(type) {
		case *parser.Group:
			n = v.Inner
		case *parser.Variable:
			for from != nil && from.names[v.Name] == nil {
				from = from.parent
			}
			if from == nil || from.names[v.Name].captures != 1 {
				return nil
			}
			n, from = from.names[v.Name].source, from.names[v.Name].sourceScope
		default:
			return n
		}
	}
	return nil
}

func (l *lowerer) visibleNames() []string {
	var names []string
	for s := l.scope; s != nil; s = s.parent {
		names = append(names, slices.Sorted(maps.Keys(s.names))...)
	}
	return names
}
