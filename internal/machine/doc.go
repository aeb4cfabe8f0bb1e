// Package machine is the second back end. It turns a program in statements into Go closures, which call the runtime
// functions that generated code calls. It decides nothing about meaning, and each of its files follows its
// counterpart in package codegen.
//
// A call has a row of registers, which are cells of two words. A value of the IR becomes an operand, which is either
// a register or a closure over other operands. A statement becomes a step, which does its work and gives the step
// after it. Blocks, labels, jumps, loops and handlers are thus only links between steps, and cost nothing to run.
// Statements are translated from the last to the first, so that each knows what follows it.
//
// A small function that makes a closure is marked go:noinline. If Go inlines such a function, it copies the closure
// without inlining the calls in it, and those are most of a step's work.
//
// The closures never change once Translate has returned, so a Program may run in many goroutines.
//
// The table in primitives.go has an adapter for each function that package builtin names. It is generated from the
// Go signatures of those functions, so a new built-in needs only `go generate`.
package machine

//go:generate go run ./generate
