package shape

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
)

// choose finds the member of an enum that a value names. An exact match is preferred, but a model may change
// the case.
func (r *Reader) choose(s *Shape, v core.Value) (core.Value, *Misfit) {
	find := func(same func(a, b string) bool) int {
		return slices.IndexFunc(s.choices, func(choice core.Value) bool {
			return choice.Kind() == v.Kind() && same(core.ScalarText(choice), core.ScalarText(v))
		})
	}
	at := find(func(a, b string) bool { return a == b })
	if at < 0 && r.FromModel {
		at = find(strings.EqualFold)
	}
	if at < 0 {
		return v, &Misfit{problem: "one of " + string(JSON(core.List(s.choices)))}
	}
	return s.choices[at], nil
}

func (r *Reader) fitDatetime(v core.Value) (core.Value, *Misfit) {
	if !r.FromModel {
		if instant, h := dates.ParseDatetime(v); h == nil {
			return instant, nil
		}
		return v, &Misfit{problem: "a time such as 2024-01-31 or 2024-01-31T09:00:00Z"}
	}
	// A model that leaves out the zone may have meant any.
	if moment, err := time.Parse(time.RFC3339, v.Text()); err == nil {
		if instant, h := core.ForeignTime(moment); h == nil {
			return instant, nil
		}
	}
	return v, &Misfit{problem: "a date and time as in RFC 3339"}
}

func fitDuration(v core.Value) (core.Value, *Misfit) {
	length := time.Duration(-1)
	if v.Is(core.KindString) {
		if parsed, err := time.ParseDuration(v.Text()); err == nil {
			length = parsed
		}
	} else if ms := v.Number(); ms >= 0 && ms < float64(math.MaxInt64/time.Millisecond) {
		whole, fraction := math.Modf(ms)
		length = time.Duration(whole)*time.Millisecond + time.Duration(math.Round(fraction*float64(time.Millisecond)))
	}
	if duration, h := core.ForeignDuration(length); h == nil {
		return duration, nil
	}
	return v, &Misfit{problem: "a duration: milliseconds, or a text such as 90s or 1h30m"}
}

func fitVector(v core.Value) (core.Value, *Misfit) {
	data := make([]float32, len(v.Items()))
	for i, item := range v.Items() {
		if !item.Is(core.KindNumber) || math.Abs(item.Number()) > math.MaxFloat32 {
			return v, &Misfit{Path: index(i), problem: "a number that fits in 32 bits"}
		}
		data[i] = float32(item.Number())
	}
	vector, _ := core.ForeignVector(data) // Each number is finite.
	return vector, nil
}
