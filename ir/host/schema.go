package host

import (
	"go/types"

	"github.com/rillc/rillc/ir"
)

// schemas gives each Type one ir.Schema for each way, so that a recursive type has a recursive schema.
type schemas map[direction]map[*Type]*ir.Schema

func newSchemas() schemas { return schemas{toGo: {}, fromGo: {}} }

// signature describes a function whose arguments go one way. Its last parameter stands for each
// of the variadic arguments.
func (all schemas) signature(s *Signature, arguments direction) *ir.Schema {
	schema := &ir.Schema{Kinds: ir.Closure, Stated: true}
	for i, param := range s.Params {
		t, variadic := param.Type, s.Variadic && i == len(s.Params)-1
		if variadic {
			t = t.Elem
		}
		schema.Params = append(schema.Params, ir.SchemaField{Name: param.Name, Schema: all.of(t, arguments), Optional: variadic})
	}
	if s.Result != nil {
		schema.Result = all.of(s.Result, !arguments)
	}
	return schema
}

// of says nothing of a handle, for which a test's fake may give any value.
func (all schemas) of(t *Type, way direction) *ir.Schema {
	switch t.Form {
	case Any, Value, JSON, Handle:
		return nil
	case Pointer:
		return all.of(t.Elem, way)
	}
	if known := all[way][t]; known != nil {
		return known
	}
	schema := &ir.Schema{Kinds: t.Gives() & ir.Valid, Stated: true}
	all[way][t] = schema
	if way == toGo {
		schema.Kinds = t.Takes() & ir.Valid
	}
	switch {
	case t.Quoted:
		schema.Kinds |= ir.String
	case t.Form == Callback:
		signature := all.signature(t.Signature, fromGo)
		schema.Params, schema.Result = signature.Params, signature.Result
	case t.Form == Map:
		schema.Keys, schema.Entry = ir.AnyKeys, all.of(t.Elem, way)
	case t.Form == Struct:
		schema.Struct = structName(t)
		for _, f := range t.Fields {
			optional := way == toGo && !f.Required() || way == fromGo && f.MayBeLeftOut()
			schema.Fields = append(schema.Fields, ir.SchemaField{Name: f.Key, Schema: all.of(f.Type, way), Optional: optional, Incidental: true})
		}
	case t.Elem != nil:
		schema.Item = all.of(t.Elem, way)
	}
	return schema
}

func structName(t *Type) string {
	if qualified(t.Go) == "" {
		return "struct{…}"
	}
	return types.TypeString(t.Go, (*types.Package).Name)
}
