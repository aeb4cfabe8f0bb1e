package ir

// Layout is how Go holds a value. A record, a tuple or a range is Boxed too, but the pass `scalarize` gives most of
// them a variable for each slot.
type Layout uint8

// The layouts.
const (
	// Boxed is an rt.Value.
	Boxed Layout = iota
	// Float is a float64.
	Float
	// Int is an int64. Past 2⁵³ it counts float64s, as core.Int explains.
	Int
	// Flag is a bool.
	Flag
	// Native is the Go type of what is no value of rill.
	Native
)

// Layout is the cheapest one that holds every value of the type.
func (t *Type) Layout() Layout {
	switch {
	case t.Go != "":
		return Native
	case t.Kinds == Bool:
		return Flag
	case t.Kinds != Number || t.Numbers.Big:
		return Boxed
	case t.Numbers.Whole:
		return Int
	}
	return Float
}
