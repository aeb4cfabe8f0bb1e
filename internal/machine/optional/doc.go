// Package optional has the built-ins that need a Go module which the rest of the runtime does not. They are apart from
// the evaluator's table, so that a program can import the evaluator without requiring those modules.
package optional
