package rt

import "math/bits"

// mostSelected is the most wanted fields of one object, as a word has a bit for each.
const mostSelected = 64

// selected reads the wanted fields of an object. The result has the script's own literals as its
// keys, which reads then find by address.
func (d *jsonDecoder) selected(wanted Value) Value {
	var block []Value
	var present uint64
	shape, open := wanted.shape(), d.open
	for more := d.begin('}'); more; more = d.another('}') {
		key := d.key()
		i := placeOfName(shape.keys, key)
		if i < 0 {
			d.decode(key, wantNothing())
			continue
		}
		if block == nil {
			block = make([]Value, 1+len(shape.keys))
		}
		block[1+i] = d.decode(shape.keys[i], wanted.Slot(i))
		if present |= 1 << i; block[1+i].Is(KindInvalid) {
			present &^= 1 << i
		}
	}
	switch d.open = open; bits.OnesCount64(present) {
	case 0:
		return emptyDict
	case len(shape.keys):
		block[0] = shape.Head()
		return Dict(block...)
	}
	return d.subsets.dict(shape, present, block)
}

func placeOfName(names []Value, key Value) int {
	for i, name := range names {
		if name.size() == key.size() && name.byteAt(0) == key.byteAt(0) && name.Text() == key.Text() {
			return i
		}
	}
	return -1
}

// subsetCache has, by a hash, the shapes that were last made of some of the keys of another.
type subsetCache [64]struct {
	of, shape *Shape
	present   uint64
}

// dict keeps the present values of a block that has a place for each key of a shape.
func (c *subsetCache) dict(of *Shape, present uint64, block []Value) Value {
	count := bits.OnesCount64(present)
	known := &c[(present+of.keys[0].byteAt(0)<<40+uint64(len(of.keys))<<48)*0x9E3779B97F4A7C15>>58]
	if known.of != of || known.present != present {
		known.of, known.present, known.shape = of, present, NewShape(appendPresent(make([]Value, 0, count), of.keys, present)...)
	}
	kept := block[:0]
	if 2*count < len(of.keys) {
		kept = make([]Value, 0, 1+count)
	}
	return Dict(appendPresent(append(kept, known.shape.Head()), block[1:], present)...)
}

func appendPresent(out, all []Value, present uint64) []Value {
	for ; present != 0; present &= present - 1 {
		out = append(out, all[bits.TrailingZeros64(present)])
	}
	return out
}
