// Package rill is what a Go program sees of a compiled script: its values, its errors and the
// options of a run. The functions that run a script are written by `rillc gen`.
//
// A host need not import this package, as ordinary Go types are converted at the call. It is
// for a host that takes or gives values of any shape, calls or inspects closures that it knows
// nothing of, gives a stream with a resolution, or fails with a payload.
package rill
