// Package specialize gives a lowered program its types.
//
// It copies each function for each set of argument types that it is called with, and folds away the
// checks that those types decide. A copy is made again whenever a type that it relied on has grown:
// that of a variable, of a parameter or of a callee's result. Types only grow and are bounded, so
// this comes to an end, through recursion too.
//
// The result must mean what the lowered tree does. So a call of the runtime is replaced by a cheaper
// one (refine*.go) only where the types leave no difference, down to the wording of a halt.
package specialize
