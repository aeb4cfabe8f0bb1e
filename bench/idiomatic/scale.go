//go:build !tenfold

package idiomatic

// scale multiplies each size. It is a constant, as the sizes in the scripts are.
const scale = 1
