package typecheck

import (
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// hostFunction is the Code of a closure that stands for a host's function.
type hostFunction struct {
	*ir.HostFunc
	host string
}

func (c *checker) hostNamed(name string) *ir.Host {
	for _, host := range c.config.Hosts {
		if host.Name == name {
			return host
		}
	}
	return nil
}

func (c *checker) use(n *parser.Use) *ir.Schema {
	c.expr(n.Computed)
	var value *ir.Schema
	switch name := strings.Join(n.Path, "."); n.Scheme {
	case "ext":
		value = c.extension(name)
	case "module":
		value = c.module(n.Path)
	case "context":
		if kinds, ok := c.config.Context[name]; ok {
			value = &ir.Schema{Kinds: kinds, Stated: true}
		}
	}
	if _, describes := n.Type.(*parser.Signature); describes && value != nil {
		return value
	}
	return narrowed(value, c.declared(n.Type), true)
}

// extension is a host's function, or a dict of its functions or of the hosts that are mounted
// under a name. Lowering has its own words for a name that such a dict lacks.
func (c *checker) extension(name string) *ir.Schema {
	tree := tableOf(nil)
	for _, host := range c.config.Hosts {
		if rest, ok := strings.CutPrefix(name, host.Name+"."); ok {
			return c.hostClosure(hostFunction{host.Func(rest), host.Name})
		}
		if rest, ok := strings.CutPrefix(host.Name, name+"."); ok {
			next, _, _ := strings.Cut(rest, ".")
			tree.Fields = append(tree.Fields, ir.SchemaField{Name: next, Schema: c.extension(name + "." + next)})
		}
		for i := 0; host.Name == name && i < len(host.Funcs); i++ {
			fn := host.Funcs[i]
			tree.Fields = append(tree.Fields, ir.SchemaField{Name: fn.Name, Schema: c.hostClosure(hostFunction{fn, name})})
		}
	}
	return tree
}

func (c *checker) hostClosure(fn hostFunction) *ir.Schema {
	if fn.HostFunc == nil || fn.Member || fn.Unbindable != "" {
		return nil
	}
	return &ir.Schema{Kinds: ir.Closure, Params: c.paramsOf(fn), Code: fn}
}

func (c *checker) paramsOf(fn hostFunction) (params []ir.SchemaField) {
	switch {
	case fn.Schema != nil:
		return fn.Schema.Params
	case fn.Template != nil:
		return c.declaredFields(fn.Template.Params)
	}
	for i, param := range fn.Params {
		optional := param.Kinds&ir.Unset != 0 || fn.Variadic && i == len(fn.Params)-1
		params = append(params, ir.SchemaField{Name: param.Name, Optional: optional})
	}
	return params
}

func (c *checker) hostCall(n parser.Node, fn hostFunction, args []argument) *ir.Schema {
	if fn.Library != nil {
		return c.libraryCall(n, fn.Library, args)
	}
	params := c.paramsOf(fn)
	for i, arg := range args {
		if i >= len(params) && (!fn.Variadic || len(params) == 0) {
			break
		}
		param := params[min(i, len(params)-1)]
		c.demand(question{n, i + 1}, arg.from, arg.value, param.Schema, use{what: "'" + param.Name + "' of " + fn.host + "::" + fn.Name})
	}
	c.checkModelCall(n, fn, args)
	switch {
	case fn.GivesData && len(args) > 1 && is(args[1].value, ir.TypeValue):
		reply := tableOf(nil)
		reply.Fields = []ir.SchemaField{{Name: "data", Schema: args[1].value.Denotes}}
		return reply
	case fn.Schema != nil:
		return fn.Schema.Result
	}
	return nil
}

// noteNaming records whether `.name` runs a host's function although no call is written.
func (c *checker) noteNaming(n *parser.Member, value *ir.Schema, piped bool) {
	delete(c.named, n)
	if value == nil || len(value.Params) > 0 || n.Parens || piped {
		return
	}
	if fn, ok := value.Code.(hostFunction); ok {
		c.named[n] = fn
	}
}

// checkNaming warns if an expression that is captured, or asked for an annotation, runs a host's function by
// naming it. The script may well have meant the function itself.
func (c *checker) checkNaming(n parser.Expr) {
	member, isMember := n.(*parser.Member)
	if !isMember {
		return
	}
	var faults []fault
	if fn, runs := c.named[n]; runs {
		faults = append(faults, c.fault(member.NameSpan, idNamingRuns, "naming "+fn.host+"::"+fn.Name+" runs it, as it has no parameters",
			"write ."+member.Name+`() to run it, or ["`+member.Name+`"] for the function itself`))
	}
	c.judge(question{n, namingPart}, faults...)
}
