package codegen

import (
	"fmt"
	"go/types"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

const (
	bindPath    = rtPath + "/bind"
	bindAPIPath = "github.com/rillc/rillc/runtime/rill"
)

// Binder writes the code between scripts and Go: wrappers of host functions, conversions, and
// the making of a host's instance. A file has one Binder.
//
// A conversion from Go is one expression, and one to Go is a call of a bind.Converter. Both are
// put together from the generic functions of package bind. Go values are in x, x2…, and rill
// values in v, v2….
type Binder struct {
	// Hooked makes the wrappers call their hosts through the run's rt.Hook.
	Hooked bool
	// asks makes the wrappers obey rill.WithApproval. Hooked ones need nothing for that.
	asks bool
	// unlinked is Binary.Unlinked.
	unlinked bool

	file     *jen.File
	bindings []*host.Binding
	prefix   string

	wrapped  map[*ir.HostFunc]bool
	helpers  map[string]string
	declared map[string]bool
}

// NewBinder takes the hosts in the order of rt.Options.Hosts. What it declares starts with prefix,
// which must be what host.NameWrappers was given, if it was called.
func NewBinder(file *jen.File, bindings []*host.Binding, prefix string) *Binder {
	return &Binder{
		file: file, bindings: bindings, prefix: prefix,
		wrapped: map[*ir.HostFunc]bool{}, helpers: map[string]string{}, declared: map[string]bool{},
	}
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

// bindLocal matches the variables of generated functions, which must not hide a package.
var bindLocal = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([a-z]\d*|ctx|err|env|found|args|config|input|options)$`)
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
		if t.Kind() == types.UnsafePointer {
			return jen.Qual("unsafe", "Pointer")
		}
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
		return b.funcType(t, unnamed)
	case *types.Interface:
		return b.interfaceType(t)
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

func (b *Binder) interfaceType(t *types.Interface) *jen.Statement {
	if t.Empty() {
		return jen.Any()
	}
	return jen.InterfaceFunc(func(g *jen.Group) {
		for method := range t.Methods() {
			g.Id(method.Name()).Add(b.signature(method.Signature(), unnamed))
		}
	})
}

func unnamed(int) jen.Code { return jen.Null() }

func (b *Binder) funcType(t *types.Signature, name func(param int) jen.Code) *jen.Statement {
	return jen.Func().Add(b.signature(t, name))
}

func (b *Binder) signature(t *types.Signature, name func(param int) jen.Code) *jen.Statement {
	return jen.ParamsFunc(func(g *jen.Group) {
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
