package zones_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/internal/lib/zones"
)

// inEveryZone calls check with moments from 1970 to 2065, of which half are within hours of a change of the clocks.
func inEveryZone(check func(random *rand.Rand, name core.Value, at time.Time)) {
	random := coretest.Seeded()
	for _, name := range zones.Names().Items() {
		for i := range 40 {
			at := time.UnixMilli(random.Int64N(3e12)).In(core.FindZone(name.Text()))
			if start, _ := at.ZoneBounds(); i%2 == 0 && start.Unix() > 0 {
				at = start.Add(time.Duration(random.IntN(4*3600_000)-2*3600_000) * time.Millisecond)
			}
			check(random, name, at)
		}
	}
}

func boxed(at time.Time) core.Value { return coretest.Succeeded(core.ForeignTime(at)) }

// shown is what the clocks show, as a time in UTC.
func shown(at time.Time) time.Time {
	return time.Date(at.Year(), at.Month(), at.Day(), at.Hour(), at.Minute(), at.Second(), at.Nanosecond(), time.UTC)
}

// AddDate does not promise which moment it gives for a time that is skipped or comes twice, so those are held to
// rill's own rules.
func TestAddAndSubtractAgreeWithAddDate(t *testing.T) {
	skipped, twice := 0, 0
	inEveryZone(func(random *rand.Rand, name core.Value, near time.Time) {
		months, days, direction, move := random.IntN(2)*random.IntN(30), 1+random.IntN(70), 1, zones.Add
		if random.IntN(2) == 0 {
			direction, move = -1, zones.Subtract
		}
		// This aims at the hours around near, as the clocks of the day before would have shown them.
		aim := shown(near.Add(-24*time.Hour)).AddDate(0, 0, 1-direction*days).AddDate(0, -direction*months, 0)
		from := time.Date(aim.Year(), aim.Month(), min(aim.Day(), 28), aim.Hour(), aim.Minute(), aim.Second(), aim.Nanosecond(), near.Location())
		rest := time.Duration(random.IntN(core.MsPerDay)) * time.Millisecond
		length := core.DurationOf(float64(months), float64(int64(days)*core.MsPerDay+rest.Milliseconds()))
		got := core.NativeTime(coretest.Succeeded(move(boxed(from), length, name))).In(near.Location()).Add(-time.Duration(direction) * rest)

		want, wall := from.AddDate(0, direction*months, direction*days), shown(from).AddDate(0, direction*months, direction*days)
		fits := got.Equal(want)
		switch {
		case from.Day() > 28:
			return
		case !shown(want).Equal(wall):
			skipped++
			fits = shown(got).After(wall) && !got.Before(want) && got.Sub(want) <= 24*time.Hour
		case !fits:
			twice++
			fits = shown(got).Equal(wall) && got.Before(want)
		}
		if !fits {
			t.Fatalf("%v in %s, moved by %d times %s, is %v and then %v; AddDate gives %v", from, name, direction, length, got, rest, want)
		}
	})
	if skipped == 0 || twice == 0 {
		t.Errorf("%d times were skipped and %d came twice, so not every rule was tried", skipped, twice)
	}
}

func TestLessThanADayGoesByTheClock(t *testing.T) {
	inEveryZone(func(random *rand.Rand, name core.Value, at time.Time) {
		ms := random.Int64N(core.MsPerDay)
		if got := coretest.Succeeded(zones.Add(boxed(at), core.DurationOf(0, float64(ms)), name)); core.UnixMilli(got) != at.UnixMilli()+ms {
			t.Fatalf("%v and %d ms is %s", at, ms, got)
		}
	})
}

func TestADayStartsWhenItsDateDoes(t *testing.T) {
	inEveryZone(func(_ *rand.Rand, name core.Value, at time.Time) {
		start := coretest.Succeeded(zones.StartOf(boxed(at), core.ASCII("day"), name))
		before := boxed(core.NativeTime(start).Add(-time.Millisecond))
		if core.NativeTime(start).After(at) || coretest.Succeeded(zones.DaysBetween(start, boxed(at), name)) != 0 ||
			coretest.Succeeded(zones.DaysBetween(start, before, name)) >= 0 {
			t.Fatalf("the day of %v in %s starts at %s", at, name, start)
		}
	})
}
