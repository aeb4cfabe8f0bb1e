package rt

import "time"

// These wait for the types and durations. Whoever lands those may rewrite or delete them.

// lengthOf gives a duration as a time to wait. A month is 30 days, and a longer time than Go has is cut down.
func lengthOf(Value) time.Duration { return 0 }

// streamType gives the chunk type and the resolution type of a stream. Its stream type is
// v.step().stream.typ, which may be Unset.
func streamType(Value) (chunk, resolves Value) { return Unset(), Unset() }
