package core

// Capacity is the room to start with for the results of going over source.
func Capacity(t Thread, source Value) int {
	if !source.In(1<<KindList | 1<<KindString) {
		return 0
	}
	return min(SizeOf(source), t.maxItems, t.maxSize/ValueSize)
}

// SpanCapacity is Capacity for a range.
func SpanCapacity(t Thread, source Span) int {
	return min(source.Count(), t.maxIterations, t.maxSize/ValueSize)
}

// RangeCapacity is Capacity for a range.
func RangeCapacity(t Thread, start, end, step float64) int {
	return SpanCapacity(t, Span{start, end, step})
}

// CheckCount is ListBuilder.CheckGrowth for a list of that length that is never made.
func CheckCount(t Thread, length Int) *Halt {
	if length >= Int(uint(t.maxSize)/uint(ValueSize)) {
		return TooLarge(t)
	}
	return nil
}

// CheckLength halts if a list as long as this one would be too large to make.
func CheckLength(t Thread, list Value) *Halt { return t.CheckSize(SizeOf(list) * ValueSize) }
