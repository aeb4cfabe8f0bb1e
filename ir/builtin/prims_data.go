package builtin

import "github.com/rillc/rillc/ir"

// Making lists and dicts.
var (
	ListLiteral  = prim("ListLiteral", "v*", listType, ir.Halts)
	UniformList  = constructor(prim("UniformList", "v*", listType, 0))
	ListAppend   = prim("ListAppend", "vv", listType, limited)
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
	SortByKeys   = prim("SortByKeys", "vv", listType, limited)
)

// Reading by name or by key. Index and FindIndex only read a list, as its positions are tried in line first.
var (
	Field        = prim("Field", "vo", anyType, dynamic)
	FindField    = prim("FindField", "vo", maybeType, dynamic)
	Member       = prim("Member", "voo", anyType, dynamic)
	Property     = rare(prim("Property", "v", anyType, dynamic))
	Index        = prim("Index", "rr", anyType, ir.Halts)
	FindIndex    = prim("FindIndex", "rr", maybeType, ir.Halts)
	Computed     = prim("Computed", "vrb", maybeType, dynamic)
	Alternatives = prim("Alternatives", "vbo*", maybeType, dynamic)
	Peek         = prim("Peek", "vr", maybeType, dynamic)
	UnpackKey    = prim("UnpackKey", "vo", anyType, ir.Halts)
	Dispatch     = prim("Dispatch", "vvb", maybeType, dynamic)
	DispatchList = prim("DispatchList", "vvb", maybeType, dynamic)
	DispatchKey  = prim("DispatchKey", "v", validType, ir.Halts)
	Dispatched   = prim("Dispatched", "vvb", maybeType, dynamic)
	Get          = prim(".Get", "rr", maybeType, 0)
	Lookup       = prim(".Lookup", "ro", maybeType, 0)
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
	HasItem   = prim("HasItem", "ro", boolType, 0)
	ItemAt    = prim("ItemAt", "ro", anyType, 0)
	HasIndex  = prim("HasIndex", "ro", boolType, 0)
	AtIndex   = prim("AtIndex", "ro", anyType, 0)
	HasByte   = prim("HasByte", "ro", boolType, 0)
	ByteAt    = prim("ByteAt", "ro", stringType, 0)
	Unpack    = prim("Unpack", "ro", voidType, ir.Halts)
	Item      = prim(".Item", "ro", maybeType, 0)
	Len       = prim(".Len", "r", LengthType, 0)
	CharCount = prim("CharCount", "r", LengthType, 0)

	Slice     = prim("Slice", "vrrr", ir.OfKinds(ir.List|ir.String), limited)
	SliceList = prim("SliceList", "vrr", listType, 0)
	SliceText = prim("SliceText", "vrr", stringType, 0)
	Sublist   = prim("Sublist", "vii", listType, 0)
	Substring = prim("Substring", "vii", stringType, 0)
)

// Going through a source, and gathering results.
var (
	NewRange      = prim("NewRange", "nnv", ir.OfKinds(ir.Iterator), ir.Halts)
	Capacity      = prim("Capacity", "r", goIntType, ir.Threaded)
	RangeCapacity = prim("RangeCapacity", "nnn", goIntType, ir.Threaded)
	CheckRoom     = prim("CheckCount", "i", voidType, limited)
	CheckLength   = prim("CheckLength", "r", voidType, limited)

	NewListBuilder       = prim("NewListBuilder", "o", ir.GoType("ListBuilder"), 0)
	NewNumberListBuilder = prim("NewNumberListBuilder", "o", ir.GoType("NumberListBuilder"), 0)
	BuilderRoom          = prim(".Room", "o", voidType, limited)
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
