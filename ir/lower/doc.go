// Package lower turns a syntax tree into functions of package ir.
//
// It resolves every name and spells out every implicit thing, once: $, auto-prepending,
// auto-invocation, access checks, type locks and limits. Its output is right for any types:
// `$a + 1` becomes "if $a is a number, add; otherwise take the slow path". It knows nothing of what
// is fast. Package specialize removes the checks that types decide.
//
// The static rules are in rules.go, and the warnings in lint*.go. A warning that needs types is left
// in the tree for package specialize to judge. Those about declared types are in package typecheck.
package lower
