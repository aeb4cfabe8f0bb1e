// Package maths implements the library's functions on numbers, and the methods of vectors.
//
// No function returns an infinity or NaN, which rill does not have: it halts instead. Every result has the
// same bits on every machine, so that a journal can be replayed on another (portable.go). Rounding goes by
// the decimal digits that a number is written with, and not by its binary value.
package maths
