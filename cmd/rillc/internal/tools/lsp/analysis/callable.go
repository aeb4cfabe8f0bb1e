package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// Callable is a built-in, a host function or a closure, as a reader needs it.
type Callable struct {
	Name string
	// Params are written as `name: type`.
	Params []string
	Result string
	// Doc is Markdown.
	Doc string

	// takes is what its first parameter does, and required how many must be given.
	takes    ir.Kinds
	required int
	// These are set for a function of a Go host.
	binding *host.Binding
	goFunc  *host.Func
}

// String gives name(a: number, b?: string): bool.
func (c *Callable) String() string {
	text := c.Name + "(" + strings.Join(c.Params, ", ") + ")"
	if strings.HasPrefix(c.Name, ".") && len(c.Params) == 0 {
		text = c.Name
	}
	if c.Result != "" {
		text += ": " + c.Result
	}
	return text
}

// callee describes what a call or a member names, or gives nil.
func (v *View) callee(n parser.Node) *Callable {
	switch n := n.(type) {
	case *parser.Call:
		return v.function(n.Name)
	case *parser.Invoke:
		return v.callee(n.Callee)
	case *parser.Member:
		receiver := v.origin(written{v.tree, n.Receiver})
		if found := v.value("."+n.Name, v.origin(field(receiver, n.Name))); found != nil {
			if entry, ok := entryOf(receiver.node, n.Name); ok {
				found.Doc = cmp.Or(v.docOf(receiver.with(entry.Key).site()), v.docOfValue(receiver.with(entry.Value)))
			}
			return found
		}
		return method(n.Name, v.receiverType(n))
	case *parser.Variable:
		found := v.value("$"+n.Name, v.origin(written{v.tree, n}))
		if found != nil {
			found.Doc = cmp.Or(found.Doc, v.docOfValue(written{v.tree, n}))
		}
		return found
	case *parser.Use:
		return v.value("", written{v.tree, n})
	}
	return nil
}

func (v *View) docOfValue(value written) string {
	if annotated, ok := value.node.(*parser.Annotated); ok {
		return description(annotated.Annotations)
	}
	if s := v.symbolAt(value.site()); s != nil {
		return v.docOf(s.captures[0])
	}
	return ""
}

func (v *View) receiverType(n *parser.Member) *ir.Type {
	return cmp.Or(v.info.Types[resolve.ReceiverOf(v.site(n.NameSpan))], ir.AnyType)
}

// value describes a closure, or a host function that is used as one.
func (v *View) value(name string, at written) *Callable {
	switch n := at.node.(type) {
	case *parser.Use:
		if last := len(n.Path) - 1; n.Scheme == "ext" && last > 0 {
			return v.hostFunction(strings.Join(n.Path[:last], "."), n.Path[last])
		}
	case *parser.Block:
		return &Callable{Name: name, Params: []string{"$"}, takes: ir.Anything}
	case *parser.Closure:
		return v.closure(name, at.script, n)
	}
	return nil
}

func (v *View) closure(name string, script *parser.Script, n *parser.Closure) *Callable {
	source := func(part parser.Node) string {
		return strings.Join(strings.Fields(textOf(written{script, part}.site())), " ")
	}
	c := &Callable{Name: name, takes: ir.Anything}
	for _, param := range n.Params {
		text := param.Name
		if param.Type != nil {
			text += ": " + source(param.Type)
		} else if t := v.info.Types[written{script, param}.site()]; t != nil && isInformative(t) {
			text += ": " + typeText(t)
		}
		if param.Default != nil {
			text += " = " + source(param.Default)
		} else {
			c.required++
		}
		c.Params = append(c.Params, text)
	}
	if n.Returns != nil {
		c.Result = source(n.Returns)
	}
	return c
}

func isInformative(t *ir.Type) bool { return !ir.Valid.Within(t.Kinds) && t.Kinds&ir.Valid != 0 }

// function describes `name` or `host::name`.
func (v *View) function(name string) *Callable {
	if at := strings.LastIndex(name, "::"); at >= 0 {
		if found := v.hostFunction(strings.ReplaceAll(name[:at], "::", "."), name[at+len("::"):]); found != nil {
			return found
		}
	}
	a := articleOn(name, 0)
	if row := builtin.Function(name); row != nil {
		return fromRow(name, row, a.text)
	}
	if !slices.Contains(lower.FunctionNames(), name) {
		return nil
	}
	c := &Callable{Name: name, Params: a.params(), Doc: a.text, takes: ir.Anything}
	if len(c.Params) > 0 && c.Params[0] == "source" {
		c.takes = ir.Iterable
	}
	return c
}

// method describes the built-in method that a receiver of this type has, or gives nil.
func method(name string, receiver *ir.Type) *Callable {
	for _, row := range builtin.Methods(name) {
		if row.On&receiver.Kinds != 0 {
			return fromRow("."+name, row, articleOn("."+name, row.On&receiver.Kinds).text)
		}
	}
	return nil
}

func fromRow(name string, row *ir.Builtin, doc string) *Callable {
	c := &Callable{Name: name, Result: kindsText(row.Result.Kinds), Doc: doc}
	if row.Result.Items != 0 {
		c.Result += "(" + kindsText(row.Result.Items) + ")"
	}
	for i, param := range row.Params {
		separator := "?: "
		if param.Kinds&ir.Unset == 0 {
			separator, c.required = ": ", i+1
		}
		c.Params = append(c.Params, param.Name+separator+kindsText(param.Kinds))
	}
	if len(row.Params) > 0 {
		c.takes = row.Params[0].Kinds
	}
	return c
}

func kindsText(kinds ir.Kinds) string {
	return strings.ReplaceAll((kinds & ir.Anything).String(), " or ", "|")
}

func (v *View) hostNamed(name string) *ir.Host {
	if at := slices.IndexFunc(v.hosts, func(h *ir.Host) bool { return h.Name == name }); at >= 0 {
		return v.hosts[at]
	}
	return nil
}

func (v *View) hostFunction(hostName, name string) *Callable {
	fn := v.hostNamed(hostName).Func(name)
	if fn == nil {
		return nil
	}
	full := strings.ReplaceAll(hostName, ".", "::") + "::" + name
	if fn.Unbindable != "" {
		return &Callable{Name: full, Doc: "This cannot be called from rill: " + fn.Unbindable}
	}
	c := fromRow(full, &fn.Builtin, articleOn(full, 0).text)
	if at := slices.IndexFunc(v.bindings, func(b *host.Binding) bool { return b.Funcs[fn] != nil }); at >= 0 {
		c.describeGo(v.mounts[at], v.bindings[at], fn)
	}
	return c
}

func (c *Callable) describeGo(mount project.Mount, binding *host.Binding, fn *ir.HostFunc) {
	c.binding, c.goFunc = binding, binding.Funcs[fn]
	described := signature.Of(mount, fn.Name, c.goFunc)
	c.Params, c.Result, c.Doc = nil, described.Returns, cmp.Or(described.Description, signature.Doc(binding, c.goFunc))
	for _, param := range described.Params {
		c.Params = append(c.Params, param.String())
	}
}
