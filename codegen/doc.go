// Package codegen prints a compiled script as Go, through jennifer. It decides nothing about
// meaning: every check and every type is already in the IR.
//
// Each instance of a function becomes a Go function that takes an rt.Thread and the frame of the
// variables it captures, and returns a value and an *rt.Halt. A halt is a return, or a goto where
// something catches it. Constants are built once, in package-level variables.
//
// The files named bind*.go write what stands between a script and Go: wrappers of host
// functions, and the typed API of `rillc gen`.
//
// The package is part of the compiler, not of rillc's Go API.
package codegen
