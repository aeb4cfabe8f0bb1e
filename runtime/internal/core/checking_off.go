//go:build !rillcheck

package core

const Checking = false
