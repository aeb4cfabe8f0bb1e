//go:build !rillcheck

package core

// Checking is false without the build tag rillcheck, so the tests of invariants in checking.go are left out.
const Checking = false
