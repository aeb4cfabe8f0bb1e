package rt

import "slices"

// objectLayout lets JSON objects that were written alike share a shape, as records mostly are.
type objectLayout struct {
	written []Value
	// nulls has, for each key as it was written, Unset or the nil that stands for its null.
	nulls []Value
	// places has the shape, and for each of its keys the place where that was last written.
	places Value
}

// recentLayouts is several, since records differ in which of their fields are null or left out.
type recentLayouts struct {
	layouts [4]*objectLayout
	oldest  int
}

func (r *recentLayouts) of(keys, values []Value, exact bool) *objectLayout {
	for _, l := range r.layouts {
		if l != nil && l.fits(keys, values) {
			return l
		}
	}
	l := r.layouts[r.oldest]
	if l == nil {
		l = new(objectLayout)
	}
	l.change(keys, values, exact)
	r.layouts[r.oldest], r.oldest = l, (r.oldest+1)%len(r.layouts)
	return l
}

// object makes a dict without the null fields, or if exact an ordered with them.
func (r *recentLayouts) object(keys, values []Value, exact bool) Value {
	l := r.of(keys, values, exact)
	block := slices.Clone(l.places.block())
	for i, place := range block[1:] {
		at := int(place.Float())
		if block[i+1] = values[at]; exact && values[at].Is(KindInvalid) {
			block[i+1] = l.nulls[at]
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
		if !SameText(key, l.written[i]) || values[i].Is(KindInvalid) != l.nulls[i].Is(KindInvalid) {
			return false
		}
	}
	return true
}

func (l *objectLayout) change(keys, values []Value, exact bool) {
	l.written, l.nulls = append(l.written[:0], keys...), slices.Grow(l.nulls[:0], len(keys))
	places, hasNull := make([]Value, len(keys)), false
	for i, value := range values {
		null := Unset()
		if value.Is(KindInvalid) {
			if null, hasNull = value, true; exact {
				null = nilOfField(keys[i].Text())
			}
		}
		places[i], l.nulls = Number(float64(i)), append(l.nulls, null)
	}
	switch l.places = DictOf(keys, places); {
	case exact:
		l.places = inWrittenOrder(l.places, keys)
	case hasNull:
		l.places = l.withoutNulls()
	}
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
