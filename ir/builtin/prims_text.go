package builtin

import "github.com/rillc/rillc/ir"

// What stands for json::parse, .match and .split where the optimiser knows how their results are used.
var (
	ReadJSONParts      = prim("ReadJSONParts", "vvv", anyType, limited)
	MatchWithoutGroups = prim("MatchWithoutGroups", "vo", dictType, limited)

	RoomType               = ir.GoType("Buffer")
	RoomSplit              = prim(".Split", "ovv", listType, limited|ir.Acts)
	RoomMatch              = prim(".Match", "ovo", dictType, limited|ir.Acts)
	RoomMatchWithoutGroups = prim(".MatchWithoutGroups", "ovo", dictType, limited|ir.Acts)
)
