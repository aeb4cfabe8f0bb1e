package json

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// The objects of a JSON text are mostly records, with the same keys in the same order. Making a dict of each
// from scratch would sort those keys and allocate a Shape every time. So the decoder caches what it has
// worked out for a list of keys, as an objectShape.
//
// An objectShape has the dict's Shape, and says for each slot which of the written values belongs there. A
// further object with those keys then costs a comparison of the keys and one block. Sharing the Shape also
// lets a script's inline caches (core.FieldName) hit.
//
// A null field is left out of a dict, so two objects share an objectShape only if they have their nulls in
// the same places too.

// objectShape says how to make a value of an object that has certain keys, in a certain order, with nulls in
// certain places.
type objectShape struct {
	// exact is set if it makes an ordered that keeps the null fields, and not a dict without them.
	exact bool
	hash  uint32
	// written is the keys as they stood in the text.
	written []core.Value
	// nulls has an element for each written key: the nil that stands for its null, or Unset if it had a
	// value.
	nulls []core.Value
	// places is a dict or an ordered with the Shape of the result. Its value for each key is the position
	// among the written keys at which that key last stood.
	places core.Value
}

// shapeCache is a set-associative cache of objectShapes, by a hash of their keys. A new one pushes the oldest
// out of its set.
type shapeCache [64][4]*objectShape

// largestCachedShape is the most bytes that the keys of a cached objectShape may take, with their Values.
const largestCachedShape = 32 << 10

// of returns the objectShape for an object's keys and values, from the cache if it is there.
func (c *shapeCache) of(keys, values []core.Value, exact bool) *objectShape {
	hash, size := uint32(0), 0
	for i, key := range keys {
		n := uint64(core.SizeOf(key))
		hash = (hash + uint32(n|core.RawByte(key, 0)<<8|core.RawByte(key, n/2)<<16|core.RawByte(key, 7*n/8)<<24)) * 0x9E3779B1
		size += core.SizeOf(key) + core.ValueSize
		if values[i].Is(core.KindInvalid) {
			hash = ^hash
		}
	}
	if size > largestCachedShape {
		return newObjectShape(keys, values, exact)
	}
	set := &c[hash>>26]
	for _, shape := range set {
		if shape != nil && shape.hash == hash && shape.exact == exact && shape.fits(keys, values) {
			return shape
		}
	}
	written := slices.Clone(keys)
	detach(written)
	shape := newObjectShape(written, values, exact)
	copy(set[1:], set[:])
	set[0], shape.hash, shape.written = shape, hash, written
	return shape
}

// detach replaces the keys by copies. They are substrings of the JSON text, which a cached objectShape would
// otherwise keep alive.
func detach(keys []core.Value) {
	var all strings.Builder
	size := 0
	for _, key := range keys {
		size += core.SizeOf(key)
	}
	all.Grow(size)
	for i, key := range keys {
		all.WriteString(key.Text())
		keys[i] = core.PartOfText(key, all.String()[all.Len()-core.SizeOf(key):])
	}
}

// object makes the dict, or with exact the ordered, of an object's keys and values as they were written.
func (c *shapeCache) object(keys, values []core.Value, exact bool) core.Value {
	shape := c.of(keys, values, exact)
	places := core.BlockOf(shape.places)
	block := make([]core.Value, len(places))
	block[0] = places[0]
	for i := 1; i < len(block); i++ {
		at := int(places[i].Float())
		block[i] = values[at]
		if exact && values[at].Is(core.KindInvalid) {
			block[i] = shape.nulls[at]
		}
	}
	if exact {
		return core.Ordered(block...)
	}
	return core.Dict(block...)
}

func (shape *objectShape) fits(keys, values []core.Value) bool {
	if len(keys) != len(shape.written) {
		return false
	}
	for i, key := range keys {
		if key.Text() != shape.written[i].Text() || values[i].Is(core.KindInvalid) != shape.nulls[i].Is(core.KindInvalid) {
			return false
		}
	}
	return true
}

func newObjectShape(keys, values []core.Value, exact bool) *objectShape {
	shape := &objectShape{exact: exact, nulls: make([]core.Value, len(keys))}
	places, hasNull := make([]core.Value, len(keys)), false
	for i, value := range values {
		null := core.Unset()
		if value.Is(core.KindInvalid) {
			null, hasNull = value, true
			if exact {
				null = core.NilOfField(keys[i].Text())
			}
		}
		places[i], shape.nulls[i] = core.Number(float64(i)), null
	}
	shape.places = core.DictOf(keys, places)
	switch {
	case exact:
		shape.places = inWrittenOrder(shape.places, keys)
	case hasNull:
		shape.places = shape.withoutNulls()
	}
	return shape
}

// inWrittenOrder returns the entries of dict as an ordered, in the order of the written keys. A key that was
// written twice stands where it first did, as in JavaScript.
func inWrittenOrder(dict core.Value, written []core.Value) core.Value {
	var keys, values []core.Value
	taken := make([]bool, len(written))
	for _, key := range written {
		place := dict.Get(key)
		if at := int(place.Float()); !taken[at] {
			keys, values, taken[at] = append(keys, key), append(values, place), true
		}
	}
	return core.OrderedOf(keys, values)
}

func (shape *objectShape) withoutNulls() core.Value {
	keys, places := shape.places.Entries()
	kept, block := make([]core.Value, 0, len(keys)), make([]core.Value, 1, len(keys)+1)
	for i, place := range places {
		if shape.nulls[int(place.Float())].Is(core.KindUnset) {
			kept, block = append(kept, keys[i]), append(block, place)
		}
	}
	block[0] = core.NewShape(kept...).Head()
	return core.Dict(block...)
}
