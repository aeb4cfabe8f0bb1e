package lower

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// asClosure gives a block its parameter $.
func asClosure(n parser.Expr) *parser.Closure {
	if block, ok := n.(*parser.Block); ok {
		return &parser.Closure{Span: block.Span, Params: []parser.Param{{Span: block.Span, Name: "$"}}, Body: block}
	}
	closure, _ := n.(*parser.Closure)
	return closure
}

func requiredParams(n *parser.Closure) int {
	count := 0
	for i, param := range n.Params {
		if param.Default == nil {
			count = i + 1
		}
	}
	return count
}

func typeNamed(n parser.TypeExpr, names ...string) *parser.TypeName {
	if name, ok := n.(*parser.TypeName); ok && slices.Contains(names, name.Name) {
		return name
	}
	return nil
}

func acceptsInvalid(param parser.Param) bool {
	return typeNamed(param.Type, "result", "optional") != nil
}

// function starts a Function, whose body is lowered later with its own frame, scope and $.
func (l *lowerer) function(name string, at parser.Node, body func(fn *ir.Function) *ir.Expr) *ir.Function {
	l.tick() // keeps a moment free, just before the closure is made, for its own name
	fn := &ir.Function{Name: cmp.Or(name, l.anonymous()), Frame: l.frame, ID: l.tick(), Site: l.site(at)}
	l.functions = append(l.functions, fn)
	here := l.place
	l.later = append(l.later, func() {
		l.place = place{file: here.file, module: here.module, fn: fn, frame: here.frame, scope: here.scope, mayTry: here.mayTry}
		l.pipe = &pipe{value: unset, optional: true}
		fn.Body = l.framed(fn.Name, func() *ir.Expr {
			l.scope.MadeAt = fn.ID
			return body(fn)
		})
	})
	return fn
}

// anonymous names a closure after the function that it is written in, so that no edit elsewhere renames it.
func (l *lowerer) anonymous() string {
	if l.fn == nil || !l.fn.IsClosure {
		return "closure"
	}
	return strings.TrimSuffix(l.fn.Name, "_closure") + "_closure"
}

func newInput(fn *ir.Function, name string) *ir.Expr {
	v := &ir.Var{Name: name}
	fn.Inputs = append(fn.Inputs, v)
	return get(v)
}

// closure lowers a block or closure literal that is used as a value.
func (l *lowerer) closure(literal parser.Expr, name string, annotations *ir.Expr) *ir.Expr {
	n, fixing := l.fixTypes(asClosure(literal))
	signature := seq(append(fixing, l.signature(n))...)
	fn := l.function(name, n, func(fn *ir.Function) *ir.Expr {
		isKey := l.sortKeys[literal]
		if isKey {
			l.loop = noLoop
		}
		_, isBlock := literal.(*parser.Block)
		return l.closureBody(fn, n, l.mayTry && (isBlock || isKey))
	})
	fn.IsClosure, fn.Required, fn.Fingerprint = true, requiredParams(n), l.fingerprint(n)
	for i, param := range n.Params {
		fn.Params = append(fn.Params, param.Name)
		if acceptsInvalid(param) {
			fn.AcceptsInvalid |= 1 << i
		}
	}
	return &ir.Expr{Op: ir.OpClosure, Func: fn, Args: []*ir.Expr{signature, annotations}}
}

// fixTypes evaluates the types that read variables. Unlike the body, they bind early.
func (l *lowerer) fixTypes(n *parser.Closure) (fixed *parser.Closure, steps []*ir.Expr) {
	closure := *n
	closure.Params = slices.Clone(n.Params)
	fix := func(typ *parser.TypeExpr) {
		*typ = l.spelledOut(*typ)
		readsVariable := false
		parser.Walk(*typ, func(part parser.Node) bool {
			_, isVariable := part.(*parser.Variable)
			readsVariable = readsVariable || isVariable
			return !readsVariable
		})
		if readsVariable && typeNamed(*typ, "result", "optional", "stream") == nil {
			held := &ir.Var{Name: "type", Frame: l.frame}
			steps = append(steps, set(held, l.typeValue(*typ)))
			*typ = &lowered{(*typ).Extent(), get(held)}
		}
	}
	for i := range closure.Params {
		fix(&closure.Params[i].Type)
	}
	fix(&closure.Returns)
	return &closure, steps
}

// fingerprint hashes a closure's scope and its text, apart from the spacing outside strings.
func (l *lowerer) fingerprint(n parser.Node) uint64 {
	text := strconv.AppendUint(nil, l.scope.ID, 10)
	quoted, escaped := false, false
	for _, c := range []byte(l.file.Text[n.Extent().Start:n.Extent().End]) {
		if quoted || c >= unicode.MaxASCII || !unicode.IsSpace(rune(c)) {
			text = append(text, c)
		}
		quoted, escaped = quoted != (c == '"' && !escaped), c == '\\' && !escaped
	}
	return hash(string(text))
}

func hash(text string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(text))
	return h.Sum64()
}

func (l *lowerer) closureBody(fn *ir.Function, n *parser.Closure, mayTry bool) *ir.Expr {
	var args []*ir.Expr
	for _, param := range n.Params {
		arg := newInput(fn, resolve.VariableName(param.Name))
		if param.Default == nil {
			arg = narrow(arg, ir.AnyType)
		}
		args = append(args, arg)
	}
	if !slices.ContainsFunc(n.Params, func(p parser.Param) bool { return !isSelfContained(p.Type) || !isSelfContained(p.Default) }) {
		fn.Checks = map[*ir.Var]*ir.Expr{}
		for i, param := range n.Params {
			if typ := typeOfParam(param); typ != nil || param.Default != nil {
				fn.Checks[fn.Inputs[i]], args[i] = l.parameter(param, args[i]), narrow(args[i], shownBy(typ))
			}
		}
	}
	given := unset
	if len(n.Params) == 0 {
		given, l.features.Properties = newInput(fn, "piped"), true
	}
	// Whether $ can be a dict's own is known only once the body shows that it reads $.
	self := &ir.Var{Name: "self"}
	l.pipe = &pipe{value: get(self), optional: true, written: &fn.UsesSelf, read: &fn.ReadsPipe}
	body := l.routineBody(n, mayTry, args, fn.Checks != nil)
	if fn.UsesSelf {
		l.features.Methods, fn.Self = true, &ir.Var{Name: "closure"}
		given = l.call(builtin.Self, n, get(fn.Self), given)
	}
	return &ir.Expr{Op: ir.OpLet, Var: self, Args: []*ir.Expr{given, body}}
}

// accumulator lowers $@: the nearest inlined fold's, or what a fold passed to a closure.
func (l *lowerer) accumulator(n parser.Node) *ir.Expr {
	bound := l.candidates("@")
	var passed *ir.Expr
	if fn := l.fn; len(fn.Params) == 1 && (len(bound) == 0 || bound[0].Scope.Func != fn) {
		if len(fn.Inputs) == 1 {
			newInput(fn, "acc")
		}
		passed = get(fn.Inputs[1])
	}
	result := l.variable("@", func(bool) *ir.Expr {
		if passed == nil {
			l.warn(n, "RILL-R005", "$@ is not defined here", "only the body of fold or acc has an accumulator")
		}
		return l.throw(n, builtin.Undefined, ir.GoStringConst("@"))
	})
	if passed == nil {
		return result
	}
	return cond(is(passed, ir.Unset), result, passed)
}
