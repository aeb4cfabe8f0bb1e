// Package text implements the methods of strings: searching, splitting, joining, padding, changing case, and
// matching and replacing by a [Pattern].
//
// A script's indexes and lengths count code points, while the offsets in this package count bytes. A result
// that is a part of its argument shares that string's bytes. Methods on long texts poll as they go, and many
// have a fast path for ASCII that takes eight bytes at a time.
//
// The engines for patterns are in packages regex and backtrack, so that a binary links only those that its
// script needs. A pattern that is only literal text needs neither.
package text
