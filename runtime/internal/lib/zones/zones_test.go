package zones_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/zones"
	"github.com/rillc/rillc/runtime/rill"
)

func run(t *testing.T, options *core.Options, body func(core.Thread) (core.Value, *core.Halt)) core.Value {
	t.Helper()
	v, h := core.Run(t.Context(), options, body)
	if h != nil {
		t.Fatal(h.Message())
	}
	return v
}

func TestAGoCallerSetsTheZone(t *testing.T) {
	var options core.Options
	rill.WithZone(time.FixedZone("", -(3*60+30)*60))(&options)
	epoch := core.Value(rill.Time(time.Unix(0, 0)))
	if got := run(t, &options, func(t core.Thread) (core.Value, *core.Halt) { return zones.LocalISO(t, epoch) }).Text(); got != "1969-12-31T20:30:00-03:30" {
		t.Errorf("got %s", got)
	}
}

// Around each change of a zone's clocks, what was formatted parses to the first moment that has that text.
func TestParseUndoesFormat(t *testing.T) {
	random, names, pattern := rand.New(rand.NewPCG(1, 2)), zones.Names().Items(), core.ASCII("YYYY-MM-DD HH:mm:ss.SSS")
	for range 5000 {
		name := names[random.IntN(len(names))]
		zone := core.FindZone(name.Text())
		at := time.UnixMilli(random.Int64N(3e12)).In(zone)
		if start, _ := at.ZoneBounds(); !start.IsZero() {
			at = start.Add(time.Duration(random.IntN(4*3600_000)-2*3600_000) * time.Millisecond)
		}
		const layout = time.DateTime + ".000"
		text := run(t, new(core.Options), func(t core.Thread) (core.Value, *core.Halt) {
			return zones.Format(t, core.Value(rill.Time(at)), pattern, name)
		})
		parsed := core.NativeTime(run(t, new(core.Options), func(core.Thread) (core.Value, *core.Halt) { return zones.Parse(text, pattern, name) }))
		if text.Text() != at.Format(layout) || parsed.In(zone).Format(layout) != text.Text() || parsed.After(at) {
			t.Fatalf("%v in %s is written as %s, and read as %v", at, name, text, parsed.In(zone))
		}
	}
}
