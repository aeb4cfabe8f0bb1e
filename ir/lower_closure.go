package ir

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"unicode"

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
func (l *lowerer) function(name string, at parser.Node, body func(fn *Function) *Expr) *Function {
	l.tick() // keeps a moment free, just before the closure is made, for its own name
	fn := &Function{Name: cmp.Or(name, "closure"), Frame: l.frame, id: l.tick(), site: l.site(at)}
	l.functions = append(l.functions, fn)
	here := l.place
	l.later = append(l.later, func() {
		l.place = place{file: here.file, module: here.module, fn: fn, frame: here.frame, scope: here.scope, mayTry: here.mayTry}
		l.pipe = &pipe{value: unset, optional: true}
		fn.body = l.framed(fn.Name, func() *Expr {
			l.scope.madeAt = fn.id
			return body(fn)
		})
	})
	return fn
}

func (fn *Function) input(name string) *Expr {
	v := &Var{Name: name}
	fn.Inputs = append(fn.Inputs, v)
	return get(v)
}

// closure lowers a block or closure literal that is used as a value.
func (l *lowerer) closure(literal parser.Expr, name string, annotations *Expr) *Expr {
	n, fixing := l.fixTypes(asClosure(literal))
	signature := seq(append(fixing, l.signature(n))...)
	fn := l.function(name, n, func(fn *Function) *Expr {
		isKey := l.sortKeys[literal]
		if isKey {
			l.loop = noLoop
		}
		_, isBlock := literal.(*parser.Block)
		return l.closureBody(fn, n, l.mayTry && (isBlock || isKey))
	})
	fn.syntax, fn.isCall, fn.Required, fn.Fingerprint = n, true, requiredParams(n), l.fingerprint(n)
	for i, param := range n.Params {
		fn.Params = append(fn.Params, param.Name)
		if acceptsInvalid(param) {
			fn.AcceptsInvalid |= 1 << i
		}
	}
	return &Expr{Op: OpClosure, Func: fn, Args: []*Expr{signature, annotations}}
}

// fixTypes evaluates the types that read variables. Unlike the body, they bind early.
func (l *lowerer) fixTypes(n *parser.Closure) (fixed *parser.Closure, steps []*Expr) {
	closure := *n
	closure.Params = slices.Clone(n.Params)
	fix := func(typ *parser.TypeExpr) {
		readsVariable := false
		parser.Walk(*typ, func(part parser.Node) bool {
			_, isVariable := part.(*parser.Variable)
			readsVariable = readsVariable || isVariable
			return !readsVariable
		})
		if readsVariable && typeNamed(*typ, "result", "optional", "stream") == nil {
			held := &Var{Name: "type", Frame: l.frame}
			steps = append(steps, set(held, l.typeValue(*typ)))
			*typ = &heldType{lowered{(*typ).Extent(), get(held)}, *typ}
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
	text := strconv.AppendInt(nil, int64(l.scope.id), 10)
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

func (l *lowerer) closureBody(fn *Function, n *parser.Closure, mayTry bool) *Expr {
	var args []*Expr
	for _, param := range n.Params {
		arg := fn.input(paramName(param.Name))
		if param.Default == nil {
			arg = narrow(arg, anyType)
		}
		args = append(args, arg)
	}
	given := unset
	if len(n.Params) == 0 {
		given, l.features.properties = fn.input("piped"), true
	}
	// Whether $ can be a dict's own is known only once the body shows that it reads $.
	self := &Var{Name: "self"}
	l.pipe = &pipe{value: get(self), optional: true, written: &fn.UsesSelf, read: &fn.readsPipe}
	body := l.routineBody(n, mayTry, args)
	if fn.UsesSelf {
		l.features.methods, fn.Self = true, &Var{Name: "closure"}
		given = l.call(primSelf, n, get(fn.Self), given)
	}
	return &Expr{Op: OpLet, Var: self, Args: []*Expr{given, body}}
}

func paramName(name string) string {
	switch name {
	case "$":
		return "item"
	case "@":
		return "acc"
	}
	return name
}

// accumulator lowers $@: the nearest inlined fold's, or what a fold passed to a closure.
func (l *lowerer) accumulator(n parser.Node) *Expr {
	bound := l.candidates(l.scope, "@")
	var passed *Expr
	if fn := l.fn; len(fn.Params) == 1 && (len(bound) == 0 || bound[0].scope.fn != fn) {
		if len(fn.Inputs) == 1 {
			fn.input("acc")
		}
		passed = get(fn.Inputs[1])
	}
	result := l.variable("@", func(bool) *Expr {
		if passed == nil {
			l.warn(n, "RILL-R005", "$@ is not defined here", "only the body of fold or acc has an accumulator")
		}
		return l.throw(n, primUndefined, goValue("@"))
	})
	if passed == nil {
		return result
	}
	return cond(is(passed, Unset), result, passed)
}
