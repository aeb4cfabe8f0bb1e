// Package calls measures one call from Go into a script, and one from a script into Go.
package calls

//go:generate go run -C ../.. ./cmd/rillc gen --strict --host app=./bench/calls bench/calls/rules.rill

// Add is the Go function that each engine calls.
func Add(a, b float64) float64 { return a + b }
