package sandbox

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/ir"
)

// Func is a function that scripts may call.
type Func struct {
	// Host is the name of its ir.Host, in which dots part the levels of a nested mount.
	Host      string
	Described *ir.HostFunc
	// Call is nil for one that stands for a built-in, or that cannot be bound.
	Call machine.HostFunc
	Doc  string
}

// Name is as a script writes it, such as shop::refund.
func (f Func) Name() string { return strings.ReplaceAll(f.Host, ".", "::") + "::" + f.Described.Name }

// Grants is all that a script can reach. It does not change once a script has been compiled against it.
type Grants struct {
	Funcs []Func

	hosts []*ir.Host
	calls map[*ir.HostFunc]machine.HostFunc
}

// Add grants a function. It returns false, and changes nothing, if the name is taken.
func (g *Grants) Add(f Func) bool {
	host := g.Host(f.Host)
	if host.Func(f.Described.Name) != nil {
		return false
	}
	if g.calls == nil {
		g.calls = map[*ir.HostFunc]machine.HostFunc{}
	}
	host.Funcs, g.Funcs, g.calls[f.Described] = append(host.Funcs, f.Described), append(g.Funcs, f), f.Call
	return true
}

// Host gives the host of that name, which it adds if there is none.
func (g *Grants) Host(name string) *ir.Host {
	at := slices.IndexFunc(g.hosts, func(h *ir.Host) bool { return h.Name == name })
	if at < 0 {
		at, g.hosts = len(g.hosts), append(g.hosts, &ir.Host{Name: name})
	}
	return g.hosts[at]
}

// hint is ir.Config.MissingHost.
func (g *Grants) hint(string) string {
	if len(g.hosts) == 0 {
		return "this script is granted no host function"
	}
	var names []string
	for _, host := range g.hosts {
		names = append(names, host.Name+"::")
	}
	slices.Sort(names)
	return "this script is granted only " + strings.Join(names, ", ")
}

// reachedBy gives the sorted names of the functions that a program can call.
func (g *Grants) reachedBy(program *ir.Program) (names []string) {
	// The lowered functions still have the closures that a run never calls, and that Go may call after it.
	reached := map[*ir.HostFunc]bool{}
	for _, fn := range program.Functions {
		fn.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpPrim && e.Prim.Host != nil {
				reached[e.Prim.Host] = true
			}
		})
	}
	for _, f := range g.Funcs {
		if reached[f.Described] || slices.Contains(program.HostFuncs, f.Described) {
			names = append(names, f.Name())
		}
	}
	slices.Sort(names)
	return names
}
