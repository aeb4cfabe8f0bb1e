package json

import (
	"math/bits"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A script often reads only a few fields of each large object. The compiler works out which, and passes that
// to ReadJSONDemanded as a demand.
//
// The other fields are still scanned, since an error in them must halt as it would have, but no dict, list or
// decoded string is kept for them. The demanded ones go straight to their slots in a block, so such an object
// needs no sorting and no search of the cache in shapes.go.

// maxDemandedFields is the most fields that may be demanded of one object, since a uint64 has a bit for each.
// With more, the whole object is built.
const maxDemandedFields = 64

// demandedFields reads an object, and builds only the fields that the dict demand names. If all are there,
// the result has the demand's own Shape. Its keys are thus the script's literals, which a read finds by their
// address.
func (d *decoder) demandedFields(demand core.Value) core.Value {
	var block []core.Value
	var present uint64
	shape, open := core.ShapeOf(demand), d.open
	for more := d.begin('}'); more; more = d.another('}') {
		key := d.key()
		i := placeOfName(core.ShapeKeys(shape), key)
		if i < 0 {
			d.decode(key, demandNothing())
			continue
		}
		if block == nil {
			block = make([]core.Value, 1+len(core.ShapeKeys(shape)))
		}
		block[1+i] = d.decode(core.ShapeKeys(shape)[i], demand.Slot(i))
		present |= 1 << i
		if block[1+i].Is(core.KindInvalid) {
			present &^= 1 << i
		}
	}
	d.open = open
	switch bits.OnesCount64(present) {
	case 0:
		return core.EmptyDict
	case len(core.ShapeKeys(shape)):
		block[0] = shape.Head()
		return core.Dict(block...)
	}
	return d.subsets.dict(shape, present, block)
}

func placeOfName(names []core.Value, key core.Value) int {
	for i, name := range names {
		if core.SizeOf(name) == core.SizeOf(key) && core.RawByte(name, 0) == core.RawByte(key, 0) && name.Text() == key.Text() {
			return i
		}
	}
	return -1
}

// subsetCache caches the shapes for objects that lack some of the demanded fields. An entry is found by a
// hash of the demand's shape, of, and of the bits that say which of its keys are present.
type subsetCache [64]struct {
	of, shape *core.Shape
	present   uint64
}

// dict makes a dict of the present values of a block, which has a slot for each key of the shape of. It may
// reuse the block.
func (c *subsetCache) dict(of *core.Shape, present uint64, block []core.Value) core.Value {
	count := bits.OnesCount64(present)
	known := &c[(present+core.RawByte(core.ShapeKeys(of)[0], 0)<<40+uint64(len(core.ShapeKeys(of)))<<48)*0x9E3779B97F4A7C15>>58]
	if known.of != of || known.present != present {
		known.of, known.present, known.shape = of, present, core.NewShape(appendPresent(make([]core.Value, 0, count), core.ShapeKeys(of), present)...)
	}
	kept := block[:0]
	if 2*count < len(core.ShapeKeys(of)) {
		kept = make([]core.Value, 0, 1+count)
	}
	return core.Dict(appendPresent(append(kept, known.shape.Head()), block[1:], present)...)
}

func appendPresent(out, all []core.Value, present uint64) []core.Value {
	for ; present != 0; present &= present - 1 {
		out = append(out, all[bits.TrailingZeros64(present)])
	}
	return out
}
