package dates

import (
	"math"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// formatAt writes a datetime as it reads at an offset in hours, which may be Unset.
func formatAt(v, offset core.Value, layout string) (core.Value, *core.Halt) {
	at := core.NativeTime(v)
	if offset.Is(core.KindNumber) && offset.Number() != 0 {
		if math.Abs(offset.Number()) > 24 {
			return core.Value{}, core.Fail(core.CodeInvalidInput, "an offset is in hours, from -24 to 24, but this is %s", offset)
		}
		at = at.In(time.FixedZone("", 60*int(math.Round(offset.Number()*60))))
	}
	return core.ASCII(core.FormatTime(at, layout)), nil
}

// ISO is `.iso`. It writes milliseconds only if there are any. The offset is in hours, or Unset for UTC.
func ISO(v, offset core.Value) (core.Value, *core.Halt) {
	if Millisecond(v) == 0 {
		return formatAt(v, offset, time.RFC3339)
	}
	return formatAt(v, offset, time.DateOnly+"T"+time.TimeOnly+".000Z07:00")
}

// DateText is `.date`, as in 2024-01-15. The offset is in hours, or Unset for UTC.
func DateText(v, offset core.Value) (core.Value, *core.Halt) {
	return formatAt(v, offset, time.DateOnly)
}

// ClockText is `.time`, as in 10:30:00. The offset is in hours, or Unset for UTC.
func ClockText(v, offset core.Value) (core.Value, *core.Halt) {
	return formatAt(v, offset, time.TimeOnly)
}
