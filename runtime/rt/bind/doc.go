// Package bind is what the generated code between scripts and Go calls: the wrappers of host
// functions, their conversions, and the functions that `rillc gen` exports. Go programmers use
// package rill instead.
package bind

// GeneratedCodeNeedsRuntimeFormat1 is mentioned by every generated file. Its number changes
// whenever such files and the runtime stop fitting, so the Go compiler's first error says why.
const GeneratedCodeNeedsRuntimeFormat1 = true
