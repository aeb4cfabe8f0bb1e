// Package host reads Go packages, so that scripts can call them.
//
// Each function is described twice: as an ir.HostFunc, which is all that lowering and inference
// need, and as a Signature of Types, from which codegen writes the conversions. A type that has no
// form in rill is a handle. A function that still cannot be bound is kept with the reason, because
// that is an error only where a script uses it.
//
// A package need not compile. Its declarations are read from source, and a signature that
// mentions something undefined is one more that cannot be bound.
package host
