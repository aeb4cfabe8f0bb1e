package host

import (
	"go/types"
	"slices"

	"github.com/rillc/rillc/ir"
)

// describeFuncs completes each ir.HostFunc. That waits for all hosts, because one may take back
// what another gives. So may a method of the script, for a named type.
func describeFuncs(bindings []*Binding, named []*Named) {
	c := crossings{seen: map[direction]map[*Type]bool{toGo: {}, fromGo: {}}, taken: map[string]bool{}}
	for _, binding := range bindings {
		for _, fn := range binding.Funcs {
			c.signature(fn.Signature, toGo)
		}
	}
	for _, n := range named {
		c.note(n.Type, fromGo)
		c.note(n.Type.ToGo, toGo)
	}
	for t := range c.seen[fromGo] {
		t.Remembered = c.mustRemember(t)
	}
	schemas := newSchemas()
	for _, binding := range bindings {
		for described, fn := range binding.Funcs {
			*described = *fn.hostFunc(described.Name)
			if fn.Constant {
				described.Effects = ir.Threaded | ir.Halts
			}
			described.Member, described.Schema = fn.Member, schemas.signature(fn.Signature, toGo)
			described.GivesData = binding.spec.builtIn && fn.Name == "Generate"
		}
	}
}

// crossings is the types that go each way between a script and its hosts.
type crossings struct {
	seen map[direction]map[*Type]bool
	// taken has the full names of those that go to Go, as each package is loaded with types of its own.
	taken          map[string]bool
	takesInterface bool
}

func fullName(t types.Type) string { return types.TypeString(types.Unalias(t), nil) }

func (c *crossings) signature(s *Signature, arguments direction) {
	for _, param := range s.Params {
		c.note(param.Type, arguments)
	}
	c.note(s.Result, !arguments)
}

func (c *crossings) note(t *Type, way direction) {
	t.walk(c.seen[way], func(t *Type) {
		if way == toGo {
			c.taken[fullName(t.Go)] = true
			c.takesInterface = c.takesInterface || t.Form == Handle && types.IsInterface(t.Go)
		}
		if t.Form == Callback {
			c.signature(t.Signature, fromGo)
		}
	})
}

// mustRemember tells whether Go could tell a value that it gave from one that is made again from
// its rill form. The others are spared the cost, and their dicts have types that the optimiser knows.
func (c *crossings) mustRemember(t *Type) bool {
	implements := c.takesInterface && types.NewMethodSet(t.Go).Len() > 0
	switch t.Form {
	case Text:
		return !t.Parses && c.taken[fullName(t.Go)]
	case Pointer:
		return t.Elem.Form == Struct && (t.Elem.Private || implements || c.taken[fullName(t.Elem.Go)])
	case Struct:
		return t.Private || implements || c.taken[fullName(t.Go)] && !t.showsAll()
	}
	return false
}

// showsAll tells whether a value can be made again from its rill form. A time loses its zone, an
// `any` its type, a slice whether it was nil, and so on.
func (t *Type) showsAll() bool {
	if t.Form == Struct {
		return !t.Private && !slices.ContainsFunc(t.Fields, func(f Field) bool { return f.behindPointer() || !f.Type.showsAll() })
	}
	return slices.Contains([]Form{Float, Integer, Bool, String, Value}, t.Form)
}
