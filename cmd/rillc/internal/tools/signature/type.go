package signature

import (
	"go/types"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir/host"
)

// Text writes a Go type as a rill type. A field that may be absent has a ? after its name.
func Text(t *host.Type) string { return text(t, nil) }

// Result is the type of what a function gives.
func Result(s *host.Signature) string { return result(s, nil) }

func result(s *host.Signature, around []*host.Type) string {
	if s.Result == nil {
		return "bool"
	}
	written := text(s.Result, around)
	if (s.Found || s.Result.Form == host.Pointer) && written != "any" {
		return "optional(" + written + ")"
	}
	return written
}

// maxNesting keeps the text short where a struct leads to a whole package's types.
const maxNesting = 8

func text(t *host.Type, around []*host.Type) string {
	if t.Form == host.Pointer && t.Elem.Form != host.Pointer {
		t = t.Elem
	}
	if slices.Contains(around, t) || len(around) > maxNesting {
		if t.Form == host.Struct || t.Form == host.Map {
			return "dict"
		}
		return "any"
	}
	around = append(slices.Clip(around), t)
	switch t.Form {
	case host.Any, host.Value, host.JSON:
		return "any"
	case host.Pointer:
		return text(t.Elem, around)
	case host.List, host.Array:
		return holding("list", text(t.Elem, around))
	case host.Map:
		return holding("dict", text(t.Elem, around))
	case host.Seq, host.FallibleSeq, host.Channel:
		return holding("stream", text(t.Elem, around))
	case host.Struct:
		var fields []string
		for _, field := range t.Fields {
			name := field.Key
			if field.Optional || field.Type.Form == host.Pointer {
				name += "?"
			}
			fields = append(fields, name+": "+text(field.Type, around))
		}
		return holding("dict", strings.Join(fields, ", "))
	case host.Callback:
		var params []string
		for _, param := range t.Signature.Params {
			params = append(params, param.Name+": "+text(param.Type, around))
		}
		return "|" + strings.Join(params, ", ") + "|: " + result(t.Signature, around)
	case host.Handle:
		return "handle(" + types.TypeString(t.Go, (*types.Package).Name) + ")"
	}
	return t.Gives().String()
}

func holding(collection, item string) string {
	if item == "" || item == "any" {
		return collection
	}
	return collection + "(" + item + ")"
}
