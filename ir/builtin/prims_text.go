package builtin

import "github.com/rillc/rillc/ir"

// The pass `demand` calls these for json::parse and .match, where some of the result is never read.
var (
	ReadJSONFields     = prim("ReadJSONParts", anyType, limited, boxed("text"), boxed("options"), boxed("wanted"), makesAll)
	MatchWithoutGroups = prim("MatchWithoutGroups", dictType, limited, boxed("text"), native("pattern"))
)

// The pass `buffers` calls these for .split and .match. Each writes its result over the last one in the buffer.
var (
	BufferType               = ir.GoType("Buffer")
	BufferSplit              = prim(".Split", listType, limited|ir.Acts, native("buffer"), boxed("text"), boxed("separator"))
	BufferMatch              = prim(".Match", dictType, limited|ir.Acts, native("buffer"), boxed("text"), native("pattern"))
	BufferMatchWithoutGroups = prim(".MatchWithoutGroups", dictType, limited|ir.Acts, native("buffer"), boxed("text"), native("pattern"))
)

// These compile a regular expression, each for another engine. PatternMaker chooses among them.
var (
	patternType         = ir.GoType("Pattern")
	plainPattern        = prim("PlainPattern", patternType, pure, boxed("source"), constructs)
	linearPattern       = prim("regex.Linear", patternType, pure, boxed("source"), constructs)
	backtrackingPattern = prim("backtrack.Literal", patternType, pure, boxed("source"), constructs)
	dynamicPattern      = prim("backtrack.Dynamic", patternType, pure, boxed("source"), constructs)
)
