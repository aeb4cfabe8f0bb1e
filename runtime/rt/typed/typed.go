// Package typed is what generated code calls for the lists and dicts that it holds as slices and typed tables.
package typed

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/typed"
)

type (
	Converter    = typed.Converter
	Slot         = typed.Slot
	Pool[T any]  = typed.Pool[T]
	Table[V any] = typed.Table[V]
)

const BriefList = core.BriefList

func ListOfLength(length int) core.Value { return core.ListOfLength(length) }

func Positions(length core.Int) core.Value { return typed.Positions(length) }

func New[T any](t core.Thread, capacity int) []T { return core.MakeSlice[T](t, 0, capacity) }

func IsNearLimit(t core.Thread, length int) bool { return typed.IsNearLimit(t, length) }

func Nested(c *typed.Converter) *typed.Converter { return typed.Nested(c) }

func BoxValues(items []core.Value) core.Value { return typed.BoxValues(items) }

func UnboxValues(list core.Value) []core.Value { return typed.UnboxValues(list) }

func BoxSlice[T any](c *typed.Converter, items []T, box func(*typed.Converter, T) core.Value) core.Value {
	return typed.BoxSlice[T](c, items, box)
}

func UnboxSlice[T any](c *typed.Converter, list core.Value, unbox func(*typed.Converter, core.Value) T) []T {
	return typed.UnboxSlice[T](c, list, unbox)
}

func BoxTable[V any](c *typed.Converter, table *typed.Table[V], box func(*typed.Converter, V) core.Value) core.Value {
	return typed.BoxTable[V](c, table, box)
}

func UnboxTable[V any](c *typed.Converter, dict core.Value, unbox func(*typed.Converter, core.Value) V) *typed.Table[V] {
	return typed.UnboxTable[V](c, dict, unbox)
}

func PutPair[V any](t core.Thread, table *typed.Table[V], slot typed.Slot, template core.Value, a, b float64, value V) (*typed.Table[V], *core.Halt) {
	return typed.PutPair[V](t, table, slot, template, a, b, value)
}

func KeyText(template core.Value, a, b float64) core.Value { return typed.KeyText(template, a, b) }

func MayBeTooLarge(t core.Thread, bytes int) bool { return typed.MayBeTooLarge(t, bytes) }

func Append[T any](t core.Thread, items []T, item T, mayOwn bool) ([]T, *core.Halt) {
	return typed.Append[T](t, items, item, mayOwn)
}

func Concat[T any](t core.Thread, items, more []T, mayOwn bool) ([]T, *core.Halt) {
	return typed.Concat[T](t, items, more, mayOwn)
}

func Prepend[T any](t core.Thread, item T, items []T) ([]T, *core.Halt) {
	return typed.Prepend[T](t, item, items)
}

func Reserve[T any](t core.Thread, items []T, more int) []T { return typed.Reserve[T](t, items, more) }

func Reserved(t core.Thread, expected core.Int) int { return typed.Reserved(t, expected) }

func ReservedForRange(t core.Thread, count core.Int, isSure bool) int {
	return typed.ReservedForRange(t, count, isSure)
}

func Grow[T any](t core.Thread, results []T) ([]T, *core.Halt) { return typed.Grow[T](t, results) }

func Trim[T any](results []T) []T { return typed.Trim[T](results) }

func FitsBuffer(t core.Thread, length int) bool { return typed.FitsBuffer(t, length) }

func AppendIn[T any](buffer *[core.BriefList]T, items []T, item T) []T {
	return typed.AppendIn[T](buffer, items, item)
}

func AppendBriefly[T any](t core.Thread, items []T, item T) ([]T, *core.Halt) {
	return typed.AppendBriefly[T](t, items, item)
}

func Own[T any](t core.Thread, items []T) []T { return typed.Own[T](t, items) }

func Share[T any](items []T) []T { return typed.Share[T](items) }

func ShareEach[T any](items []T, share func(T) T) []T { return typed.ShareEach[T](items, share) }

func Same[T any](a, b []T) bool { return typed.Same[T](a, b) }

func Detach[T any](items []T, share func([]T) []T) []T { return typed.Detach[T](items, share) }

func First[T any](items []T, count int) []T { return typed.First[T](items, count) }

func Bound(bound core.Int, length int) int { return typed.Bound(bound, length) }

func BoundOf(bound core.Value, absent, length int) int { return typed.BoundOf(bound, absent, length) }

func Splice[T any](t core.Thread, items []T, to, from core.Int, share func([]T) []T, inserted ...T) []T {
	return typed.Splice[T](t, items, to, from, share, inserted...)
}

func Remove[T any](t core.Thread, items []T, index float64) ([]T, *core.Halt) {
	return typed.Remove[T](t, items, index)
}

func Reuse[T any](pool *typed.Pool[T], capacity int, inUse ...[]T) []T {
	return typed.Reuse[T](pool, capacity, inUse...)
}

func ReserveIn[T any](t core.Thread, items []T, more int, pool *typed.Pool[T], inUse ...[]T) []T {
	return typed.ReserveIn[T](t, items, more, pool, inUse...)
}

func Whole(index float64) core.Int { return typed.Whole(index) }

func Position(index core.Int, length int) core.Int { return typed.Position(index, length) }

func ItemOrZero[T any](items []T, position core.Int) T { return typed.ItemOrZero[T](items, position) }

func Reverse[T any](t core.Thread, items []T) ([]T, *core.Halt) { return typed.Reverse[T](t, items) }

func SortByKeys[T any](t core.Thread, items []T, keys core.Value) ([]T, *core.Halt) {
	return typed.SortByKeys[T](t, items, keys)
}

func SortInts(t core.Thread, items []core.Int) ([]core.Int, *core.Halt) {
	return typed.SortInts(t, items)
}

func SortFloats(t core.Thread, items []float64) ([]float64, *core.Halt) {
	return typed.SortFloats(t, items)
}

func Has[T comparable](items []T, wanted T) bool { return typed.Has[T](items, wanted) }

func HasFunc[T any](items []T, wanted T, equal func(T, T) bool) bool {
	return typed.HasFunc[T](items, wanted, equal)
}

func HasInt(t core.Thread, items []core.Int, wanted core.Int) bool {
	return typed.HasInt(t, items, wanted)
}

func HasFloat(t core.Thread, items []float64, wanted float64) bool {
	return typed.HasFloat(t, items, wanted)
}

func Equal[T any](a, b []T, equal func(T, T) bool) bool { return typed.Equal[T](a, b, equal) }

func NewTable[V any](keys core.Value, values ...V) *typed.Table[V] {
	return typed.NewTable[V](keys, values...)
}

func Put[V any](t core.Thread, table *typed.Table[V], slot typed.Slot, key core.Value, value V) (*typed.Table[V], *core.Halt) {
	return typed.Put[V](t, table, slot, key, value)
}

func Delete[V any](t core.Thread, table *typed.Table[V], slot typed.Slot) *typed.Table[V] {
	return typed.Delete[V](t, table, slot)
}

func ShareTable[V any](table *typed.Table[V], share func(V) V) *typed.Table[V] {
	return typed.ShareTable[V](table, share)
}

func Values[V any](table *typed.Table[V], share func(V) V) []V { return typed.Values[V](table, share) }
