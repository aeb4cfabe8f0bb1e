// Package parser turns the bytes of a rill script into a syntax tree, and defines the positions and
// diagnostics that every later phase reports with. It imports nothing else of rillc.
//
// This package is the compiler's own. It is no part of the Go API that rillc promises, and any
// release may change it.
//
// # Phases
//
// [Decode] makes UTF-8 with LF line ends out of whatever an editor saved. The lexer then splits the
// whole file at once, interpolations included, and pairs each bracket with its partner. Line ends
// are not tokens: a token knows whether it starts a line, and only the few rules that care ask.
// Comments are kept beside the tree, and [Script.Tokens] gives tools all of the text in order.
//
// The parser is recursive descent and never backtracks. Where rill is ambiguous (a bare [ opens a
// list or a dict; a | continues a union or closes the parameters) it looks ahead, and the bracket
// pairs let it step over any nested part at once. Time and memory are linear in the source.
//
// # Grouping
//
// From loosest to tightest: -> and =>; the conditional; ??; ||; &&; comparisons; + and -; *, / and
// %; the prefixes - and !; catch; try and must; suffixes. Three things do not fit a table:
//
//   - The right side of ?? takes the rest of the expression, pipes and captures included, unless it
//     is a block. Directly after a variable's access chain, its left side is only that chain.
//   - A branch, and the body of a closure, is a block, a group or one operand. An operator after it
//     applies to the whole conditional or closure.
//   - After a pipe target, ? is part of the stage if the target is a method, group, block or
//     negation on the same line. Otherwise the chain so far is the condition.
//
// A statement ends where the next token cannot continue it. A line continues the one before if it
// starts with an operator other than - and ||, or if that one ends in an operator.
//
// No word is reserved as a key, field, parameter or variable, except that a type cannot name a
// parameter. The words of error handling (try, must, defer, errdefer, catch, handle, resume, recover)
// are keywords only where a call of a function of that name would make no sense.
//
// # Errors
//
// A syntax error abandons its statement, which becomes a [Bad], and parsing goes on with the next
// statement of the same block. So one run reports one error for each broken statement. Once an error
// is certain, the parser looks at the line for syntax of another language that explains it, and
// gives the rill for that as the hint. Foreign forms that happen to parse, such as `if (x) { … }`,
// are left to the phase that knows which functions exist.
//
// [MaxSourceSize], [MaxNesting] and [MaxDepth] bound what a script can ask of the compiler.
package parser
