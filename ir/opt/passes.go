package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// Pass is one transformation of a program.
type Pass struct {
	// Name is what --dump-ir takes. A name that goes out of use needs a row in package compile's formerPasses.
	Name string
	Run  func(*ir.Program)
	// Needed is set if no program can be printed without it, so that --no-opt runs it too.
	Needed bool
}

// Passes lists the passes in the order that they run.
var Passes = slices.Concat(treePasses, []Pass{{Name: "statements", Run: makeStatements, Needed: true}}, statementPasses)

// treePasses take a program in the form ir.Typed.
var treePasses = []Pass{
	{Name: "fans", Run: planFans, Needed: true},
	{Name: "counts", Run: eachInstance(countOnly)},
	{Name: "entries", Run: eachInstance(loopOverEntries)},
	{Name: "enumerate", Run: eachInstance(enumerateByCounting)},
	{Name: "repeats", Run: eachInstance(countRepeats)},
	{Name: "fuse", Run: fuse},
	{Name: "demand", Run: buildOnlyDemanded},
	{Name: "inlinecache", Run: addInlineCaches},
}

// statementPasses take a program in the form ir.Statements.
var statementPasses = []Pass{
	{Name: "structure", Run: eachInstance(structureJumps), Needed: true},
	{Name: "copyprop", Run: eachInstance(propagateCopies)},
	{Name: "inline", Run: inline},
	{Name: "scalarize", Run: scalarize},
	{Name: "splices", Run: eachInstance(joinSplices)},
	{Name: "delay", Run: eachInstance(delayUpdates)},
	{Name: "ownership", Run: trackOwnership},
	{Name: "fast", Run: addFastPaths},
	{Name: "buffers", Run: eachInstance(reuseBuffers)},
	{Name: "steps", Run: eachInstance(pollSeldom)},
	{Name: "deadcode", Run: eliminateDeadCode, Needed: true},
	{Name: "temporaries", Run: eachInstance(foldTemporaries), Needed: true},
	{Name: "arithmetic", Run: eachInstance(chooseArithmetic), Needed: true},
}

// passOrder gives the reasons for the order within those two lists, and a test holds the lists to it.
// Unless its reason says otherwise, to break a constraint costs only speed.
var passOrder = []struct{ before, after, reason string }{
	{"fans", "counts", "a filter can be reduced to a count only once it is a loop"},
	{"fans", "entries", "a fan over a dict can go by position only once it is a loop"},
	{"fans", "enumerate", "a fan over an enumerated list can count only once it is a loop"},
	{"fans", "repeats", "a fan over a repeat can count only once it is a loop"},
	{"fans", "fuse", "only loops are fused"},
	{"fans", "demand", "demand is followed through a loop or a call of rt.Fan, but an ir.OpFan demands everything"},
	{"demand", "inlinecache", "a read through a cache demands the whole dict"},

	{"structure", "copyprop", "a fallback such as `$n ?? 0` can be folded away only once it is an if"},
	{"copyprop", "inline", "copies would count toward the size of a callee"},
	{"copyprop", "splices", "both slices have to be of the same variable"},
	{"copyprop", "buffers", "a result that is copied to another variable counts as escaping"},
	{"copyprop", "arithmetic", "operators on constants are folded, but calls of the runtime are not"},
	{"inline", "scalarize", "inlining would make wrong code for a callee with several results"},
	{"scalarize", "ownership", "a list in a field of a record can have an owner only once that field is a variable"},
	{"scalarize", "deadcode", "a record that is passed becomes a parameter for each field, and some are never read"},
	{"splices", "delay", "the update that a splice becomes may have to be delayed too"},
	{"splices", "ownership", "two slices and a concatenation are in place only as one update"},
	{"delay", "ownership", "an update copies its list if the old one is read after it"},
	{"copyprop", "ownership", "a copy is a second reference, for which a list may have to be shared"},
	{"ownership", "fast", "most fast paths are those of the in-place updates"},
	{"ownership", "temporaries", "each list or dict that is read from a collection needs a variable, to be followed"},
	{"fast", "steps", "an append counts as quick only as a fast path, whose slow path polls"},
	{"buffers", "temporaries", "the groups of a match need a variable, to be followed"},
	{"steps", "arithmetic", "an operator counts as quick, but the call that replaces it does not"},
	{"deadcode", "temporaries", "a dead read would keep a value from counting as used once"},
}

// eachInstance makes a pass of a function that needs to see only one instance at a time.
func eachInstance(run func(*ir.Instance)) func(*ir.Program) {
	return func(program *ir.Program) {
		for _, in := range program.Instances {
			run(in)
		}
	}
}
