package native

import (
	"maps"
	"slices"
)

var names = []string{"ada", "grace", "alan", "edsger", "barbara", "donald", "frances", "john", "niklaus", "tony", "radia", "ken"}

// form is unchecked input, so its fields are of any type or nil.
type form struct{ name, age, tags any }

func submission(n float64) form {
	name := names[int(n)%12]
	switch {
	case mod(n, 7) == 0:
		return form{name, "unknown", []any{"new"}}
	case mod(n, 11) == 0:
		return form{name, nil, []any{"new"}}
	}
	return form{name, mod(n, 90), []any{"member", name}}
}

func isPerson(f form) bool {
	_, named := f.name.(string)
	_, aged := f.age.(float64)
	tags, tagged := f.tags.([]any)
	for _, tag := range tags {
		if _, ok := tag.(string); !ok {
			return false
		}
	}
	return named && aged && tagged
}

// runValidation checks mixed records, and tallies the valid ones by name.
func runValidation(round float64) float64 {
	all := make([]form, 500)
	for i := range all {
		all[i] = submission(mod(float64(i)*7919+round*31, 10007))
	}
	var valid []form
	total := 0.0
	for _, f := range all {
		if isPerson(f) {
			valid = append(valid, f)
		}
		if _, aged := f.age.(float64); !aged {
			total++
		}
	}
	totals := map[string]float64{}
	for _, f := range valid {
		totals[f.name.(string)] += f.age.(float64) + float64(len(f.tags.([]any)))
	}
	for _, name := range slices.Sorted(maps.Keys(totals)) {
		total = mod(total*31+totals[name], 65521)
	}
	return total
}
