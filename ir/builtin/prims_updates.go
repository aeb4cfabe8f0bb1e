package builtin

import "github.com/rillc/rillc/ir"

// These are the updates: each gives a changed copy of a list or a dict, and leaves the old one as it was.
// ListWith and Spliced cannot halt, so HasIndex and CheckSplice have to check their arguments first.
var (
	With         = prim("With", anyType, limited, boxed("collection"), boxed("key"), boxed("value"), update(ir.UpdateElement, Put))
	Without      = prim("Without", anyType, limited, boxed("collection"), boxed("key"), update(ir.UpdateOther, Remove))
	DictWith     = prim("DictWith", dictType, limited, boxed("dict"), boxed("key"), boxed("value"), update(ir.UpdateElement, DictPut))
	DictMerge    = prim("DictMerge", dictType, limited, boxed("dict"), boxed("more"), update(ir.UpdateOther, dictPutAll))
	OrderedWith  = prim("OrderedWith", orderedType, limited, boxed("ordered"), boxed("key"), boxed("value"), update(ir.UpdateOther, orderedPut))
	OrderedMerge = prim("OrderedMerge", orderedType, limited, boxed("ordered"), boxed("more"), update(ir.UpdateOther, orderedPutAll))
	ListAppend   = prim("ListAppend", listType, limited, boxed("list", demandItems), boxed("item", demandAsItem), update(ir.UpdateAppend, ListPush))
	ListConcat   = prim("ListConcat", listType, limited, boxed("list"), boxed("more", walksItems), update(ir.UpdateAppend, ListPushAll))
	ListWith     = prim("ListWith", listType, ir.Threaded, boxed("list"), native("index"), boxed("item"), update(ir.UpdateElement, SetAt))
	Sublist      = prim("Sublist", listType, pure, boxed("list", demandItems), integer("from"), integer("to"), constantTime, update(ir.UpdateSlice, Cut))
	Spliced      = prim("Spliced", listType, ir.Threaded, boxed("list"), integer("to"), integer("from"), boxed("item"), update(ir.UpdateOther, Splice))

	CheckSplice = prim("CheckSplice", voidType, limited, readOnly("list", lengthOnly), integer("to"), integer("from"), boolean("inserts"))
)

// These are the in-place forms of the updates above, in the same order. Only the pass `ownership` may call them.
var (
	Put           = prim("Put", anyType, limited, boxed("collection"), boxed("key"), boxed("value"))
	Remove        = prim("Remove", anyType, limited, boxed("collection"), boxed("key"))
	DictPut       = prim("DictPut", dictType, limited, boxed("dict"), boxed("key"), boxed("value"))
	dictPutAll    = prim("DictPutAll", dictType, limited, boxed("dict"), boxed("more"))
	orderedPut    = prim("OrderedPut", orderedType, limited, boxed("ordered"), boxed("key"), boxed("value"))
	orderedPutAll = prim("OrderedPutAll", orderedType, limited, boxed("ordered"), boxed("more"))
	ListPush      = prim("ListPush", listType, limited, boxed("list"), boxed("item"))
	ListPushAll   = prim("ListPushAll", listType, limited, boxed("list"), boxed("more", walksItems))
	SetAt         = prim("SetAt", listType, ir.Threaded|ir.Acts, boxed("list"), native("index"), boxed("item"))
	Cut           = prim("Cut", listType, ir.Acts, boxed("list"), integer("from"), integer("to"))
	Splice        = prim("Splice", listType, ir.Threaded|ir.Acts, boxed("list"), integer("to"), integer("from"), boxed("item"))
)

// The passes `nest` and `hoist` add the first three of these, and the pass `ownership` the rest. Move gives its
// argument, and is gone before any Go is written. Share gives a collection as a shared one. The next three read an
// element that its collection may own. BriefAppend is ListAppend for a result that does not outlive one call.
var (
	Move        = prim("go.move", maybeType, pure, boxed("collection"))
	TakeOut     = prim("TakeOut", maybeType, ir.Acts, readOnly("collection"), readOnly("key"), boxed("element"), variadic(readOnly("inUse")), fresh, constantTime)
	ItemOr      = prim("ItemOr", anyType, pure, readOnly("list", noEscape), native("index"), boxed("fallback"), constantTime, selectsItem)
	Share       = prim(".Share", maybeType, pure, boxed("value"), constantTime)
	DictPeek    = prim("DictPeek", maybeType, pure, readOnly("dict"), readOnly("key"), selectsEntry)
	SharedAt    = prim("SharedAt", anyType, pure, readOnly("list"), native("index"), constantTime, selectsItem)
	SharedOr    = prim("SharedOr", anyType, pure, readOnly("list"), native("index"), boxed("fallback"), constantTime, selectsItem)
	BriefAppend = prim("ListAppend", listType, limited, boxed("list"), boxed("item"))
)
