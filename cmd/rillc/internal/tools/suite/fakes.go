package suite

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/testrun"
)

// allowFakes takes back what the compiler may assume only of Go: that a result has exactly its
// struct's fields, and that a call runs no closure but those it is given.
func allowFakes(hosts []*ir.Host) {
	for _, h := range hosts {
		for _, fn := range h.Funcs {
			if fn.Effects&ir.Waits != 0 {
				fn.Fields, fn.Result.Items, fn.Effects = nil, 0, fn.Effects|ir.Calls
			}
		}
	}
}

// fakeable gives the signatures that fakes are checked against.
func fakeable(c *driver.Compilation) map[string]testrun.Func {
	funcs := map[string]testrun.Func{}
	mounts, bindings := c.Hosts()
	for i, binding := range bindings {
		for described, fn := range binding.Funcs {
			if fn.Constant {
				continue
			}
			written := signature.Of(mounts[i], described.Name, fn)
			faked := testrun.Func{Variadic: fn.Variadic, Text: written.String(), Bars: bars(written)}
			for j, param := range described.Params {
				if !fn.Variadic || j < len(described.Params)-1 {
					faked.Params = append(faked.Params, testrun.Param{Name: param.Name, Type: &testrun.Type{Kinds: uint32(param.Kinds)}})
				}
			}
			if fn.Result != nil {
				faked.Result = typeOf(fn.Result, nil)
				faked.Result.Kinds, faked.Result.Text = uint32(described.Result.Kinds), signature.Result(fn.Signature)
			}
			funcs[written.Name] = faked
		}
	}
	return funcs
}

func bars(fn signature.Func) string {
	var names []string
	for _, param := range fn.Params {
		if param.Required {
			names = append(names, param.Name)
		}
	}
	return "|" + strings.Join(names, ", ") + "|"
}

// checkedDepth is how far into a result a fake is checked.
const checkedDepth = 6

func typeOf(t *host.Type, around []*host.Type) *testrun.Type {
	described := &testrun.Type{Kinds: uint32(t.Gives()), Text: t.Gives().String(), Resolves: t.Form == host.Stream}
	for t.Form == host.Pointer {
		t = t.Elem
	}
	if slices.Contains(around, t) || len(around) == checkedDepth {
		return described
	}
	around = append(slices.Clip(around), t)
	if t.Form == host.Struct {
		described.Fields = map[string]*testrun.Type{}
		for _, field := range t.Fields {
			described.Fields[field.Key] = typeOf(field.Type, around)
		}
	} else if t.Elem != nil {
		described.Item = typeOf(t.Elem, around)
	}
	return described
}
