package builtin

import "github.com/rillc/rillc/ir"

var (
	collectionParam = ir.BuiltinParam{Name: "collection", Kinds: ir.List | ir.Keyed, Mismatch: "INVALID_INPUT"}
	keyParam        = ir.BuiltinParam{Name: "key", Kinds: ir.Scalars, Mismatch: "INVALID_INPUT"}
)

var updateFunctions = []*ir.Builtin{
	{
		Name: "put", Go: With.Go, Params: []ir.BuiltinParam{collectionParam, keyParam, {Name: "value", Kinds: ir.Anything}},
		Result: ir.Result{Kinds: collectionParam.Kinds, Infer: WithEntry}, Effects: limited, Update: With.Update,
	},
	{
		Name: "remove", Go: Without.Go, Params: []ir.BuiltinParam{collectionParam, keyParam},
		Result: ir.Result{Kinds: collectionParam.Kinds, Infer: withoutEntry}, Effects: limited, Update: Without.Update,
	},
}

// WithEntry is the result of put, given the types of the collection, the key and the value. The key may be any of
// its type, so each field that the collection is known to have may now hold the new value.
func WithEntry(args []*ir.Type) *ir.Type {
	collection, key, value := args[0], args[1], args[2]
	t := ir.Type{
		Kinds: collection.Kinds, Item: ir.Join(collection.Positions(), value),
		Keys: collection.KeyKinds() | key.Kinds&ir.Scalars, Entry: ir.Join(collection.Values(), value),
	}
	for _, f := range collection.Fields {
		if !f.Optional {
			t.Fields = append(t.Fields, ir.Field{Name: f.Name, Type: ir.Join(f.Type, value)})
		}
	}
	return ir.NewType(t)
}

// withoutEntry is the result of remove. Any key may have gone, so no field is known to be there any more.
func withoutEntry(args []*ir.Type) *ir.Type {
	collection := args[0]
	return ir.NewType(ir.Type{Kinds: collection.Kinds, Item: collection.Positions(), Keys: collection.KeyKinds(), Entry: collection.Values()})
}
