// Package generated holds scripts, and the Go that release 0.2 generated from them with
//
//	rillc gen typed.rill numbers.rill updates.rill
//	rillc gen --host app=../host.App library.rill language.rill kinds.rill halts.rill parts.rill
//	rillc gen --host app=../host.App --host lib=../host hosts.rill
//	rillc gen --no-opt plain.rill
//
// That Go is never generated again.
package generated
