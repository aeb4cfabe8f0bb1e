package text

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Buffer is where one `.split` or `.match` in a loop puts its results, each over the one before.
// The compiler uses one where nothing keeps the list or the dict. With a nil Room they are allocated.
type Buffer struct{ values []core.Value }

// largestBuffer keeps one long line from holding memory for the rest of a loop.
const largestBuffer = 1 << 10

// take gives that many values, all of which the caller is to write.
func (b *Buffer) take(count int) []core.Value {
	switch {
	case b == nil || count > largestBuffer:
		return make([]core.Value, count)
	case count > cap(b.values):
		b.values = make([]core.Value, count, max(count, 2*cap(b.values)))
	case count < len(b.values):
		clear(b.values[count:]) // They would keep an earlier text alive.
	}
	b.values = b.values[:count]
	return b.values
}
