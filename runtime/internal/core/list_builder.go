package core

import (
	"math"
	"slices"
)

// ListBuilder collects the results of a collection operator.
type ListBuilder struct{ items []Value }

// NewListBuilder starts with room for some results.
func NewListBuilder(capacity int) ListBuilder { return ListBuilder{make([]Value, 0, capacity)} }

// CheckGrowth halts if one more result would make the list too large.
func (b *ListBuilder) CheckGrowth(t Thread) *Halt {
	if len(b.items) >= t.unmeteredItems {
		return ChargeItem(t, len(b.items))
	}
	return nil
}

// Add collects one result.
func (b *ListBuilder) Add(item Value) { b.items = append(b.items, item) }

// List ends the collecting.
func (b *ListBuilder) List() Value { return builtList(b.items, 0) }

// UniformList ends the collecting of results that are known to be valid and of one type.
func (b *ListBuilder) UniformList() Value { return builtList(b.items, flagUniform) }

// builtList is apart from the builder's methods, which Go must inline to keep a builder in registers.
func builtList(items []Value, flags uint64) Value {
	return listOrTuple(KindList, trimmed(items), flags)
}

// trimmed lets go of room that a filter had little use for.
func trimmed[T any](items []T) []T {
	const negligible = 64
	if len(items) < cap(items)/4-negligible {
		return slices.Clone(items)
	}
	return items
}

// NumberListBuilder is ListBuilder for results that are known to be numbers.
type NumberListBuilder struct{ cells []numberCell }

// NewNumberListBuilder starts with room for some results.
func NewNumberListBuilder(capacity int) NumberListBuilder {
	return NumberListBuilder{make([]numberCell, 0, capacity)}
}

// CheckGrowth halts if one more result would make the list too large.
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

// UniformList ends the collecting.
func (b *NumberListBuilder) UniformList() Value { return builtNumbers(b.cells) }

// GrowingList is a list that grows within the size limit.
type GrowingList []Value

func (g *GrowingList) Add(t Thread, item Value) *Halt {
	if h := ChargeItem(t, len(*g)); h != nil {
		return h
	}
	*g = append(*g, item)
	return nil
}
