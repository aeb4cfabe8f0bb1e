// Package typed has the operations on collections that generated code holds as Go's own types, where the compiler
// knows what is in them. Generated code reaches it through package rt/typed. The pass `layout` decides which
// collections those are, and converts them wherever the rest of the runtime needs a core.Value.
//
//	known to be                            held as
//	a list of one kind                     a slice, such as []int64 or [][]float64
//	a record or a tuple                    a struct, by value
//	a dict with keys of one kind           a *Table
//
// Reading an item, storing one and appending within the capacity are written out in the generated code. This
// package has the rest. Each generic function is compiled again with every script, so they are few and short.
//
// # Ownership
//
// As in package core, an owned collection is changed in place, and a shared one never changes. A slice needs no
// flag for that: it is owned exactly if it has spare capacity. So an owned slice always keeps one cell free, and
// to share a slice is to clip it. A table has the flag in its struct.
//
// An owned collection may own its elements in turn, also through the fields of a struct. Shared storage never has
// an owned element at any depth, so reading it writes nothing, and any goroutine may do that.
//
// # Limits
//
// An item counts as core.ValueSize bytes, whatever it takes, so that a script cannot tell how its lists are held.
// No slice is given more capacity than the limit on size allows, and so an append within the capacity checks none.
package typed
