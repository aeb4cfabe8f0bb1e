// Package regex runs rill's regular expressions, which are JavaScript's, in time that is linear in the text.
//
// [Translate] checks a pattern, and rewrites it in a syntax that package regexp and the module regexp2 read
// alike. [IsLinear] tells whether package regexp can run the result with JavaScript's meaning. Patterns that
// it cannot run, or would read differently, go to package backtrack.
//
// Package regexp is slow, so [Linear] uses it only as a fallback. It first turns the pattern into a program
// whose steps each take a whole literal or a whole run of characters (program.go). Each step knows the bytes
// that it can start at (shortcuts.go), so most patterns leave nothing to go back to. The program backtracks
// where it must, and counts its work (search.go). Past 24 units for each byte of the text, it hands the
// search to package regexp (standard.go).
package regex
