package core

import (
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// modelKeys gives about count distinct keys of every sort, in order. Each has several equal Values.
func modelKeys(count int) [][]Value {
	keys := [][]Value{
		{Bool(true)}, {Bool(false)}, {Number(0), Number(math.Copysign(0, -1))}, {String("")}, {String("\x00")},
		{Number(1 << 60), Digits("1152921504606846976")}, {Digits("1152921504606846977"), Digits("1152921504606846977")},
	}
	for top := uint64(0xF7); top < 0xFB; top++ { // these have one code
		keys = append(keys, []Value{Number(math.Float64frombits(top<<56 | top))})
	}
	for i := 1; len(keys) < count; i++ {
		text := strings.Repeat("é", i%3) + strings.Repeat("k", i%19) + strconv.Itoa(i)
		keys = append(keys, []Value{Number(float64(i) - 9.5)}, []Value{String(text), String(strings.Clone(text))})
	}
	slices.SortFunc(keys, func(a, b []Value) int { return compareKeys(a[0], b[0]) })
	return keys
}

// model is a dict, by the position of each key in modelKeys. A value is a float64 or a model.
type model map[int]any

type version struct {
	dict Value
	want model
}

// dictTrial changes dicts as an owner may, and keeps every second reference that it makes.
type dictTrial struct {
	*testing.T
	thread Thread
	random *rand.Rand
	keys   [][]Value
	kept   []version
	// calm is how many changes go by, on average, between two second references.
	calm int
}

func (d *dictTrial) key(i int) Value { return d.keys[i][d.random.IntN(len(d.keys[i]))] }

func (d *dictTrial) keep(value Value, want any) {
	if value.IsOwned() {
		d.Error("a second reference is owned")
	}
	if nested, ok := want.(model); ok {
		d.kept = append(d.kept, version{value, nested})
	}
	d.check(value, want)
}

func (d *dictTrial) check(value Value, want any) {
	nested, ok := want.(model)
	if !ok {
		if x, ok := want.(float64); ok && value != Number(x) || !ok && !value.Is(KindUnset) {
			d.Errorf("got a %s (%v), want %v", value.Kind(), value.Float(), want)
		}
		return
	}
	keys, values := value.Entries()
	if value.EntryCount() != len(nested) || len(keys) != len(nested) {
		d.Errorf("got %d keys, want %d", value.EntryCount(), len(nested))
		return
	}
	var kinds [kindCount]bool
	for at, i := range slices.Sorted(maps.Keys(nested)) {
		if !sameKey(keys[at], d.keys[i][0]) || values[at].IsOwned() || value.Get(d.key(i)) != values[at] {
			d.Errorf("entry %d is wrong", at)
		}
		kinds[keys[at].Kind()] = true
		d.check(values[at], nested[i])
	}
	for _, kind := range []Kind{KindString, KindNumber, KindBool} {
		if hasKeysOfKind(value, kind) != kinds[kind] {
			d.Errorf("wrong about having %s keys", kind)
		}
	}
}

// change consumes v. Models are copied, so that those which are kept stay as they were.
func (d *dictTrial) change(v version, depth int, shrinking bool) version {
	i, x, want := d.random.IntN(len(d.keys)), d.random.Float64(), maps.Clone(v.want)
	if depth > 0 {
		i %= 12
	}
	switch _, isNested := want[i].(model); {
	case shrinking && x < 0.95 || x < 0.05:
		delete(want, i)
		return version{succeeded(DictRemove(d.thread, v.dict, d.key(i))), want}
	case i%8 == 0 && depth < 2:
		inner := version{EmptyDict, model{}}
		if isNested {
			inner = version{takeEntry(v.dict, d.key(i)), want[i].(model)}
		}
		inner = d.change(inner, depth+1, false)
		want[i] = inner.want
		return version{succeeded(DictPut(d.thread, v.dict, d.key(i), inner.dict)), want}
	case x < 0.5:
		d.check(DictPeek(v.dict, d.key(i)), want[i])
	}
	want[i] = x
	return version{succeeded(DictPut(d.thread, v.dict, d.key(i), Number(x))), want}
}

// refer makes a second reference to v, or to something in it.
func (d *dictTrial) refer(v version) version {
	i := d.random.IntN(len(d.keys)) &^ 7
	switch d.random.IntN(7) {
	case 0:
		d.keep(v.dict.Get(d.key(i)), v.want[i])
	case 1:
		if inner, ok := v.want[i].(model); ok {
			d.keep(DictPeek(v.dict, d.key(i)).Get(d.key(0)), inner[0])
		}
	case 2:
		keys, values := v.dict.Entries()
		d.kept = append(d.kept, version{Dict(append([]Value{NewShape(keys...).Head()}, values...)...), v.want})
		before := slices.Clone(values)
		if v = d.change(v, 0, false); !slices.Equal(values, before) {
			d.Error("a change showed in the entries that were read before it")
		}
	case 3:
		want := maps.Clone(v.want)
		want[i] = 1.0
		d.kept = append(d.kept, version{succeeded(DictWith(d.thread, v.dict, d.key(i), Number(1))), want})
	case 4:
		more, want := d.kept[d.random.IntN(len(d.kept))], maps.Clone(v.want)
		maps.Copy(want, more.want)
		if d.keep(succeeded(DictMerge(d.thread, v.dict, more.dict)), want); len(more.want) < 12 {
			v = version{succeeded(DictPutAll(d.thread, v.dict, more.dict)), want}
		}
	default:
		v.dict = v.dict.Share()
		if d.kept = append(d.kept, v); d.random.IntN(8) == 0 {
			v = d.kept[d.random.IntN(len(d.kept))]
		}
	}
	return v
}

func (d *dictTrial) run(steps int) {
	v := d.kept[len(d.kept)-1]
	for step := 0; step < steps && !d.Failed(); step++ {
		if v = d.change(v, 0, step > steps/2); d.random.IntN(d.calm) == 0 {
			v = d.refer(v)
		}
	}
	for _, v := range append(d.kept, v) {
		if !d.Failed() {
			d.check(v.dict, v.want)
		}
	}
}

func TestEveryVersionOfADictStaysAsItWas(t *testing.T) {
	for _, keys := range []int{12, 40, 75, 301} {
		for _, calm := range []int{2, 9, 150} {
			inRun(t, func(thread Thread) {
				d := dictTrial{t, thread, seeded(), modelKeys(keys), []version{{EmptyDict, model{}}}, calm}
				if d.run(2400); t.Failed() {
					t.Fatalf("with %d keys, and a reference every %d changes", keys, calm)
				}
			})
		}
	}
}

func TestGoroutinesUpdateTheSameVersions(t *testing.T) {
	first := dictTrial{T: t, random: seeded(), keys: modelKeys(101), kept: []version{{EmptyDict, model{}}}, calm: 40}
	inRun(t, func(thread Thread) {
		first.thread = thread
		v := first.kept[0]
		for range 600 {
			if v = first.change(v, 0, false); first.random.IntN(first.calm) == 0 {
				v.dict = v.dict.Share()
				first.kept = append(first.kept, v)
			}
		}
	})
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Go(func() {
			inRun(t, func(thread Thread) {
				d := dictTrial{t, thread, rand.New(rand.NewPCG(seed, 0)), first.keys, slices.Clone(first.kept), 3}
				d.run(400)
			})
		})
	}
	group.Wait()
}

func TestAnOwnerChangesNestedDictsInPlace(t *testing.T) {
	inRun(t, func(thread Thread) {
		keys, outer, turn := modelKeys(101), EmptyDict, 0
		update := func() {
			for _, key := range keys {
				inner := takeEntry(outer, key[0])
				if inner.Is(KindUnset) {
					inner = EmptyDict
				}
				turn++
				inner = succeeded(DictPut(thread, inner, ASCII("count"), Number(float64(turn))))
				outer = succeeded(DictPut(thread, outer, key[0], inner))
			}
		}
		update()
		if allocations := testing.AllocsPerRun(3, update); allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}

func TestAnUpdateOfASharedDictCopiesOnePath(t *testing.T) {
	inRun(t, func(thread Thread) {
		flat := EmptyDict
		for i := range 9000 {
			flat = succeeded(DictPut(thread, flat, Number(float64(i)), Number(0)))
		}
		for form, dict := range map[string]Value{"flat": flat.Share(), "shaped": DictOf(flat.Entries())} {
			update := func() { succeeded(DictPut(thread, dict, Number(7), Number(1))) }
			if bytes := bytesPerRun(500, update); bytes > 8000 {
				t.Errorf("an update of a %s dict takes %d bytes", form, bytes)
			}
		}
	})
}

// bytesPerRun leaves out a first run.
func bytesPerRun(runs uint64, body func()) uint64 {
	var before, after runtime.MemStats
	runtime.GC()
	body()
	runtime.ReadMemStats(&before)
	for range runs {
		body()
	}
	runtime.ReadMemStats(&after)
	return (after.TotalAlloc - before.TotalAlloc) / runs
}

func TestSharingLeavesADateAlone(t *testing.T) {
	for _, ms := range []float64{-maxInstant, -1, maxInstant} {
		if date := succeeded(DatetimeAt(ms)); date.IsOwned() || UnixMilli(date.Share()) != int64(ms) {
			t.Errorf("%v became %v", ms, UnixMilli(date.Share()))
		}
	}
}

// takeEntry reads an entry that is about to be replaced, and takes over its ownership from the dict.
func takeEntry(dict, key Value) Value { return Reclaim(dict, key, DictPeek(dict, key)) }
