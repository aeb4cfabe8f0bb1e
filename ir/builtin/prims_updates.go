package builtin

import "github.com/rillc/rillc/ir"

// These are the updates: each gives a changed copy of a list or a dict, and leaves the old one as it was.
// ListWith and Spliced cannot halt, so HasIndex and CheckSplice have to check their arguments first.
var (
	With       = prim("With", anyType, limited, boxed("collection"), boxed("key"), boxed("value"), update(ir.UpdateElement, put))
	Without    = prim("Without", anyType, limited, boxed("collection"), boxed("key"), update(ir.UpdateOther, remove))
	DictWith   = prim("DictWith", dictType, limited, boxed("dict"), boxed("key"), boxed("value"), update(ir.UpdateElement, dictPut))
	DictMerge  = prim("DictMerge", dictType, limited, boxed("dict"), boxed("more"), update(ir.UpdateOther, dictPutAll))
	ListAppend = prim("ListAppend", listType, limited, boxed("list", demandItems), boxed("item", demandAsItem), update(ir.UpdateAppend, ListPush))
	ListConcat = prim("ListConcat", listType, limited, boxed("list"), boxed("more"), update(ir.UpdateAppend, listPushAll))
	ListWith   = prim("ListWith", listType, ir.Threaded, boxed("list"), native("index"), boxed("item"), update(ir.UpdateElement, SetAt))
	Sublist    = prim("Sublist", listType, pure, boxed("list", demandItems), integer("from"), integer("to"), constantTime, update(ir.UpdateSlice, Cut))
	Spliced    = prim("Spliced", listType, ir.Threaded, boxed("list"), integer("to"), integer("from"), boxed("item"), update(ir.UpdateOther, splice))

	CheckSplice = prim("CheckSplice", voidType, limited, readOnly("list", lengthOnly), integer("to"), integer("from"), boolean("inserts"))
)

// These are the in-place forms of the updates above, in the same order. Only the pass `ownership` may call them.
var (
	put         = prim("Put", anyType, limited, boxed("collection"), boxed("key"), boxed("value"))
	remove      = prim("Remove", anyType, limited, boxed("collection"), boxed("key"))
	dictPut     = prim("DictPut", dictType, limited, boxed("dict"), boxed("key"), boxed("value"))
	dictPutAll  = prim("DictPutAll", dictType, limited, boxed("dict"), boxed("more"))
	ListPush    = prim("ListPush", listType, limited, boxed("list"), boxed("item"))
	listPushAll = prim("ListPushAll", listType, limited, boxed("list"), boxed("more"))
	SetAt       = prim("SetAt", listType, ir.Threaded|ir.Acts, boxed("list"), native("index"), boxed("item"))
	Cut         = prim("Cut", listType, ir.Acts, boxed("list"), integer("from"), integer("to"))
	splice      = prim("Splice", listType, ir.Threaded|ir.Acts, boxed("list"), integer("to"), integer("from"), boxed("item"))
)

// The pass `ownership` adds these too. Share clears the owned flag. The next three read an element that its
// collection may own. The two for records write a new record over an old one, and the last two lend a list's
// spare capacity to a call.
var (
	Share         = prim(".Share", maybeType, pure, boxed("value"))
	Reclaim       = prim("Reclaim", maybeType, ir.Acts, readOnly("collection"), readOnly("key"), boxed("element"))
	DictPeek      = prim("DictPeek", maybeType, pure, readOnly("dict"), readOnly("key"))
	SharedAt      = prim("SharedAt", anyType, pure, readOnly("list"), native("index"))
	DictPutRecord = prim("DictPutRecord", dictType, limited, boxed("dict"), boxed("key"), native("shape"), variadic(boxed("values")))
	SetRecord     = prim("SetRecord", listType, ir.Threaded|ir.Acts, boxed("list"), native("index"), native("shape"), variadic(boxed("values")))
	PathAppend    = prim("PathAppend", listType, limited, boxed("list"), boxed("item"))
	Unappend      = prim("Unappend", voidType, ir.Threaded|ir.Acts, readOnly("list"))
)

// The pass `fast` calls these, which are small enough for Go to inline. They come in pairs, and the second
// of a pair may be called only where the first has given true.
var (
	CanPush       = prim("CanPush", boolType, ir.Threaded, readOnly("list"), constantTime)
	Push          = prim("Push", listType, ir.Acts, boxed("list"), boxed("item"), constantTime)
	CanPushNumber = prim("CanPushNumber", boolType, ir.Threaded, readOnly("list"), constantTime)
	PushNumber    = prim("PushNumber", listType, ir.Acts, boxed("list"), float("item"), constantTime)
	CanDrop       = prim("CanDrop", boolType, pure, readOnly("list"), native("count"), constantTime)
	Drop          = prim("Drop", listType, ir.Acts, boxed("list"), native("count"), constantTime)
	CanSet        = prim("CanSet", boolType, pure, readOnly("list"), constantTime)
	Set           = prim("Set", listType, ir.Acts, boxed("list"), native("index"), boxed("item"), constantTime)
	CanSetNumber  = prim("CanSetNumber", boolType, pure, readOnly("list"), constantTime)
	SetNumber     = prim("SetNumber", listType, ir.Acts, boxed("list"), native("index"), float("item"), constantTime)
)
