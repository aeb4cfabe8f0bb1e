package host

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// Signature is a host function's or a callback's.
type Signature struct {
	// Context is set if a context.Context comes before Params.
	Context bool
	Params  []Param
	// Variadic is set if the last of Params, which is a List, is written with dots.
	Variadic bool
	// Result is nil if there is none but an error.
	Result *Type
	// Found is set if a bool follows the result, and tells whether there is one.
	Found bool
	// Fails is set if there is a trailing error.
	Fails bool
}

// Param is a parameter of a Signature.
type Param struct {
	Name string
	Type *Type
}

// split takes a leading context and a trailing error off a signature.
func split(s *types.Signature) (params, results []*types.Var, takesContext, fails bool) {
	params, results = slices.Collect(s.Params().Variables()), slices.Collect(s.Results().Variables())
	takesContext = len(params) > 0 && qualified(params[0].Type()) == "context.Context"
	if takesContext {
		params = params[1:]
	}
	fails = len(results) > 0 && isError(results[len(results)-1].Type())
	if fails {
		results = results[:len(results)-1]
	}
	return params, results, takesContext, fails
}

func (d *describer) function(s *types.Signature) (*Signature, error) {
	if s.TypeParams().Len() > 0 {
		return nil, fmt.Errorf("it is generic in %s; bind a function that calls one instance of it", s.TypeParams().At(0))
	}
	return d.signature(s, toGo)
}

// signature describes a function whose arguments go one way, and whose result goes the other.
func (d *describer) signature(s *types.Signature, arguments direction) (*Signature, error) {
	params, results, takesContext, fails := split(s)
	described := &Signature{Context: takesContext, Variadic: s.Variadic(), Fails: fails}
	for i, param := range params {
		name := param.Name()
		if name == "" || name == "_" {
			name = fmt.Sprintf("arg%d", i+1)
		}
		t, err := d.describe(param.Type(), arguments)
		if err != nil {
			return nil, fmt.Errorf("parameter %s: %w", name, err)
		}
		if t.Form == Vector && s.Variadic() && i == len(params)-1 {
			t = &Type{Form: List, Go: t.Go, Elem: &Type{Form: Float, Go: types.Typ[types.Float32]}}
		}
		described.Params = append(described.Params, Param{Name: goname.Snake(name), Type: t})
	}
	if len(results) == 2 && types.Identical(results[1].Type(), types.Typ[types.Bool]) {
		described.Found, results = true, results[:1]
	}
	if len(results) > 1 {
		return nil, errors.New("it has several results besides a last bool and an error; return a struct")
	}
	if len(results) == 1 {
		var err error
		if described.Result, err = d.describe(results[0].Type(), !arguments); err != nil {
			return nil, fmt.Errorf("result: %w", err)
		}
	}
	return described, nil
}

// Calls tells whether the function can run a script's closures, through what it is given.
func (s *Signature) Calls() bool {
	return slices.ContainsFunc(s.Params, func(p Param) bool {
		// A closure inside a value is called with the context.
		return p.Type.Holds(Callback, Seq, FallibleSeq, Channel) ||
			p.Type.Holds(Any, Value) && (s.Context || s.Result.Holds(Stream))
	})
}

func (s *Signature) hostFunc(name string) *ir.HostFunc {
	fn := &ir.HostFunc{Variadic: s.Variadic, Fallible: s.Fails, Builtin: ir.Builtin{
		Name: name, Effects: ir.HostEffects, Result: ir.Result{Kinds: ir.Bool},
	}}
	if s.Calls() {
		fn.Effects |= ir.Calls
	}
	for i, param := range s.Params {
		t := param.Type
		if s.Variadic && i == len(s.Params)-1 {
			t = t.Elem
		}
		described := ir.BuiltinParam{Name: param.Name, Kinds: t.Takes()}
		if t.Form == Handle {
			described.GoType = types.TypeString(t.Go, (*types.Package).Name)
		}
		fn.Params = append(fn.Params, described)
	}
	if s.Result != nil {
		fn.Result.Kinds = s.Result.Gives()
		if s.Found {
			fn.Result.Kinds |= ir.Invalid
		}
		fn.Fallible = fn.Fallible || fn.Result.Kinds&ir.Invalid != 0
		fn.Result.Items, fn.Fields = s.Result.structure()
		fn.Lent = s.lentResult()
	}
	return fn
}

// structure gives the kinds of a result's elements, and of its fields or its elements' fields.
func (t *Type) structure() (items ir.Kinds, fields map[string]ir.Kinds) {
	switch t.Form {
	case Pointer:
		if t.Remembered {
			return 0, nil
		}
		return t.Elem.structure()
	case List, Array:
		return t.Elem.Gives(), t.Elem.exactFields()
	case Seq, FallibleSeq, Channel:
		return t.Elem.Gives(), nil
	default:
		return 0, t.exactFields()
	}
}

// exactFields is nil unless t is a struct that always gives the same keys. The optimiser may
// take such a dict apart and build it again, which would lose the origin of one that is Remembered.
func (t *Type) exactFields() map[string]ir.Kinds {
	if t.Form != Struct || t.Remembered {
		return nil
	}
	fields := map[string]ir.Kinds{}
	for _, field := range t.Fields {
		if field.MayBeLeftOut() {
			return nil
		}
		fields[field.Key] = field.Type.Gives()
	}
	return fields
}
