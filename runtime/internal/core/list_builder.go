package core

import (
	"math"
	"slices"
)

// ListBuilder collects the results of a collection operator.
type ListBuilder struct{ items []Value }

// NewListBuilder returns a builder with capacity for that many results.
func NewListBuilder(capacity int) ListBuilder { return ListBuilder{make([]Value, 0, capacity)} }

// CheckGrowth is called before Add. It charges for one more result, and halts if that would make the list too
// large.
func (b *ListBuilder) CheckGrowth(t Thread) *Halt {
	if len(b.items) >= t.unmeteredItems {
		return ChargeItem(t, len(b.items))
	}
	return nil
}

// Add collects one result.
func (b *ListBuilder) Add(item Value) { b.items = append(b.items, item) }

// List returns the results as a list. The builder must not be used afterwards.
func (b *ListBuilder) List() Value { return builtList(b.items, 0) }

// UniformList returns results that are known to be valid and of one kind as a list. The builder must not be
// used afterwards.
func (b *ListBuilder) UniformList() Value { return builtList(b.items, flagUniform) }

// builtList boxes a builder's items. It is a function of its own so that the builder's methods are small
// enough to inline, without which Go would not keep a builder in registers.
func builtList(items []Value, flags uint64) Value {
	return listOrTuple(KindList, trimmed(items), flags)
}

// trimmed copies items that use less than about a quarter of their capacity, as after a filter that kept few,
// so that the rest can be freed.
func trimmed[T any](items []T) []T {
	const negligible = 64
	if len(items) < cap(items)/4-negligible {
		return slices.Clone(items)
	}
	return items
}

// NumberListBuilder collects results that are known to be numbers, in memory that the garbage collector does
// not scan.
type NumberListBuilder struct{ cells []numberCell }

// NewNumberListBuilder returns a builder with capacity for that many results.
func NewNumberListBuilder(capacity int) NumberListBuilder {
	return NumberListBuilder{make([]numberCell, 0, capacity)}
}

// CheckGrowth is called before Add. It charges for one more result, and halts if that would make the list too
// large.
func (b *NumberListBuilder) CheckGrowth(t Thread) *Halt {
	if len(b.cells) >= t.unmeteredItems {
		return ChargeItem(t, len(b.cells))
	}
	return nil
}

// Add collects one result.
func (b *NumberListBuilder) Add(item Value) {
	b.cells = append(b.cells, numberCell{n: math.Float64bits(item.Number())})
}

// UniformList returns the results as a list. The builder must not be used afterwards.
func (b *NumberListBuilder) UniformList() Value { return builtNumbers(b.cells) }

// GrowingList collects the items of a list whose length is not known beforehand, and charges for each.
type GrowingList []Value

// Add appends an item. It halts if the list would become too large.
func (g *GrowingList) Add(t Thread, item Value) *Halt {
	if h := ChargeItem(t, len(*g)); h != nil {
		return h
	}
	*g = append(*g, item)
	return nil
}
