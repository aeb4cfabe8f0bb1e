//go:build tenfold

package idiomatic

const scale = 10
