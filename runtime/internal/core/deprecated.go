package core

// A method cannot be declared outside the package of its type. So the methods of package rt's types that only
// earlier releases call are here, and not in runtime/rt/deprecated.go.

// Attend is the former name of PollSlow.
//
// Deprecated: only earlier releases generate calls of it.
func (t Thread) Attend() *Halt { return t.PollSlow() }

// RoomReviewer is the former name of the function MemoryReviewer.
//
// Deprecated: only the main of a binary had a use for it.
func (t Thread) RoomReviewer() (review func()) { return MemoryReviewer(t) }

// Room is the former name of CheckGrowth.
//
// Deprecated: only earlier releases generate calls of it.
func (b *ListBuilder) Room(t Thread) *Halt { return b.CheckGrowth(t) }

// Room is the former name of CheckGrowth.
//
// Deprecated: only earlier releases generate calls of it.
func (b *NumberListBuilder) Room(t Thread) *Halt { return b.CheckGrowth(t) }

// StepDue tells whether a loop that counts its steps upward is past its limit or has to poll.
//
// Deprecated: generated code counts down, and calls StepsDue.
func (t Thread) StepDue(steps, limit int) bool {
	return (int64(limit)-int64(steps))|(t.gate.load()-int64(t.depth)) < 0
}

// Reclaim is TakeOut for the code of earlier releases, which expects the collection to give up the element at once.
func Reclaim(collection, key, element Value) Value {
	taken := TakeOut(collection, key, element)
	switch {
	case !taken.IsOwned():
	case collection.Is(KindList):
		collection.cell(Int(key.Number())).n &^= flagOwned | flagOwnsItems
	default:
		f := collection.flat()
		f.entries[f.recent.at].value.n &^= flagOwned | flagOwnsItems
	}
	return taken
}
