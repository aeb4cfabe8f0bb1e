// Package bind is what the generated code between scripts and Go calls: the wrappers of host
// functions, their conversions, and the functions that `rillc gen` exports. Go programmers use
// package rill instead.
package bind

// GeneratedCodeNeedsRuntimeFormat3 is mentioned by every generated file. Another is added whenever such files
// come to need more of the runtime, so that with an older runtime the Go compiler's first error says why.
const GeneratedCodeNeedsRuntimeFormat3 = true
