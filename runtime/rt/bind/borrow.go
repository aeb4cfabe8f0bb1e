package bind

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// A script borrows the slices and structs of a Go program: it reads them where they lie, and converts a part only
// when it needs that as a value. So that no such conversion can fail, generated code first goes through the whole
// argument with Fits and Converts, which allocate nothing for a slice or a struct. If that finds a fault, it converts
// the argument after all, for the halt that names the place. The later conversions are given the zero Call.

// Fits reports whether a list of the given length is within the run's limit on size.
func (c Call) Fits(length int) bool { return c.checkLength(length) == nil }

func (c Call) checkLength(length int) *core.Halt {
	if c.host == "" {
		return nil
	}
	return c.thread.CheckSize(length * core.ValueSize)
}

// Converts reports whether a conversion from Go has succeeded.
func Converts(v core.Value) bool { return failureOf(v) == nil }

// InKey adds a key to the message of a failed conversion to Go.
func InKey(h *core.Halt, key string) *core.Halt { return within(h, "key %q", key) }

// InElement adds a position to the message of a failed conversion to Go.
func InElement(h *core.Halt, i int) *core.Halt { return within(h, "element %d", i) }
