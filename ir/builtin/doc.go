// Package builtin describes the runtime to the compiler, in two tables.
//
// The first has a row for each built-in function and method of rill, as an ir.Builtin. Lowering
// checks a call against its row, and PrimOf then describes the Go function to call.
//
// The second has a row for each primitive, which is any other Go function that compiled code calls.
// It is in the files prims*.go, and row.go explains how to read it. A row states the signature, and
// the properties that the passes may rely on. A pass asks for such a property and holds no list of
// names, so a new primitive needs only its row.
//
// A test holds the signature in each row of both tables to the Go function that it names.
package builtin
