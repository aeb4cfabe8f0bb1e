package lower

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// module is a script that another one uses. It is run at each use.
type module struct {
	fn   *ir.Function
	name string
	uses []*module
}

func (l *lowerer) use(n *parser.Use) *ir.Expr {
	value := l.resource(n)
	if _, describes := n.Type.(*parser.Signature); n.Type == nil || describes {
		return value
	}
	return l.assertType(n, value, n.Type)
}

func (l *lowerer) resource(n *parser.Use) *ir.Expr {
	name := strings.Join(n.Path, ".")
	switch {
	case n.Computed != nil:
		return l.computedUse(n)
	case n.Scheme == "ext":
		return l.extension(n)
	case n.Scheme == "module":
		return l.useModule(n)
	case n.Scheme == "context":
		kinds, ok := l.config.Context[name]
		if !ok {
			return l.reject(n, "RILL-X030", "there is no context value `"+name+"`", didYouMean("", name,
				slices.Sorted(maps.Keys(l.config.Context)), "declare it under `context` in rill-config.json"))
		}
		return narrow(l.call(builtin.ContextValue, n, ir.GoStringConst(name)), ir.OfKinds(kinds))
	}
	return l.foresee(n, "RILL_R054", "there is no scheme `"+n.Scheme+"`", "the schemes are ext, module and context")
}

// computedUse lowers `use<$id>`. Only hosts and context values can be found at run time, since
// a module is compiled in by name.
func (l *lowerer) computedUse(n *parser.Use) *ir.Expr {
	return let("id", l.expect(n, l.expr(n.Computed), ir.String, "RILL_R057", "what use<> is given"), func(id *ir.Expr) *ir.Expr {
		all := map[ir.Literal]*ir.Expr{}
		for _, host := range l.config.Hosts {
			all[ir.TextOf("ext:"+host.Name)] = l.hostDict(n, host)
		}
		for key := range l.config.Context {
			all[ir.TextOf("context:"+key)] = l.call(builtin.ContextValue, n, ir.GoStringConst(key))
		}
		return l.call(builtin.Resolve, n, record(all), id)
	})
}

func (l *lowerer) useModule(n *parser.Use) *ir.Expr {
	name := strings.Join(n.Path, ".")
	if l.config.Module == nil {
		return l.reject(n, "RILL-X030", "there is no module `"+name+"`", "list it under `modules` in rill-config.json, and build the folder")
	}
	script, diagnostics, err := l.config.Module(n.Path)
	l.diagnostics = append(l.diagnostics, diagnostics...)
	if err != nil {
		return l.reject(n, "RILL-X030", err.Error(), "check `modules` in rill-config.json")
	}
	m := l.modules[script]
	if m == nil {
		refusal := oversizedSyntax(script)
		l.diagnostics, diagnostics = append(l.diagnostics, refusal...), append(diagnostics, refusal...)
		m = &module{name: name}
		l.modules[script] = m
		l.within(func(p *place) { *p = place{file: script.File, module: m, frame: l.top} }, func() *ir.Expr {
			m.fn = l.function(n.Path[len(n.Path)-1], script, func(*ir.Function) *ir.Expr {
				if parser.HasErrors(diagnostics) {
					return l.placeholder(n)
				}
				return l.topLevel(script, func() *ir.Expr { return l.statements(script.Statements) })
			})
			return nil
		})
	}
	if cycle := m.pathTo(l.module, map[*module]bool{}); cycle != nil {
		return l.reject(n, "RILL-R055", "modules use each other: "+strings.Join(append(cycle, name), " → "),
			"move what they share into a module of its own")
	}
	l.module.uses = append(l.module.uses, m)
	return &ir.Expr{Op: ir.OpDirect, Func: m.fn, Site: l.site(n)}
}

func (m *module) pathTo(goal *module, seen map[*module]bool) []string {
	if m == goal {
		return []string{m.name}
	}
	if !seen[m] {
		seen[m] = true
		for _, next := range m.uses {
			if path := next.pathTo(goal, seen); path != nil {
				return append([]string{m.name}, path...)
			}
		}
	}
	return nil
}
