package builtin

import "github.com/rillc/rillc/ir"

var (
	collectionParam = ir.BuiltinParam{Name: "collection", Kinds: ir.List | ir.Keyed, Mismatch: "INVALID_INPUT"}
	keyParam        = ir.BuiltinParam{Name: "key", Kinds: ir.Scalars, Mismatch: "INVALID_INPUT"}
)

var updateFunctions = []*ir.Builtin{
	{
		Name: "put", Go: With.Go, Params: []ir.BuiltinParam{collectionParam, keyParam, {Name: "value", Kinds: ir.Anything}},
		Result: ir.Result{Kinds: collectionParam.Kinds, Infer: WithEntry}, Effects: limited,
	},
	{
		Name: "remove", Go: Without.Go, Params: []ir.BuiltinParam{collectionParam, keyParam},
		Result: ir.Result{Kinds: collectionParam.Kinds, Infer: withoutEntry}, Effects: limited,
	},
}

// WithEntry is the type of a collection, the first argument, once any key of the second has the third.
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

func withoutEntry(args []*ir.Type) *ir.Type {
	collection := args[0]
	return ir.NewType(ir.Type{Kinds: collection.Kinds, Item: collection.Positions(), Keys: collection.KeyKinds(), Entry: collection.Values()})
}

// The updates that have no counterpart in the language's syntax. Those that cannot halt take what has been checked.
var (
	With        = prim("With", "vvv", anyType, limited)
	Without     = prim("Without", "vv", anyType, limited)
	ListWith    = prim("ListWith", "vov", listType, ir.Threaded)
	Spliced     = prim("Spliced", "viiv", listType, ir.Threaded)
	CheckSplice = prim("CheckSplice", "riib", voidType, limited)
	NoPosition  = prim("NoPosition", "rv", haltType, 0)
)

// InPlace gives, by its Go name, the form of an update that uses its first argument up. That form
// changes the collection where it lies if the argument owns it, and its result may own it in turn.
var InPlace = map[string]*ir.Prim{
	DictWith.Go:   prim("DictPut", "vvv", dictType, limited),
	DictMerge.Go:  prim("DictPutAll", "vv", dictType, limited),
	With.Go:       prim("Put", "vvv", anyType, limited),
	Without.Go:    prim("Remove", "vv", anyType, limited),
	ListAppend.Go: ListPush,
	ListConcat.Go: prim("ListPushAll", "vv", listType, limited),
	ListWith.Go:   SetAt,
	Spliced.Go:    prim("Splice", "viiv", listType, ir.Threaded|ir.Acts),
	Sublist.Go:    Cut,
}

// What the passes `ownership` and `fast` add.
var (
	ListPush = prim("ListPush", "vv", listType, limited)
	Cut      = prim("Cut", "vii", listType, ir.Acts)
	SetAt    = prim("SetAt", "vov", listType, ir.Threaded|ir.Acts)

	DictPutRecord = prim("DictPutRecord", "vvov*", dictType, limited)
	SetRecord     = prim("SetRecord", "voov*", listType, ir.Threaded|ir.Acts)

	PathAppend = prim("PathAppend", "vv", listType, limited)

	Share    = prim(".Share", "v", maybeType, 0)
	Unappend = prim("Unappend", "r", voidType, ir.Threaded|ir.Acts)
	Reclaim  = prim("Reclaim", "rrv", maybeType, ir.Acts)
	DictPeek = prim("DictPeek", "rr", maybeType, 0)
	SharedAt = prim("SharedAt", "ro", anyType, 0)

	CanPush       = prim("CanPush", "r", boolType, ir.Threaded)
	Push          = prim("Push", "vv", listType, ir.Acts)
	CanPushNumber = prim("CanPushNumber", "r", boolType, ir.Threaded)
	PushNumber    = prim("PushNumber", "vn", listType, ir.Acts)
	CanDrop       = prim("CanDrop", "ro", boolType, 0)
	Drop          = prim("Drop", "vo", listType, ir.Acts)
	CanSet        = prim("CanSet", "r", boolType, 0)
	Set           = prim("Set", "vov", listType, ir.Acts)
	CanSetNumber  = prim("CanSetNumber", "r", boolType, 0)
	SetNumber     = prim("SetNumber", "von", listType, ir.Acts)
)
