// Package bind is the glue between scripts and Go. Generated code calls it from the wrappers of host functions,
// and from the functions that `rillc gen` exports. Go programmers use package rill instead.
//
// The compiler writes a conversion for each Go type out of the pieces here, so that most calls need no
// reflection. The functions named As… and To… convert a rill value to Go, and return a halt if it does not fit.
// Those named after a type, such as Float, Time and Map, convert from Go, and [Checked] turns a failure anywhere
// in such a conversion into a halt. A [Call] holds the state of one call in either direction. The values,
// threads and halts in the signatures are rt.Value, rt.Thread and rt.Halt.
package bind

// GeneratedCodeNeedsRuntimeFormat3 is mentioned by every generated file. A constant with the next number is
// added whenever generated files come to need more of the runtime. If such a file is built against an older
// runtime, the Go compiler's first error then names the cause.
const GeneratedCodeNeedsRuntimeFormat3 = true
