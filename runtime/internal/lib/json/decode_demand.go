package json

import (
	"math/bits"

	"github.com/rillc/rillc/runtime/internal/core"
)

// mostSelected is the most wanted fields of one object, as a word has a bit for each.
const maxDemandedFields = 64

// selected reads the wanted fields of an object. The result has the script's own literals as its
// keys, which reads then find by address.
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

// subsetCache has, by a hash, the shapes that were last made of some of the keys of another.
type subsetCache [64]struct {
	of, shape *core.Shape
	present   uint64
}

// dict keeps the present values of a block that has a place for each key of a shape.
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
