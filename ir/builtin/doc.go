// Package builtin describes the runtime to the compiler.
//
// The built-in functions and methods of rill are rows of one table (functions.go, sources.go and
// methods.go). Primitives (prims*.go) are the other Go functions that compiled code calls. A test
// holds the signature of each to the Go function that it names.
package builtin
