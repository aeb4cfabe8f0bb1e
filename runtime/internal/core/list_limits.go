package core

// Capacity returns the capacity to start with for the results of a loop over source. That is the size of a
// list or a string, within the run's limits, and 0 for any other source.
func Capacity(t Thread, source Value) int {
	if !source.In(1<<KindList | 1<<KindString) {
		return 0
	}
	return min(SizeOf(source), t.maxItems, t.maxSize/ValueSize)
}

// SpanCapacity returns the capacity to start with for the results of a loop over a span: about its count,
// within the run's limits.
func SpanCapacity(t Thread, source Span) int {
	return min(source.Count(), t.maxIterations, t.maxSize/ValueSize)
}

// RangeCapacity returns the capacity to start with for the results of a loop over a range.
func RangeCapacity(t Thread, start, end, step float64) int {
	return SpanCapacity(t, Span{start, end, step})
}

// CheckCount halts if a list of that length could not take one more item. Where the compiler has optimised a
// list away, this keeps the halt that making it would have had.
func CheckCount(t Thread, length Int) *Halt {
	if length >= Int(uint(t.maxSize)/uint(ValueSize)) {
		return TooLarge(t)
	}
	return nil
}

// CheckLength halts if a list as long as this one would be too large to make. It stands in for a list of the
// same length that the compiler has optimised away.
func CheckLength(t Thread, list Value) *Halt { return t.CheckSize(SizeOf(list) * ValueSize) }
