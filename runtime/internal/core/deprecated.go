package core

// A method cannot be forwarded from another package. So the methods of package rt's types that only
// earlier releases call are here, apart from the rest.

// Attend is PollSlow.
//
// Deprecated: only earlier releases generate calls of it.
func (t Thread) Attend() *Halt { return t.PollSlow() }

// RoomReviewer is MemoryReviewer.
//
// Deprecated: only the main of a binary had a use for it.
func (t Thread) RoomReviewer() (review func()) { return MemoryReviewer(t) }

// Room is CheckGrowth.
//
// Deprecated: only earlier releases generate calls of it.
func (b *ListBuilder) Room(t Thread) *Halt { return b.CheckGrowth(t) }

// Room is CheckGrowth.
//
// Deprecated: only earlier releases generate calls of it.
func (b *NumberListBuilder) Room(t Thread) *Halt { return b.CheckGrowth(t) }

// StepDue tells, with one branch, whether a loop is past its limit or Due.
func (t Thread) StepDue(steps, limit int) bool {
	return (int64(limit)-int64(steps))|(t.gate.load()-int64(t.depth)) < 0
}
