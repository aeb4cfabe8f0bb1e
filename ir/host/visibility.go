package host

import (
	"cmp"
	"go/types"
	"slices"
	"strings"
)

// visible tells whether generated code may write the name of a field or a type.
func (d *describer) visible(object types.Object) bool {
	return object.Exported() || object.Pkg() == nil || object.Pkg().Path() == d.into
}

// importable applies the rule of internal packages. A binary is built where it can import its host.
func (d *describer) importable(pkg *types.Package) bool {
	if pkg == nil || pkg == d.home {
		return true
	}
	at := strings.LastIndex("/"+pkg.Path()+"/", "/internal/")
	return at < 0 || at > 0 && strings.HasPrefix(cmp.Or(d.into, "main")+"/", pkg.Path()[:at])
}

// nameable tells whether generated code can write the type.
func (d *describer) nameable(t types.Type) bool {
	switch t := t.(type) {
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		return d.visible(t.Obj()) && d.importable(t.Obj().Pkg()) &&
			!slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), func(arg types.Type) bool { return !d.nameable(arg) })
	case *types.Map:
		return d.nameable(t.Key()) && d.nameable(t.Elem())
	case interface{ Elem() types.Type }:
		return d.nameable(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool {
			return !d.visible(f) || !d.nameable(f.Type())
		})
	case *types.Signature:
		both := slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables())
		return !slices.ContainsFunc(both, func(v *types.Var) bool { return !d.nameable(v.Type()) })
	case *types.Interface:
		return !slices.ContainsFunc(slices.Collect(t.Methods()), func(m *types.Func) bool { return !d.visible(m) || !d.nameable(m.Type()) })
	}
	return true
}
