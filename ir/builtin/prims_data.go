package builtin

import "github.com/rillc/rillc/ir"

// These make lists, tuples and dicts, and check their keys. prims_updates.go has those that change one.
var (
	ListLiteral = prim("ListLiteral", listType, ir.Halts, variadic(boxed("items")))
	UniformList = prim("UniformList", listType, pure, variadic(boxed("items")), constructs)
	Reserve     = prim("Reserve", listType, ir.Threaded, boxed("list"), native("capacity"), boolean("ofNumbers"), fresh)
	TupleConcat = prim("TupleConcat", tupleType, limited, boxed("tuple"), boxed("more", walksItems))
	BindMethods = prim("BindMethods", dictType, pure, boxed("dict"))
	Ordered     = prim("OrderedPairs", orderedType, pure, variadic(boxed("keysAndValues")), constructs)
	CheckKey    = prim("CheckKey", voidType, ir.Halts, readOnly("key"))
	IsReserved  = prim("IsReserved", boolType, pure, readOnly("key"), constantTime)
	ReservedKey = prim("CheckKey", haltType, pure, readOnly("key"))
	SortByKeys  = prim("SortByKeys", listType, limited, boxed("list", demandItems, walksItems), boxed("keys", walksAll), makesItems)
	HiddenKey   = prim("WarnOfHiddenKey", voidType, limited, readOnly("dict"), native("name"), native("site"))
)

// These read by a name or by a key. Index and FindIndex count as read-only although a list may own its
// items: generated code tries the positions of a list in line first, so they never give an item of one.
var (
	Field        = prim("Field", anyType, dynamic, boxed("receiver", demandEntry), native("name"), selectsField)
	FindField    = prim("FindField", maybeType, dynamic, boxed("receiver", demandEntry), native("name"), selectsField)
	Member       = prim("Member", anyType, dynamic, boxed("receiver", demandEntry), native("name"), native("code"), selectsField)
	Property     = prim("Property", anyType, dynamic, boxed("field"), rare)
	Index        = prim("Index", anyType, ir.Halts, readOnly("collection", demandEntry), readOnly("key"))
	FindIndex    = prim("FindIndex", maybeType, ir.Halts, readOnly("collection", demandEntry), readOnly("key"))
	Computed     = prim("Computed", maybeType, dynamic, boxed("collection", demandEntry), readOnly("key"), boolean("optional"))
	Alternatives = prim("Alternatives", maybeType, dynamic, boxed("receiver"), boolean("optional"), variadic(native("names")))
	Peek         = prim("Peek", maybeType, dynamic, boxed("collection", demandEntry), readOnly("key"), selectsField)
	UnpackKey    = prim("UnpackKey", anyType, ir.Halts, boxed("dict", demandEntry), native("name"))
	Dispatch     = prim("Dispatch", maybeType, dynamic, boxed("target"), boxed("key"), boolean("optional"))
	DispatchList = prim("DispatchList", maybeType, dynamic, boxed("list"), boxed("index"), boolean("optional"))
	DispatchKey  = prim("DispatchKey", validType, ir.Halts, boxed("path"))
	Dispatched   = prim("Dispatched", maybeType, dynamic, boxed("entry"), boxed("pipe"), boolean("optional"))
	Get          = prim(".Get", maybeType, pure, readOnly("dict", demandEntry), readOnly("key"), selectsEntry)
	Lookup       = prim(".Lookup", maybeType, pure, readOnly("dict", demandEntry), native("name"), selectsField)
	NewFieldName = prim("NewFieldName", ir.GoType("*FieldName"), pure, native("name"), constructs)
	FieldOf      = prim(".Of", maybeType, pure, native("fieldName"), readOnly("dict"))
	HasShape     = prim(".HasShape", boolType, pure, readOnly("dict"), native("shape"), constantTime)
	SlotAt       = prim(".Slot", anyType, pure, readOnly("dict"), native("slot"), constantTime)
	EndKey       = prim("EndKey", ir.OfKinds(ir.Scalars), pure, readOnly("dict"), boolean("last"))
)

// These read by position. An index is passed as it is, since the Go functions are generic over float64 and
// int64. ItemAt, AtIndex and ByteAt check nothing, and may be called only after the test in the row above them.
// Item is not read-only, because it may give an item that the list owns, and the pass `ownership` does not follow it.
var (
	HasItem     = prim("HasItem", boolType, pure, readOnly("list", lengthOnly, noEscape, demandKind), native("index"), constantTime)
	ItemAt      = prim("ItemAt", anyType, pure, readOnly("list", noEscape, demandItem), native("index"), constantTime, selectsItem)
	HasIndex    = prim("HasIndex", boolType, pure, readOnly("list", lengthOnly, noEscape, demandKind), native("index"), constantTime)
	AtIndex     = prim("AtIndex", anyType, pure, readOnly("list", noEscape, demandItem), native("index"), constantTime, selectsItem)
	HasByte     = prim("HasByte", boolType, pure, readOnly("text"), native("index"), constantTime)
	ByteAt      = prim("ByteAt", stringType, pure, readOnly("text"), native("index"), constantTime)
	CharAtIndex = prim("TextAt", stringType, ir.Halts, readOnly("text"), float("index"), rare, constantTime)
	Unpack      = prim("Unpack", voidType, ir.Halts, readOnly("list", noEscape, demandKind), native("count"))
	Item        = prim(".Item", maybeType, pure, boxed("list", noEscape, demandItem), native("index"))
	Len         = prim(".Len", LengthType, pure, readOnly("collection", lengthOnly, noEscape, demandSize), constantTime)
	CharCount   = prim(".CharCount", LengthType, pure, readOnly("text"))

	Slice     = prim("Slice", ir.OfKinds(ir.List|ir.String), limited, boxed("listOrText"), readOnly("start"), readOnly("stop"), readOnly("step"))
	SliceList = prim("SliceList", listType, pure, boxed("list", demandItems), readOnly("start"), readOnly("stop"))
	SliceText = prim("SliceText", stringType, pure, boxed("text"), readOnly("start"), readOnly("stop"))
	Substring = prim("Substring", stringType, pure, boxed("text"), integer("from"), integer("to"))
)

// These are for the loop of a collection operator. A builder gathers its results, and a cursor goes through
// a source whose kind is not known. CheckCount and CheckLength apply the limit on size to a list that a pass has removed.
var (
	NewRange      = prim("NewRange", ir.OfKinds(ir.Iterator), ir.Halts, float("start"), float("end"), boxed("step"))
	Capacity      = prim("Capacity", goIntType, ir.Threaded, readOnly("source", lengthOnly, noEscape, demandKind))
	RangeCapacity = prim("RangeCapacity", goIntType, ir.Threaded, float("start"), float("end"), float("step"), constantTime)
	CheckCount    = prim("CheckCount", voidType, limited, integer("length"), constantTime)
	CheckLength   = prim("CheckLength", voidType, limited, readOnly("list", lengthOnly, noEscape))

	NewListBuilder       = prim("NewListBuilder", ir.GoType("ListBuilder"), pure, native("capacity"))
	NewNumberListBuilder = prim("NewNumberListBuilder", ir.GoType("NumberListBuilder"), pure, native("capacity"))
	BuilderCheckGrowth   = prim(".CheckGrowth", voidType, limited, native("builder"), constantTime)
	BuilderAdd           = prim(".Add", voidType, ir.Acts, native("builder"), boxed("item"), constantTime)
	BuilderList          = prim(".List", listType, pure, native("builder"))
	BuilderUniformList   = prim(".UniformList", listType, pure, native("builder"), fresh)

	CursorType  = ir.GoType("Cursor")
	CursorOpen  = prim(".Open", voidType, limited|ir.Acts, native("cursor"), boxed("source"))
	CursorMore  = prim(".More", boolType, ir.Threaded|ir.Calls|ir.Acts, native("cursor"))
	CursorTake  = prim(".Take", anyType, ir.Acts, native("cursor"))
	CursorCheck = prim(".Check", voidType, ir.Halts, native("cursor"))
	CursorClose = prim(".Close", voidType, ir.Acts, native("cursor"))
)

// The loops that lowering writes for group_by, count_by, index_by, unique, min and max call these.
//
// A tally belongs to one loop, and nothing else can see it change. So its rows do not have the effect
// Acts, which would keep the loop from being fused. Its calls still stay in order, because they can halt.
var (
	NewTally    = prim("NewTally", ir.GoType("*Tally"), pure)
	TallyCount  = prim(".Count", voidType, limited, native("tally"), boxed("key"))
	TallyPlace  = prim(".Place", voidType, limited, native("tally"), boxed("key"))
	TallyIsNew  = prim(".IsNew", boolType, limited, native("tally"), boxed("key"))
	TallyCounts = prim(".Counts", dictType, pure, native("tally"), infers(counted), makesAll)
	TallyGroups = prim(".Groups", dictType, limited, native("tally"), boxed("items", walksItems), infers(grouped), costly, makesItems)
	IndexKey    = prim("IndexKey", voidType, limited, native("tally"), boxed("key"))
	Indexed     = prim("Indexed", dictType, pure, native("tally"), boxed("items", walksItems), infers(indexed), costly, makesItems)
	Precedes    = prim("Precedes", boolType, limited, readOnly("a"), readOnly("b"))
)
