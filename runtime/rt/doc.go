// Package rt is what generated code calls, and nothing more. Go programmers use package rill instead.
//
// Code that one release of rillc has generated must work with the runtime of every later one, so each
// name here is promised for good. To keep that promise small, the package is only aliases and forwards,
// grouped by subject, over internal packages that are free to change. Read about a name where it is
// declared: runtime/internal/core has the guide to the runtime, and runtime/internal/lib has rill's
// library. Parts of the library that a script may do without, such as csv, have packages under this
// one, so that a binary links them only if its script uses them.
//
// A function here trusts the kinds of its arguments: Upper is given a string. The compiler has proved
// that, or has written the check before the call.
//
// A name belongs here only while builtin.RuntimeNames lists it, or while the compiler itself calls it.
// One that a release has exported then moves to deprecated.go. A test in testscripts/promises holds to both.
package rt
