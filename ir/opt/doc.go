// Package opt takes a typed program to the statements that package codegen prints.
//
// It is a table of passes, in passes.go, and each pass is in the file of its name. The first few work
// on trees, where a collection operator is still one node. The pass `statements` then spells out
// control flow, and the rest work on its blocks of statements. The statements are not in SSA form: a
// variable may be written many times, so most of these passes count its reads and writes first.
//
// No pass may change what a script logs, what it gives, or how it halts. The random programs in
// testscripts/random check this, by comparing each with a build by --no-opt, which runs only the
// passes that are Needed.
//
// # Terms
//
//   - An instance is a copy of a function for one set of argument types. It becomes one Go function.
//   - A lambda is a Go function literal that the runtime is given, such as the body of a stream.
//   - A frame is a struct of the variables that closures capture.
//   - A record is a dict whose keys are all known to the compiler. A shape is the runtime's object
//     for such a set of keys.
//   - A step is one iteration of a loop. Each counts against a limit, and polls, which means that it
//     checks whether the run has been cancelled or another task should have a turn.
//
// # The examples
//
// The comment of each pass shows a script, and its IR before and after the pass. That is the output
// of `rillc build --dump-ir=PASS`, without the types and the lines that do not matter. A test checks
// that each example is still true.
package opt
