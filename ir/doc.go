// Package ir turns a syntax tree into typed functions that codegen can print as Go.
//
// Lowering (lower*.go) resolves every name and makes every implicit thing explicit, once: $,
// auto-prepending, auto-invocation, access checks, type locks and limits. Its output is a tree
// of a few control forms around calls of the runtime, and is right for any types.
//
// Specialisation (specialize*.go, refine*.go) copies a function's tree for each set of argument
// types that it is called with, folding the checks that those types decide, until no type
// grows. With Config.Unoptimized it forgets every type instead, so the two must agree.
//
// Linking (link.go, prune.go, effects.go) drops what is never read, finds the closures that need
// a dynamic entry point, and decides how each fan runs. It then joins loops (fuse.go,
// enumerate.go) and finds the numbers that are whole (wholes.go).
//
// The package is part of the compiler, not of rillc's Go API.
package ir
