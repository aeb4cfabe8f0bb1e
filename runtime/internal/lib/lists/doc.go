// Package lists implements the built-in functions and methods on lists, dicts and other sources of items:
// searching, slicing, batching, sorting, grouping, and the lazy and time-domain operators.
//
// A source is anything iterable: a list, a string, a dict, an ordered, an iterator or a stream. Most
// functions go through it with core.ForEach or core.ForEachWhile, which poll and apply the limit on steps,
// and some have a fast path for a list.
//
// Not every operator is here. The compiler writes those such as `seq`, `fold` and `sum` out as loops, and
// `fan` and `filter` are in package core, since they start tasks.
package lists
