// Package codegen prints a compiled script as Go, through jennifer. It decides nothing about
// meaning or speed: every check, type and variable is already in the statements of the IR.
//
// Each instance of a function becomes a Go function that returns its results and an *rt.Halt. A halt
// is a return, or a goto where something catches it. Constants are built once, in package-level
// variables. A line directive before each statement makes Go's tools point at the script.
//
// The files named bind*.go write what stands between a script and Go: wrappers of host
// functions, and the typed API of `rillc gen`.
//
// This package is the compiler's own. It is no part of the Go API that rillc promises, and any
// release may change it.
package codegen
