package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Merge is `merge`. It has the keys of both dicts, and b's value for a key that both have, unless those two are
// dicts too and so are merged in turn. The result is an ordered where a is one.
func Merge(t core.Thread, a, b core.Value) (core.Value, *core.Halt) {
	w := core.Walk{Thread: t}
	merged := merge(&w, a, b)
	return merged, w.Halt
}

func merge(w *core.Walk, a, b core.Value) core.Value {
	if !w.Enter() {
		return core.Value{}
	}
	defer w.Leave()
	keys, given := b.Entries()
	values := make([]core.Value, len(keys))
	for i, key := range keys {
		values[i] = given[i]
		if old := a.Get(key); isMergeable(old) && isMergeable(given[i]) {
			values[i] = merge(w, old, given[i])
		}
		if !w.Step() {
			return core.Value{}
		}
	}
	spread := core.DictMerge
	if a.Is(core.KindOrdered) {
		spread = core.OrderedMerge
	}
	merged, h := spread(w.Thread, a, core.OrderedOf(keys, values))
	if h != nil {
		w.Stop(h)
	}
	return merged
}

func isMergeable(v core.Value) bool { return v.In(core.AnyKeyed) && !core.IsIteratorDict(v) }
