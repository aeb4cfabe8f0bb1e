package rt

// Room is where one `.split` or `.match` in a loop puts its results, each over the one before.
// The compiler uses one where nothing keeps the list or the dict. With a nil Room they are allocated.
type Room struct{ values []Value }

// largestRoom keeps one long line from holding memory for the rest of a loop.
const largestRoom = 1 << 10

// take gives that many values, all of which the caller is to write.
func (r *Room) take(count int) []Value {
	switch {
	case r == nil || count > largestRoom:
		return make([]Value, count)
	case count > cap(r.values):
		r.values = make([]Value, count, max(count, 2*cap(r.values)))
	case count < len(r.values):
		clear(r.values[count:]) // They would keep an earlier text alive.
	}
	r.values = r.values[:count]
	return r.values
}
