package codegen

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

const (
	bindRuntimePath = "github.com/rillc/rillc/runtime/rt"
	bindPath        = bindRuntimePath + "/bind"
	bindAPIPath     = "github.com/rillc/rillc/runtime/rill"
)

// Binder writes the code between scripts and Go: wrappers of host functions, conversions, and
// the making of a host's instance. A file has one Binder.
//
// Every function that it writes has the results (r T, h *rt.Halt) and a bind.Call in c, so a
// conversion can be written in line wherever it is needed. Go values are in x1, x2…, and rill
// values in v1, v2….
type Binder struct {
	file     *jen.File
	bindings []*host.Binding
	prefix   string

	wrapped    map[*ir.HostFunc]bool
	converters []bindConverter
	declared   map[string]bool
	locals     int
}

// NewBinder takes the hosts in the order of rt.Options.Hosts. What it declares starts with prefix,
// which must be what host.NameWrappers was given, if it was called.
func NewBinder(file *jen.File, bindings []*host.Binding, prefix string) *Binder {
	return &Binder{
		file: file, bindings: bindings, prefix: prefix,
		wrapped: map[*ir.HostFunc]bool{}, declared: map[string]bool{},
	}
}

// Wrap declares the wrappers of the host functions that a program uses, but for those it has already.
func (b *Binder) Wrap(program *ir.Program) {
	for index, binding := range b.bindings {
		for _, described := range binding.Host.Funcs {
			if fn := binding.Funcs[described]; fn != nil && !b.wrapped[described] && slices.Contains(program.HostFuncs, described) {
				b.wrapped[described] = true
				b.wrapper(index, described, fn)
			}
		}
	}
}

func (b *Binder) wrapper(index int, described *ir.HostFunc, fn *host.Func) {
	binding := b.bindings[index]
	title := binding.Host.Name + "::" + described.Name
	params := []jen.Code{jen.Id("t").Qual(bindRuntimePath, "Thread")}
	body := b.newBody(title)
	body.add(jen.Var().Add(bindCallParam()), bindEnter(binding.Host.Name, fn), jen.Defer().Id("c").Dot("Leave").Call(jen.Op("&").Id("h")))

	var args []jen.Code
	if fn.Context {
		args = append(args, jen.Id("c").Dot("Context").Call())
	}
	if fn.Dispatch != "" {
		args = append(args, jen.Lit(fn.Dispatch))
	}
	for i, param := range fn.Params {
		name, kinds := b.local("a"), described.Params[i].Kinds
		within := body.within("parameter " + param.Name)
		if fn.Variadic && i == len(fn.Params)-1 {
			params = append(params, jen.Id(name).Add(bindValue()))
			args = append(args, within.toGo(jen.Qual(bindPath, "Rest").Call(jen.Id(name)), param.Type).Op("..."))
			continue
		}
		params = append(params, jen.Id(name).Add(bindUnboxed(kinds)))
		args = append(args, within.argument(jen.Id(name), kinds, param.Type))
	}

	callee := b.qualify(binding.Package.Types, fn.Name)
	if binding.Receiver != nil {
		callee = jen.Id("t").Dot("Host").Call(jen.Lit(index)).Assert(b.goType(binding.Receiver)).Dot(fn.Name)
	}
	result := body.invoke(callee.Call(args...), fn.Signature)
	kinds := described.Result.Kinds
	switch {
	case fn.Result == nil:
		result = jen.True()
	case fn.Result.Form == host.Bool:
		result = jen.Bool().Call(result)
	case fn.Result.Gives() == ir.Stream:
		result = jen.Id("c").Dot("Stream").Call(body.producer(result, fn.Result))
	default:
		result = bindUnbox(body.within("result").fromGo(result, fn.Result), kinds)
	}
	b.declare(jen.Commentf("%s is %s.", described.Go, strconv.Quote(title)).Line().
		Func().Id(described.Go).Params(params...).Add(body.finish(bindUnboxed(kinds), result)))
}

func bindEnter(name string, fn *host.Func) jen.Code {
	var needs []jen.Code
	if fn.Calls() {
		needs = append(needs, jen.Qual(bindPath, "Callbacks"))
	}
	if fn.Result.Holds(host.Seq, host.FallibleSeq, host.Channel, host.Stream) {
		needs = append(needs, jen.Qual(bindPath, "Streams"))
	}
	if needs == nil {
		return jen.Id("c").Dot("Enter").Call(jen.Id("t"), jen.Lit(name))
	}
	return jen.Id("c").Dot("EnterWith").Call(jen.Id("t"), jen.Lit(name), jen.Union(needs...))
}

// argument converts a parameter whose kind the caller has checked.
func (body bindBody) argument(value *jen.Statement, kinds ir.Kinds, t *host.Type) *jen.Statement {
	switch {
	case t.Form == host.Bool, t.Form == host.Float && types.Identical(t.Go.Underlying(), types.Typ[types.Float64]):
		return body.convert(value, t)
	case t.Form == host.String:
		return body.convert(value.Dot("Text").Call(), t)
	}
	return body.toGo(bindBox(value, kinds), t)
}

// invoke makes the call, leaves on its error, and gives its result if it has one.
func (body bindBody) invoke(call *jen.Statement, s *host.Signature) *jen.Statement {
	result := body.local("x")
	switch {
	case s.Result != nil && s.Fails:
		body.add(jen.List(jen.Id(result), jen.Err()).Op(":=").Add(call))
	case s.Result != nil:
		body.add(jen.Id(result).Op(":=").Add(call))
	case s.Fails:
		body.add(jen.Err().Op(":=").Add(call))
	default:
		body.add(call)
	}
	if s.Fails {
		body.leaveOnError()
	}
	return jen.Id(result)
}

func (b *Binder) declare(declaration jen.Code) { b.file.Add(declaration).Line() }

// name gives a package-level name that is not taken.
func (b *Binder) name(base string) string {
	name := b.prefix + base
	for n := 2; b.declared[name]; n++ {
		name = b.prefix + base + strconv.Itoa(n)
	}
	b.declared[name] = true
	return name
}

func (b *Binder) local(letter string) string {
	b.locals++
	return letter + strconv.Itoa(b.locals)
}

// bindLocal matches the variables of generated functions, which must not hide a package.
var bindLocal = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([a-z]\d*|ctx|err|env|yield|config|input|options)$`)
})

func (b *Binder) qualify(pkg *types.Package, name string) *jen.Statement {
	if pkg == nil {
		return jen.Id(name)
	}
	if last := pkg.Path()[strings.LastIndexByte(pkg.Path(), '/')+1:]; bindLocal().MatchString(strings.ToLower(last)) {
		b.file.ImportAlias(pkg.Path(), pkg.Name()+"pkg")
	}
	return jen.Qual(pkg.Path(), name)
}

// goType spells a type that package host found nameable.
func (b *Binder) goType(t types.Type) *jen.Statement {
	switch t := t.(type) {
	case *types.Basic:
		return jen.Id(t.Name())
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		return b.qualify(t.Obj().Pkg(), t.Obj().Name()).TypesFunc(func(g *jen.Group) {
			for arg := range t.TypeArgs().Types() {
				g.Add(b.goType(arg))
			}
		})
	case *types.Pointer:
		return jen.Op("*").Add(b.goType(t.Elem()))
	case *types.Slice:
		return jen.Index().Add(b.goType(t.Elem()))
	case *types.Array:
		return jen.Index(jen.Lit(int(t.Len()))).Add(b.goType(t.Elem()))
	case *types.Map:
		return jen.Map(b.goType(t.Key())).Add(b.goType(t.Elem()))
	case *types.Chan:
		arrows := map[types.ChanDir]string{types.SendRecv: "chan", types.RecvOnly: "<-chan", types.SendOnly: "chan<-"}
		return jen.Op(arrows[t.Dir()]).Parens(b.goType(t.Elem()))
	case *types.Struct:
		return b.structType(t)
	case *types.Signature:
		return b.funcType(t, func(int) jen.Code { return jen.Null() })
	case *types.Interface:
		return jen.Any()
	}
	panic(fmt.Sprintf("codegen: cannot spell %s", t))
}

func (b *Binder) structType(t *types.Struct) *jen.Statement {
	return jen.StructFunc(func(g *jen.Group) {
		for i := range t.NumFields() {
			field := g.Null()
			if !t.Field(i).Embedded() {
				field.Id(t.Field(i).Name())
			}
			field.Add(b.goType(t.Field(i).Type()))
			if tag := t.Tag(i); strconv.CanBackquote(tag) && tag != "" {
				field.Id("`" + tag + "`")
			} else if tag != "" {
				field.Lit(tag)
			}
		}
	})
}

func (b *Binder) funcType(t *types.Signature, name func(param int) jen.Code) *jen.Statement {
	return jen.Func().ParamsFunc(func(g *jen.Group) {
		for i := range t.Params().Len() {
			if param := t.Params().At(i).Type(); t.Variadic() && i == t.Params().Len()-1 {
				g.Add(name(i)).Op("...").Add(b.goType(param.(*types.Slice).Elem()))
			} else {
				g.Add(name(i), b.goType(param))
			}
		}
	}).ParamsFunc(func(g *jen.Group) {
		for result := range t.Results().Variables() {
			g.Add(b.goType(result.Type()))
		}
	})
}
