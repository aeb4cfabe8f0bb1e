// Package opt takes a typed program to the statements that package codegen prints.
//
// It is a table of passes, each in a file of its name. The first few work on trees, where a
// collection operator is still one node. `statements` then spells out control flow, and the rest
// work on that. No pass may change what a script logs, gives or halts with. The random programs in
// testscripts/random hold them to that, by comparing with the few passes that --no-opt runs.
package opt

import "github.com/rillc/rillc/ir"

// Pass is one step of the way.
type Pass struct {
	Name string
	Run  func(*ir.Program)
	// Needed is set if no program can be printed without it, so that --no-opt runs it too.
	Needed bool
}

// Passes is in the order that they run.
var Passes = []Pass{
	{Name: "fans", Run: planFans, Needed: true},
	{Name: "counts", Run: eachInstance(countOnly)},
	{Name: "entries", Run: eachInstance(loopOverEntries)},
	{Name: "enumerate", Run: eachInstance(enumerateInPlace)},
	{Name: "repeats", Run: eachInstance(countRepeats)},
	{Name: "fuse", Run: fuse},
	{Name: "parts", Run: buildOnlyPartsRead},
	{Name: "shapes", Run: guessShapes},
	{Name: "statements", Run: makeStatements, Needed: true},
	{Name: "jumps", Run: eachInstance(structureJumps), Needed: true},
	{Name: "copies", Run: eachInstance(propagateCopies)},
	{Name: "inline", Run: inline},
	{Name: "split", Run: split},
	{Name: "splices", Run: eachInstance(joinSplices)},
	{Name: "delay", Run: eachInstance(delayUpdates)},
	{Name: "ownership", Run: trackOwnership},
	{Name: "fast", Run: addFastPaths},
	{Name: "rooms", Run: eachInstance(reuseRooms)},
	{Name: "steps", Run: eachInstance(pollSeldom)},
	{Name: "unused", Run: removeUnused, Needed: true},
	{Name: "temporaries", Run: eachInstance(foldTemporaries), Needed: true},
	{Name: "arithmetic", Run: eachInstance(chooseArithmetic), Needed: true},
}

func eachInstance(run func(*ir.Instance)) func(*ir.Program) {
	return func(program *ir.Program) {
		for _, in := range program.Instances {
			run(in)
		}
	}
}
