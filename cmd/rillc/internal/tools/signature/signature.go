// Package signature writes a host's functions in rill's terms, for `rillc describe` and for the
// checks of fakes.
package signature

import (
	"cmp"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/ir/host"
)

// Func is a function that a script can call.
type Func struct {
	Name        string  `json:"name"`
	Description string  `json:"description,omitempty"`
	Params      []Param `json:"params"`
	Returns     string  `json:"returns"`
	// Fallible is set if `try` and `catch` take a call of it.
	Fallible bool `json:"fallible"`
}

// Param is a parameter of a Func.
type Param struct {
	Name        string `json:"name"`
	Type        string `json:"type"`
	Required    bool   `json:"required"`
	Variadic    bool   `json:"variadic,omitempty"`
	Default     string `json:"default,omitempty"`
	Description string `json:"description,omitempty"`
}

// String gives name(a: number, b?: string, ...rest: any): bool.
func (f Func) String() string {
	params := make([]string, len(f.Params))
	for i, p := range f.Params {
		params[i] = p.String()
	}
	return f.Name + "(" + strings.Join(params, ", ") + "): " + f.Returns
}

func (p Param) String() string {
	switch {
	case p.Variadic:
		return "..." + p.Name + ": " + p.Type
	case p.Default != "":
		return p.Name + ": " + p.Type + " = " + p.Default
	case p.Required:
		return p.Name + ": " + p.Type
	}
	return p.Name + "?: " + p.Type
}

// Of describes one function of a mount, by its name in rill. Only a mount's config gives it a
// Description; see Doc.
func Of(mount project.Mount, name string, fn *host.Func) Func {
	described := Func{Name: mount.Name + "::" + name, Params: []Param{}, Returns: Result(fn.Signature), Fallible: fn.Fails || fn.Found}
	for i, param := range fn.Params {
		if fn.Variadic && i == len(fn.Params)-1 {
			described.Params = append(described.Params, Param{Name: param.Name, Type: Text(param.Type.Elem), Variadic: true})
		} else {
			described.Params = append(described.Params, Param{Name: param.Name, Type: Text(param.Type), Required: true})
		}
	}
	if declared, ok := mount.Functions[name]; ok && fn.Dispatch != "" {
		described.Description, described.Params = declared.Description, []Param{}
		described.Returns = cmp.Or(declared.Returns, described.Returns)
		for _, p := range declared.Params {
			described.Params = append(described.Params, Param{Name: p.Name, Type: p.Type, Required: p.Required, Default: p.Default, Description: p.Description})
		}
	}
	return described
}
