package typecheck

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// variable is a name, $ or $@.
type variable struct {
	value *ir.Schema
	// typed is set if the script wrote its type, which is then in declared.
	typed    bool
	declared *ir.Schema
}

type scope struct {
	parent *scope
	names  map[string]*variable
	// body is the syntax whose captures go here, and captures counts them once that is asked.
	body     parser.Node
	captures map[string]int
	// late is set on the parameters of a closure that may run at any time after it was made.
	late bool
}

// scoped visits a body in a scope of its own.
func (c *checker) scoped(body parser.Node, visit func() *ir.Schema) *ir.Schema {
	c.scope = &scope{parent: c.scope, body: body}
	defer func(outer *scope) { c.scope = outer }(c.scope.parent)
	return visit()
}

func (s *scope) bind(name string, v *variable) {
	if s.names == nil {
		s.names = map[string]*variable{}
	}
	s.names[name] = v
}

// lookUp gives a variable that knows nothing for a name that is not there, or that a closure may
// see with another value.
func (c *checker) lookUp(name string) *variable {
	if name == "$" {
		return c.pipe
	}
	late := false
	for s := c.scope; s != nil; s = s.parent {
		if v := s.names[name]; v != nil {
			if late && s.capturesOf(name) > 1 {
				return &variable{value: v.declared}
			}
			return v
		}
		late = late || s.late
	}
	return &variable{}
}

func (s *scope) capturesOf(name string) int {
	if s.captures == nil {
		s.captures = map[string]int{}
		parser.Walk(s.body, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Capture:
				s.captures[n.Name]++
			case *parser.Block, *parser.Closure:
				return n == s.body
			}
			return true
		})
	}
	return s.captures[name]
}

// capture binds `=> $name`, to which the syntax from gave the value.
func (c *checker) capture(n *parser.Capture, from parser.Node, value *ir.Schema) *ir.Schema {
	v, old := &variable{value: value}, c.scope.names[n.Name]
	switch {
	case n.Type != nil:
		v.typed, v.declared = true, c.declared(n.Type)
	case old != nil:
		v.typed, v.declared = old.typed, old.declared
	}
	if v.typed {
		c.demand(question{n, 0}, from, value, v.declared, use{what: "$" + n.Name, refines: true, probes: true})
		v.value = narrowed(value, v.declared, true)
	}
	value = v.value
	if old != nil && c.branched {
		v.value = join(old.value, value)
	}
	c.scope.bind(n.Name, v)
	return value
}

// forget drops what is known of the variable that a test of a type looks at, since the code that
// follows may be meant for other values than this pass has. One with a written type always has that.
func (c *checker) forget(n parser.Expr) {
	if root, ok := rootOf(n).(*parser.Variable); ok {
		if v := c.lookUp(root.Name); !v.typed {
			v.value = nil
		}
	}
}

// rootOf gives what a chain of accesses and calls starts at.
func rootOf(n parser.Expr) parser.Expr {
	for {
		switch part := n.(type) {
		case *parser.Member:
			n = part.Receiver
		case *parser.Index:
			n = part.Receiver
		case *parser.Computed:
			n = part.Receiver
		case *parser.Alternatives:
			n = part.Receiver
		case *parser.Reflect:
			n = part.Receiver
		case *parser.Invoke:
			n = part.Callee
		default:
			return n
		}
	}
}

func startsAtPipe(n parser.Expr) bool {
	v, ok := rootOf(n).(*parser.Variable)
	return ok && v.Name == "$"
}
