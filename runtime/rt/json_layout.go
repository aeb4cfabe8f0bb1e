package rt

import (
	"slices"
	"strings"
)

// objectLayout lets JSON objects that were written alike share a shape, as records mostly are.
type objectLayout struct {
	// exact is for an ordered with the null fields, rather than a dict without them.
	exact   bool
	hash    uint32
	written []Value
	// nulls has, for each key as it was written, Unset or the nil that stands for its null.
	nulls []Value
	// places has the shape, and for each of its keys the place where that was last written.
	places Value
}

// layoutCache has, by a hash of their keys, the layouts that were last made.
type layoutCache [64][4]*objectLayout

// largestLayout is the most bytes of keys, with their Values, of a layout that is kept.
const largestLayout = 32 << 10

func (c *layoutCache) of(keys, values []Value, exact bool) *objectLayout {
	hash, size := uint32(0), 0
	for i, key := range keys {
		n := uint64(key.size())
		hash = (hash + uint32(n|key.byteAt(0)<<8|key.byteAt(n/2)<<16|key.byteAt(7*n/8)<<24)) * 0x9E3779B1
		if size += key.size() + valueSize; values[i].Is(KindInvalid) {
			hash = ^hash
		}
	}
	if size > largestLayout {
		return newLayout(keys, values, exact)
	}
	set := &c[hash>>26]
	for _, l := range set {
		if l != nil && l.hash == hash && l.exact == exact && l.fits(keys, values) {
			return l
		}
	}
	written := slices.Clone(keys)
	detach(written)
	l := newLayout(written, values, exact)
	copy(set[1:], set[:])
	set[0], l.hash, l.written = l, hash, written
	return l
}

// detach moves keys out of their text, which a layout outlasts.
func detach(keys []Value) {
	var all strings.Builder
	size := 0
	for _, key := range keys {
		size += key.size()
	}
	all.Grow(size)
	for i, key := range keys {
		all.WriteString(key.Text())
		keys[i] = key.part(all.String()[all.Len()-key.size():])
	}
}

func (c *layoutCache) object(keys, values []Value, exact bool) Value {
	l := c.of(keys, values, exact)
	places := l.places.block()
	block := make([]Value, len(places))
	block[0] = places[0]
	for i := 1; i < len(block); i++ {
		at := int(places[i].Float())
		if block[i] = values[at]; exact && values[at].Is(KindInvalid) {
			block[i] = l.nulls[at]
		}
	}
	if exact {
		return Ordered(block...)
	}
	return Dict(block...)
}

func (l *objectLayout) fits(keys, values []Value) bool {
	if len(keys) != len(l.written) {
		return false
	}
	for i, key := range keys {
		if key.Text() != l.written[i].Text() || values[i].Is(KindInvalid) != l.nulls[i].Is(KindInvalid) {
			return false
		}
	}
	return true
}

func newLayout(keys, values []Value, exact bool) *objectLayout {
	l := &objectLayout{exact: exact, nulls: make([]Value, len(keys))}
	places, hasNull := make([]Value, len(keys)), false
	for i, value := range values {
		null := Unset()
		if value.Is(KindInvalid) {
			if null, hasNull = value, true; exact {
				null = nilOfField(keys[i].Text())
			}
		}
		places[i], l.nulls[i] = Number(float64(i)), null
	}
	switch l.places = DictOf(keys, places); {
	case exact:
		l.places = inWrittenOrder(l.places, keys)
	case hasNull:
		l.places = l.withoutNulls()
	}
	return l
}

// inWrittenOrder gives a key that came twice its first place, as JavaScript does.
func inWrittenOrder(dict Value, written []Value) Value {
	var keys, values []Value
	taken := make([]bool, len(written))
	for _, key := range written {
		place := dict.Get(key)
		if at := int(place.Float()); !taken[at] {
			keys, values, taken[at] = append(keys, key), append(values, place), true
		}
	}
	return OrderedOf(keys, values)
}

func (l *objectLayout) withoutNulls() Value {
	keys, places := l.places.Entries()
	kept, block := make([]Value, 0, len(keys)), make([]Value, 1, len(keys)+1)
	for i, place := range places {
		if l.nulls[int(place.Float())].Is(KindUnset) {
			kept, block = append(kept, keys[i]), append(block, place)
		}
	}
	block[0] = NewShape(kept...).Head()
	return Dict(block...)
}
