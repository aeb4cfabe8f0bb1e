//go:build rillcheck

package core

// Checking turns on the tests of invariants in checking.go.
const Checking = true
