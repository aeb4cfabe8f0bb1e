package lower

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

func (l *lowerer) hostNamed(name string) *ir.Host {
	for _, host := range l.config.Hosts {
		if host.Name == name {
			return host
		}
	}
	return nil
}

func (l *lowerer) isFunctionName(name string) bool {
	return builtin.Function(name) != nil || strings.Contains(name, "::")
}

func (l *lowerer) missingHost(at parser.Node, name string) *ir.Expr {
	var names []string
	for _, host := range l.config.Hosts {
		names = append(names, host.Name)
	}
	hint := ""
	if l.config.MissingHost != nil {
		hint = l.config.MissingHost(name)
	}
	hint = didYouMean("", name, names, cmp.Or(hint, "bind a Go package with --host "+name+"=./package"))
	return l.reject(at, "RILL-X030", "the host `"+name+"` is not bound", hint)
}

// hostFunction finds a function that can be called, or gives the expression that stands for the error.
func (l *lowerer) hostFunction(at parser.Node, hostName, name string) (*ir.HostFunc, *ir.Expr) {
	host := l.hostNamed(hostName)
	fn := host.Func(name)
	switch {
	case host == nil && namesIn(hostName) != nil:
		return nil, l.notInNamespace(at, hostName, name)
	case host == nil && foreignModules[hostName] && rt.HintForName(name) != "":
		return nil, l.reject(at, "RILL-X030", "the host `"+hostName+"` is not bound", rt.HintForName(name))
	case host == nil:
		return nil, l.missingHost(at, hostName)
	case fn == nil:
		var names []string
		for _, other := range host.Funcs {
			names = append(names, other.Name)
		}
		hint := "it has: " + strings.Join(names, ", ")
		if len(names) == 0 {
			hint = "it exports none; a Go function is exported if its name starts with a capital"
		}
		return nil, l.reject(at, "RILL-X030", "the host `"+hostName+"` has no function `"+name+"`", didYouMean(hostName+"::", name, names, hint))
	case fn.Unbindable != "":
		return nil, l.reject(at, "RILL-X030", hostName+"::"+name+" cannot be called from rill: "+fn.Unbindable,
			cmp.Or(fn.Remedy, "wrap it in a Go function whose types rill has"))
	}
	return fn, nil
}

// hostCall lowers `host::name(args)`.
func (l *lowerer) hostCall(at parser.Node, host, name string, args []parser.Expr, piped bool) *ir.Expr {
	if path := strings.Split(host+"::"+name, "::"); len(path) > 2 {
		if callee := l.inMember(at, path); callee != nil {
			return l.invoke(&parser.Invoke{Span: at.Extent(), Callee: &lowered{at.Extent(), callee}, Args: args}, piped)
		}
	}
	fn, failure := l.hostFunction(at, strings.ReplaceAll(host, "::", "."), name)
	if fn == nil {
		return seq(seq(l.spreadOperands(args)...), failure)
	}
	return l.functionCall(at, &fn.Builtin, fn, args, piped)
}

// hostValueCall calls a host function through a variable. As with a closure, the piped value is
// passed only if there are no other arguments, or too few.
func (l *lowerer) hostValueCall(at parser.Node, host, name string, args []parser.Expr, piped bool) *ir.Expr {
	if fn := l.hostNamed(host).Func(name); fn != nil && len(args) > 0 {
		piped = piped && len(args) < required(&fn.Builtin, fn)
	}
	return l.hostCall(at, host, name, args, piped)
}

// hostPath gives the path of the use<ext:…> that n is known to stand for, or nil.
func (l *lowerer) hostPath(n parser.Expr) []string {
	switch n := n.(type) {
	case *heldCallee:
		return l.hostPath(n.written)
	case *parser.Member:
		if path := l.hostPath(n.Receiver); path != nil && !n.Parens {
			return append(slices.Clip(path), n.Name)
		}
		return nil
	}
	if use, ok := l.scope.SourceOf(n).(*parser.Use); ok && use.Scheme == "ext" {
		l.noteUses(n) // a direct call does not read the variable
		return use.Path
	}
	return nil
}

// hostCallee gives the host function that n is known to name, if any.
func (l *lowerer) hostCallee(n parser.Expr) (host, name string) { return l.hostAt(l.hostPath(n)) }

// hostMethod gives the host function that `$host.name(…)` is known to call, if any.
func (l *lowerer) hostMethod(n *parser.Member) (host, name string) {
	if !n.Parens {
		return "", ""
	}
	return l.hostAt(append(slices.Clip(l.hostPath(n.Receiver)), n.Name))
}

// isHostCall tells whether n is known to be a call of a host function.
func (l *lowerer) isHostCall(n parser.Expr) bool {
	name := ""
	switch n := n.(type) {
	case *parser.Member:
		_, name = l.hostMethod(n)
	case *parser.Call:
		return n.Parens && l.builtinNamed(n.Name) == nil && strings.Contains(n.Name, "::")
	}
	return name != ""
}

func (l *lowerer) hostAt(path []string) (host, name string) {
	if len(path) < 2 {
		return "", ""
	}
	host, name = strings.Join(path[:len(path)-1], "."), path[len(path)-1]
	if l.hostNamed(host) == nil || l.hostNamed(host).Func(name) == nil && len(builtin.Methods(name)) > 0 {
		return "", ""
	}
	return host, name
}

// extension lowers use<ext:…> to a function, or a dict of functions and of the hosts mounted under it.
func (l *lowerer) extension(n *parser.Use) *ir.Expr {
	name := strings.Join(n.Path, ".")
	if value := l.hostTree(n, name); value != nil {
		return value
	}
	if value := l.inMember(n, n.Path); value != nil {
		return value
	}
	if len(n.Path) == 1 {
		return l.missingHost(n, name)
	}
	fn, failure := l.hostFunction(n, strings.Join(n.Path[:len(n.Path)-1], "."), n.Path[len(n.Path)-1])
	if fn == nil {
		return failure
	}
	return l.hostClosure(n, fn)
}

// hasRemoteFunctions tells whether a host has closures that run only when they are called, as MCP's do.
func (l *lowerer) hasRemoteFunctions() bool {
	return slices.ContainsFunc(l.config.Hosts, func(host *ir.Host) bool {
		return slices.ContainsFunc(host.Funcs, func(fn *ir.HostFunc) bool { return fn.Member })
	})
}

// inMember lowers a path to a host's dict of closures, or into one. It gives nil for any other.
func (l *lowerer) inMember(at parser.Node, path []string) *ir.Expr {
	for i := 1; i < len(path); i++ {
		if fn := l.hostNamed(strings.Join(path[:i], ".")).Func(path[i]); fn != nil && fn.Member {
			value := l.checkedCall(at, &fn.Builtin, fn, nil)
			for _, name := range path[i+1:] {
				value = l.call(builtin.Field, at, l.access(at, value), ir.GoStringConst(name))
			}
			return value
		}
	}
	return nil
}

func (l *lowerer) hostTree(at parser.Node, name string) *ir.Expr {
	if host := l.hostNamed(name); host != nil {
		return l.hostDict(at, host)
	}
	members := map[ir.Literal]*ir.Expr{}
	for _, host := range l.config.Hosts {
		if rest, ok := strings.CutPrefix(host.Name, name+"."); ok {
			next, _, _ := strings.Cut(rest, ".")
			members[ir.TextOf(next)] = l.hostTree(at, name+"."+next)
		}
	}
	if len(members) == 0 {
		return nil
	}
	return record(members)
}

func (l *lowerer) hostDict(at parser.Node, host *ir.Host) *ir.Expr {
	members := map[ir.Literal]*ir.Expr{}
	for _, fn := range host.Funcs {
		if fn.Unbindable == "" {
			members[ir.TextOf(fn.Name)] = l.hostClosure(at, fn)
		}
	}
	return record(members)
}

// hostClosure wraps a host function as a value.
func (l *lowerer) hostClosure(at parser.Node, host *ir.HostFunc) *ir.Expr {
	row, params := &host.Builtin, fixedParams(&host.Builtin, host)
	fn := l.function(host.Name, at, func(fn *ir.Function) *ir.Expr {
		if host.Variadic {
			return l.spreadInto(at, row, host, []*ir.Expr{l.call(builtin.Arguments, at, newInput(fn, "first"), newInput(fn, "second"), newInput(fn, "rest"))})
		}
		var args []*ir.Expr
		for _, param := range params {
			args = append(args, l.argument(at, row, nil, param, newInput(fn, param.Name)))
		}
		if len(params) == 0 {
			newInput(fn, "piped")
		}
		return l.checkedCall(at, row, host, args)
	})
	fn.Required, fn.Variadic, fn.Fingerprint = required(row, host), host.Variadic, hash(row.Go)
	fn.IsHost = true
	signature := &parser.Signature{Span: at.Extent(), Returns: typeOfKinds(at, host.Result.Kinds)}
	for i, param := range params {
		fn.Params = append(fn.Params, param.Name)
		if param.Kinds&ir.Invalid != 0 {
			fn.AcceptsInvalid |= 1 << i
		}
		signature.Params = append(signature.Params, parser.Param{Span: at.Extent(), Name: param.Name, Type: typeOfKinds(at, param.Kinds)})
	}
	if host.Template != nil {
		return &ir.Expr{Op: ir.OpClosure, Func: fn, Args: l.templateTraits(at, host.Template)}
	}
	return &ir.Expr{Op: ir.OpClosure, Func: fn, Args: []*ir.Expr{l.typeValue(signature), unset}}
}

func typeOfKinds(at parser.Node, kinds ir.Kinds) parser.TypeExpr {
	name := "any"
	// No type can be written for a handle, which also stands in for a Go func.
	kinds &= ir.Valid
	if kinds == ir.Closure|ir.Handle {
		name = ir.Closure.String()
	} else if kinds.Single() && kinds != ir.Handle {
		name = kinds.String()
	}
	return &parser.TypeName{Span: at.Extent(), Name: name}
}
