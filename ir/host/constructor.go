package host

import (
	"fmt"
	"go/types"
)

// Constructor is the NewType function, from which a binary gets its instance.
type Constructor struct {
	Name string
	// Context is set if it takes a context.Context first.
	Context bool
	// Config is the parameter that takes a mount's config, or nil.
	Config *Type
	// RawConfig is set if Config is a []byte, which takes the JSON as it is.
	RawConfig bool
	// ByValue is set if it gives the type itself where the receiver is a pointer to it.
	ByValue bool
	// Fails is set if it gives an error too.
	Fails bool
}

// Constructor finds NewType. It gives nil for a package's functions, which need no instance.
func (b *Binding) Constructor() (*Constructor, error) {
	if b.Receiver == nil {
		return nil, nil
	}
	c := &Constructor{Name: "New" + b.spec.Type}
	if b.spec.builtIn {
		c.Name = "New"
	}
	wrong := fmt.Errorf("host %s: a binary gets its %s from func %s() %s in package %s, which may also take a context and a config and give an error",
		b.Host.Name, b.spec.Type, c.Name, types.TypeString(b.Receiver, types.RelativeTo(b.Package.Types)), b.Package.PkgPath)
	declared, ok := b.Package.Types.Scope().Lookup(c.Name).(*types.Func)
	if !ok {
		return nil, fmt.Errorf("%w%s", wrong, whereExcluded(b.Package, c.Name))
	}
	if declared.Signature().TypeParams().Len() > 0 {
		return nil, wrong
	}
	var params, results []*types.Var
	params, results, c.Context, c.Fails = split(declared.Signature())
	if declared.Signature().Variadic() {
		params = params[:len(params)-1] // functional options, of which none is given
	}
	if len(params) > 1 || len(results) != 1 {
		return nil, wrong
	}
	c.ByValue = !types.AssignableTo(results[0].Type(), b.Receiver)
	if c.ByValue && !types.AssignableTo(types.NewPointer(results[0].Type()), b.Receiver) {
		return nil, wrong
	}
	if len(params) == 1 {
		var err error
		c.RawConfig = types.Identical(params[0].Type().Underlying(), types.NewSlice(types.Typ[types.Byte]))
		if c.Config, err = b.types.describe(params[0].Type(), toGo); err != nil {
			return nil, fmt.Errorf("host %s: %s: parameter %s: %w", b.Host.Name, c.Name, params[0].Name(), err)
		}
	}
	return c, nil
}
