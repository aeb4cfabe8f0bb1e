package builtin

import "github.com/rillc/rillc/ir"

// Making lists and dicts.
var (
	ListLiteral  = prim("ListLiteral", "v*", listType, ir.Halts)
	UniformList  = constructor(prim("UniformList", "v*", listType, 0))
	ListAppend   = demanding(prim("ListAppend", "vv", listType, limited), ir.DemandItems, ir.DemandAsItem)
	ListConcat   = prim("ListConcat", "vv", listType, limited)
	Reserve      = prim("Reserve", "vob", listType, ir.Threaded)
	TupleConcat  = prim("TupleConcat", "vv", tupleType, limited)
	BindMethods  = prim("BindMethods", "v", dictType, 0)
	DictWith     = prim("DictWith", "vvv", dictType, limited)
	DictMerge    = prim("DictMerge", "vv", dictType, limited)
	Ordered      = constructor(prim("OrderedPairs", "v*", orderedType, 0))
	OrderedWith  = prim("OrderedWith", "vvv", orderedType, limited)
	OrderedMerge = prim("OrderedMerge", "vv", orderedType, limited)
	CheckKey     = prim("CheckKey", "r", voidType, ir.Halts)
	IsReserved   = prim("IsReserved", "r", boolType, 0)
	ReservedKey  = prim("CheckKey", "r", haltType, 0)
	SortByKeys   = demanding(prim("SortByKeys", "vv", listType, limited), ir.DemandItems)
	HiddenKey    = prim("WarnOfHiddenKey", "roo", voidType, limited)
)

// Reading by name or by key. Index and FindIndex only read a list, as its positions are tried in line first.
var (
	Field        = demanding(prim("Field", "vo", anyType, dynamic), ir.DemandEntry)
	FindField    = demanding(prim("FindField", "vo", maybeType, dynamic), ir.DemandEntry)
	Member       = demanding(prim("Member", "voo", anyType, dynamic), ir.DemandEntry)
	Property     = rare(prim("Property", "v", anyType, dynamic))
	Index        = demanding(prim("Index", "rr", anyType, ir.Halts), ir.DemandEntry)
	FindIndex    = demanding(prim("FindIndex", "rr", maybeType, ir.Halts), ir.DemandEntry)
	Computed     = demanding(prim("Computed", "vrb", maybeType, dynamic), ir.DemandEntry)
	Alternatives = prim("Alternatives", "vbo*", maybeType, dynamic)
	Peek         = demanding(prim("Peek", "vr", maybeType, dynamic), ir.DemandEntry)
	UnpackKey    = demanding(prim("UnpackKey", "vo", anyType, ir.Halts), ir.DemandEntry)
	Dispatch     = prim("Dispatch", "vvb", maybeType, dynamic)
	DispatchList = prim("DispatchList", "vvb", maybeType, dynamic)
	DispatchKey  = prim("DispatchKey", "v", validType, ir.Halts)
	Dispatched   = prim("Dispatched", "vvb", maybeType, dynamic)
	Get          = demanding(prim(".Get", "rr", maybeType, 0), ir.DemandEntry)
	Lookup       = demanding(prim(".Lookup", "ro", maybeType, 0), ir.DemandEntry)
	NewFieldName = constructor(prim("NewFieldName", "o", ir.GoType("*FieldName"), 0))
	FieldOf      = prim(".Of", "or", maybeType, 0)
	HasShape     = prim(".HasShape", "ro", boolType, 0)
	SlotAt       = prim(".Slot", "ro", anyType, 0)
	InOrder      = prim("InOrder", "r", ir.OfKinds(ir.Keyed), 0)
	KeyAt        = prim(".KeyAt", "ri", ir.OfKinds(ir.Scalars), 0)
	ValueAt      = prim(".ValueAt", "ri", anyType, 0)
)

// Reading by position. An index is passed as it is, as a float64 or an rt.Int. Each Has… guards the primitive after it.
var (
	HasItem   = demanding(prim("HasItem", "ro", boolType, 0), ir.DemandKind)
	ItemAt    = demanding(prim("ItemAt", "ro", anyType, 0), ir.DemandItem)
	HasIndex  = demanding(prim("HasIndex", "ro", boolType, 0), ir.DemandKind)
	AtIndex   = demanding(prim("AtIndex", "ro", anyType, 0), ir.DemandItem)
	HasByte   = prim("HasByte", "ro", boolType, 0)
	ByteAt    = prim("ByteAt", "ro", stringType, 0)
	Unpack    = demanding(prim("Unpack", "ro", voidType, ir.Halts), ir.DemandKind)
	Item      = demanding(prim(".Item", "ro", maybeType, 0), ir.DemandItem)
	Len       = demanding(prim(".Len", "r", LengthType, 0), ir.DemandSize)
	CharCount = prim(".CharCount", "r", LengthType, 0)

	Slice     = prim("Slice", "vrrr", ir.OfKinds(ir.List|ir.String), limited)
	SliceList = demanding(prim("SliceList", "vrr", listType, 0), ir.DemandItems)
	SliceText = prim("SliceText", "vrr", stringType, 0)
	Sublist   = demanding(prim("Sublist", "vii", listType, 0), ir.DemandItems)
	Substring = prim("Substring", "vii", stringType, 0)
)

// Going through a source, and gathering results.
var (
	NewRange      = prim("NewRange", "nnv", ir.OfKinds(ir.Iterator), ir.Halts)
	Capacity      = demanding(prim("Capacity", "r", goIntType, ir.Threaded), ir.DemandKind)
	RangeCapacity = prim("RangeCapacity", "nnn", goIntType, ir.Threaded)
	CheckRoom     = prim("CheckCount", "i", voidType, limited)
	CheckLength   = prim("CheckLength", "r", voidType, limited)

	NewListBuilder       = prim("NewListBuilder", "o", ir.GoType("ListBuilder"), 0)
	NewNumberListBuilder = prim("NewNumberListBuilder", "o", ir.GoType("NumberListBuilder"), 0)
	BuilderRoom          = prim(".CheckGrowth", "o", voidType, limited)
	BuilderAdd           = prim(".Add", "ov", voidType, ir.Acts)
	BuilderList          = prim(".List", "o", listType, 0)
	BuilderUniformList   = prim(".UniformList", "o", listType, 0)

	CursorType  = ir.GoType("Cursor")
	CursorOpen  = prim(".Open", "ov", voidType, limited|ir.Acts)
	CursorMore  = prim(".More", "o", boolType, ir.Threaded|ir.Calls|ir.Acts)
	CursorTake  = prim(".Take", "o", anyType, ir.Acts)
	CursorCheck = prim(".Check", "o", voidType, ir.Halts)
	CursorClose = prim(".Close", "o", voidType, ir.Acts)
)
