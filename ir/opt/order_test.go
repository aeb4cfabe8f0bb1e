package opt

import (
	"slices"
	"testing"
)

func TestPassOrder(t *testing.T) {
	position := func(name string) int {
		at := slices.IndexFunc(Passes, func(pass Pass) bool { return pass.Name == name })
		if at < 0 {
			t.Fatalf("passOrder names %s, which is no pass", name)
		}
		return at
	}
	for _, c := range passOrder {
		if position(c.before) >= position(c.after) {
			t.Errorf("%s has to run before %s: %s", c.before, c.after, c.reason)
		}
	}
}
