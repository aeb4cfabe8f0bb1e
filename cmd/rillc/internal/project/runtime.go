package project

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// version is a major, a minor and a patch number, in one that sorts as they do.
type version float64

const (
	patch version = 1
	minor         = 1e4 * patch
	major         = 1e4 * minor
)

// interval is the versions from one, up to but not including another.
type interval struct{ from, below version }

// isNewer tells whether an npm range of rill's versions leaves out 0.20.0, and has a later release.
// Text that is no range says nothing.
func isNewer(versions string) bool {
	const base, next = 20 * minor, 21 * minor
	newer := false
	for alternative := range strings.SplitSeq(versions, "||") {
		allowed, ok := parseInterval(alternative)
		if !ok || allowed.from <= base && base < allowed.below {
			return false
		}
		newer = newer || max(allowed.from, next) < allowed.below
	}
	return newer
}

var comparator = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(>=|<=|~>?|[<>=^]|)\s*v?((?:\d+|[xX*])(?:\.(?:\d+|[xX*])){0,2})(?:[-+][\w.+-]+)?(?:\s+|$)`)
})

// parseInterval reads comparators that must all hold.
func parseInterval(text string) (interval, bool) {
	allowed := interval{0, version(math.Inf(1))}
	if from, to, ranged := strings.Cut(text, " - "); ranged {
		text = ">=" + from + " <=" + to
	}
	for text = strings.TrimSpace(text); text != ""; {
		match := comparator().FindStringSubmatch(text)
		if match == nil {
			return allowed, false
		}
		one := compared(match[1], match[2])
		allowed, text = interval{max(allowed.from, one.from), min(allowed.below, one.below)}, text[len(match[0]):]
	}
	return allowed, true
}

// compared gives the versions that an operator allows of a version, whose last parts may be open.
func compared(operator, partial string) interval {
	endless := version(math.Inf(1))
	// Unit is that of the last part that is given, and leading that of the first that is not 0.
	first, unit, leading := version(0), endless, version(0)
	for i, part := range strings.Split(partial, ".") {
		n, err := strconv.ParseUint(part, 10, 32)
		if err != nil {
			break
		}
		unit = [...]version{major, minor, patch}[i]
		first += version(n) * unit
		if n > 0 && leading == 0 {
			leading = unit
		}
	}
	switch operator {
	case ">=":
		return interval{first, endless}
	case ">":
		return interval{first + unit, endless}
	case "<":
		return interval{0, first}
	case "<=":
		return interval{0, first + unit}
	case "^":
		unit = max(unit, leading)
	case "~", "~>":
		unit = max(unit, minor)
	}
	return interval{first, first - version(math.Mod(float64(first), float64(min(unit, major)))) + unit}
}
