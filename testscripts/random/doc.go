// Package random writes seeded random rill programs, and its tests hold the compiler to what
// must be true of every program: the Go compiles, optimisation changes nothing that a script can
// see, and deferred calls run once and in order.
package random
