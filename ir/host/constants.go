package host

import (
	"go/constant"
	"go/types"
	"math"

	"github.com/rillc/rillc/runtime/rt/goname"
)

// addConstants offers the package's exported constants, but for those whose name a function has.
func (b *Binding) addConstants() {
	scope := b.Package.Types.Scope()
	for _, goName := range scope.Names() {
		declared, ok := scope.Lookup(goName).(*types.Const)
		name := goname.Snake(goName)
		if !ok || !declared.Exported() || b.has(name) {
			continue
		}
		goType, fits := constantType(declared)
		if !fits {
			b.Host.Funcs = append(b.Host.Funcs, unbindable(name, "it is a constant that is too large for a number"))
			continue
		}
		result, err := b.types.describe(goType, fromGo)
		if err != nil {
			b.Host.Funcs = append(b.Host.Funcs, unbindable(name, err.Error()))
			continue
		}
		b.offer(name, &Func{Name: goName, Signature: &Signature{Result: result}, Constant: true})
	}
}

// constantType gives an untyped constant a type that holds it on every platform.
func constantType(declared *types.Const) (t types.Type, fits bool) {
	if basic, ok := declared.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
		return declared.Type(), true
	}
	value := declared.Val()
	if value.Kind() == constant.Int {
		if _, exact := constant.Int64Val(value); exact {
			return types.Typ[types.Int64], true
		}
		if _, exact := constant.Uint64Val(value); exact {
			return types.Typ[types.Uint64], true
		}
	}
	if value.Kind() == constant.Int || value.Kind() == constant.Float {
		nearest, _ := constant.Float64Val(value)
		return types.Typ[types.Float64], !math.IsInf(nearest, 0)
	}
	return types.Default(declared.Type()), true
}
