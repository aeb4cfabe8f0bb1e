package zones

import (
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
	"github.com/rillc/rillc/runtime/internal/lib/timepattern"
)

// A script has few patterns, and uses each for every row. These limits are for one that makes them of its data.
const mostCachedPatterns, longestPattern = 256, 10_000

type patternKey struct {
	source string
	use    timepattern.Use
}

var (
	// patterns has the *timepattern.Pattern of each patternKey.
	patterns     sync.Map
	patternCount atomic.Int32
)

func patternOf(source string, use timepattern.Use) (*timepattern.Pattern, *core.Halt) {
	cached, ok := patterns.Load(patternKey{source, use})
	if ok {
		return cached.(*timepattern.Pattern), nil
	}
	if len(source) > longestPattern {
		return nil, provider.Datetime.Refuse("unknown_format_token", "a pattern may have at most %d bytes", longestPattern)
	}
	source = strings.Clone(source) // It may be a part of a large text.
	pattern, err := timepattern.Compile(source, use)
	if err != nil {
		return nil, provider.Datetime.Refuse("unknown_format_token", "%v", err)
	}
	if patternCount.Load() < mostCachedPatterns {
		patternCount.Add(1)
		patterns.Store(patternKey{source, use}, pattern)
	}
	return pattern, nil
}

// PatternDoubt says what is or may be wrong with a pattern, in whatever zone it is used, or gives "". The
// compiler warns with it.
func PatternDoubt(source string, reading bool) string {
	pattern, err := timepattern.Compile(source, timepattern.Use{Reading: reading, InUTC: true})
	if err != nil {
		return err.Error()
	}
	return pattern.Doubt()
}

// Format is `time::format`. The zone may be Unset.
func Format(t core.Thread, datetime, source, zone core.Value) (core.Value, *core.Halt) {
	at, h := within(datetime, zone)
	if h != nil {
		return core.Value{}, h
	}
	pattern, h := patternOf(source.Text(), timepattern.Use{InUTC: at.Location() == time.UTC})
	if h != nil {
		return core.Value{}, h
	}
	return provider.Result(t, string(pattern.Append(make([]byte, 0, 32), at)))
}

// Parse is `time::parse`. The zone may be Unset. It is that of a text which has no offset.
func Parse(text, source, name core.Value) (core.Value, *core.Halt) {
	zone, h := zoneOf(name)
	if h != nil {
		return core.Value{}, h
	}
	pattern, h := patternOf(source.Text(), timepattern.Use{Reading: true, InUTC: zone == time.UTC})
	if h != nil {
		return core.Value{}, h
	}
	shown, err := pattern.Read(text.Text())
	switch {
	case errors.Is(err, timepattern.ErrMismatch):
		return core.Value{}, provider.Datetime.Refuse("parse_mismatch", "%.80q %v %.80q", text.Text(), err, source.Text())
	case err != nil:
		return core.Value{}, provider.Datetime.Refuse("parse_mismatch", "%.80q %v", text.Text(), err)
	case pattern.HasOffset():
		return core.ForeignTime(shown)
	}
	at, exists := firstShowing(shown, zone)
	// Where clocks skip midnight, a day starts at the time that they are put forward to.
	if !exists && pattern.HasHour() {
		return core.Value{}, provider.Datetime.Refuse("nonexistent_time", "%.80q does not exist in %s, where the clocks were put forward", text.Text(), zone)
	}
	return core.ForeignTime(at)
}
