//go:build !rillcheck

package rt

const checking = false
