package text

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Buffer is the memory that one `.split` or `.match` in a loop reuses, so that each result overwrites the one
// before. The compiler uses one only where nothing keeps the list or the dict. With a nil *Buffer, each
// result is allocated.
type Buffer struct{ values []core.Value }

// largestBuffer is the most values that a Buffer holds, so that one long line does not hold memory for the
// rest of a loop.
const largestBuffer = 1 << 10

// take returns a slice of count values, all of which the caller must write.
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
