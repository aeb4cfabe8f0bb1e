// Package rt is what generated code calls. Go programmers use package rill instead.
//
// A Value is two words and immutable. An operation that can fail returns a *Halt beside its
// result, and the caller adds the place with Halt.At, so no operation takes a position. An
// invalid value is a Value that points at a Halt.
//
// A function here trusts what its name says of its arguments: Upper is given a string. The
// compiler has proved that, or has emitted the check.
package rt
