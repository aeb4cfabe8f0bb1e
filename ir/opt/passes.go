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
	// CompiledOnly is set if the evaluator goes without it: what it makes has a meaning only as Go source, or it
	// takes longer to run than an evaluated script is likely to gain.
	CompiledOnly bool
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
	{Name: "reshapes", Run: eachInstance(loopReshapes)},
	{Name: "fuse", Run: fuse},
	{Name: "demand", Run: buildOnlyDemanded},
	{Name: "inlinecache", Run: addInlineCaches},
}

// statementPasses take a program in the form ir.Statements.
var statementPasses = []Pass{
	{Name: "structure", Run: eachInstance(structureJumps), Needed: true},
	{Name: "copyprop", Run: eachInstance(propagateCopies)},
	{Name: "constants", Run: propagateConstants},
	{Name: "tailcalls", Run: eachInstance(loopTailCalls)},
	{Name: "inline", Run: inline},
	{Name: "unroll", Run: eachInstance(unrollLiterals)},
	{Name: "threading", Run: eachInstance(threadJumps)},
	{Name: "scalarize", Run: scalarize},
	{Name: "splices", Run: eachInstance(joinSplices)},
	{Name: "nest", Run: nestUpdates},
	{Name: "hoist", Run: hoistReads},
	{Name: "ownership", Run: trackOwnership},
	{Name: "buffers", Run: eachInstance(reuseBuffers)},
	{Name: "positions", Run: fanOverPositions, CompiledOnly: true},
	{Name: "borrow", Run: borrowForeign, CompiledOnly: true},
	{Name: "layout", Run: chooseLayouts, CompiledOnly: true},
	{Name: "cse", Run: eachInstance(eliminateCommon), CompiledOnly: true},
	{Name: "runes", Run: eachInstance(holdRunes), CompiledOnly: true},
	{Name: "coalesce", Run: eachInstance(coalesce), CompiledOnly: true},
	{Name: "deadcode", Run: eliminateDeadCode, Needed: true},
	{Name: "temporaries", Run: eachInstance(foldTemporaries), Needed: true},
	{Name: "intervals", Run: boundNumbers},
	{Name: "handover", Run: handOverLoops, CompiledOnly: true},
	{Name: "finite", Run: eachInstance(mergeFiniteTests)},
	{Name: "loops", Run: eachInstance(simplifyLoops)},
	{Name: "arithmetic", Run: eachInstance(chooseArithmetic), Needed: true},
}

// passOrder gives the reasons for the order within those two lists, and a test holds the lists to it.
// Unless its reason says otherwise, to break a constraint costs only speed.
var passOrder = []struct{ before, after, reason string }{
	{"fans", "counts", "a filter can be reduced to a count only once it is a loop"},
	{"fans", "entries", "a fan over a dict can go by position only once it is a loop"},
	{"fans", "enumerate", "a fan over an enumerated list can count only once it is a loop"},
	{"fans", "repeats", "a fan over a repeat can count only once it is a loop"},
	{"counts", "reshapes", "it would be wrong to count the items of a flatten, which only the limit on size bounds"},
	{"reshapes", "fuse", "only loops are fused"},
	{"fans", "fuse", "only loops are fused"},
	{"fans", "demand", "demand is followed through a loop or a call of rt.Fan, but an ir.OpFan demands everything"},
	{"demand", "inlinecache", "a read through a cache demands the whole dict"},

	{"structure", "copyprop", "a fallback such as `$n ?? 0` can be folded away only once it is an if"},
	{"copyprop", "constants", "a literal is known only once it stands in the store itself"},
	{"copyprop", "tailcalls", "the result of the call has to be returned at once"},
	{"copyprop", "inline", "copies would count toward the size of a callee"},
	{"copyprop", "splices", "both slices have to be of the same variable"},
	{"copyprop", "buffers", "a result that is copied to another variable counts as escaping"},
	{"copyprop", "arithmetic", "operators on constants are folded, but calls of the runtime are not"},
	{"tailcalls", "inline", "a recursion cannot be inlined, but a loop can"},
	{"tailcalls", "scalarize", "it would make wrong code for a closure with several results"},
	{"inline", "unroll", "a closure that picks the greater of two numbers is small only as a loop"},
	{"inline", "threading", "the value that is tested often comes from a callee"},
	{"inline", "scalarize", "inlining would make wrong code for a callee with several results"},
	{"threading", "ownership", "a collection that only the other arm reads would seem to be live after its update"},
	{"scalarize", "nest", "a list in a field of a record is followed only once that field is a variable"},
	{"scalarize", "deadcode", "a record that is passed becomes a parameter for each field, and some are never read"},
	{"splices", "nest", "the update that a splice becomes may be that of an element"},
	{"nest", "hoist", "the reads of an element have to move above its TakeOut too"},
	{"hoist", "ownership", "an update copies its list if the old one is read after it"},
	{"copyprop", "ownership", "a copy is a second reference, for which a list may have to be shared"},
	{"ownership", "buffers", "it would be wrong to remember a list that lies in a buffer as one that never changes"},
	{"ownership", "layout", "it would make wrong code, since only the in-place updates may keep a slice's spare capacity"},
	{"buffers", "layout", "a list that has been converted counts as escaping"},
	{"ownership", "borrow", "it would make wrong code for `hoist` to move the read of a Go slice above the test of its index"},
	{"ownership", "positions", "it would make wrong code to read a list that has not been shared for the fan"},
	{"positions", "borrow", "the runtime would need the items converted"},
	{"borrow", "layout", "what is converted may then be converted on to a typed layout"},
	{"layout", "cse", "only a typed table has slots"},
	{"layout", "runes", "the switch for a constant dict can take a rune"},
	{"cse", "coalesce", "a table that is written to its own variable ends what was known of it"},
	{"deadcode", "temporaries", "a dead read would keep a value from counting as used once"},
	{"ownership", "temporaries", "each list or dict that is read from a collection needs a variable, to be followed"},
	{"temporaries", "intervals", "a comparison narrows its operands only if it stands in the condition itself"},
	{"intervals", "handover", "only the tests that the bounds leave are worth a second loop"},
	{"intervals", "loops", "a loop need not poll if its bounds are small"},
	{"finite", "arithmetic", "only an operator is known to pass on a number that is not finite"},
	{"loops", "arithmetic", "an operator counts as quick, but the call that replaces it does not"},
}

// eachInstance makes a pass of a function that needs to see only one instance at a time.
func eachInstance(run func(*ir.Instance)) func(*ir.Program) {
	return func(program *ir.Program) {
		for _, in := range program.Instances {
			program.Progress(0)
			run(in)
		}
	}
}
