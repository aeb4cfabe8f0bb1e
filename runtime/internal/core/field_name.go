package core

import (
	"math"
	"sync/atomic"
)

// FieldName is an inline cache for a field that a script reads from dicts whose keys the compiler does not
// know. It remembers the field's slot in the last two shapes, since the records of one source share theirs.
type FieldName struct {
	name string
	// Each of the places holds a shape's serial number, above the slot. Unlike a pointer, that keeps no shape
	// alive, and both are read in one atomic load.
	places [2]atomic.Uint64
}

const slotBits = 16

var shapeSerials atomic.Uint64

// NewFieldName makes an empty cache for the field of that name.
func NewFieldName(name string) *FieldName {
	f := &FieldName{name: name}
	f.places[0].Store(math.MaxUint64)
	f.places[1].Store(math.MaxUint64)
	return f
}

// Of returns the field's value in v. It returns Unset if v lacks the field, or is neither a dict nor an
// ordered.
func (f *FieldName) Of(v Value) Value {
	if !v.In(AnyKeyed) {
		return Unset()
	}
	if IsTable(v) {
		return v.Lookup(f.name)
	}
	serial := ShapeOf(v).serial.Load()
	for i := range f.places {
		if place := f.places[i].Load(); place>>slotBits == serial {
			return v.Slot(int(uint16(place)))
		}
	}
	return f.search(v)
}

func (f *FieldName) search(v Value) Value {
	shape := ShapeOf(v)
	slot := shape.find(textValue(f.name, flagASCII))
	if slot < 0 {
		return Unset()
	}
	if shape.serial.Load() == 0 {
		shape.serial.CompareAndSwap(0, shapeSerials.Add(1))
	}
	if slot < 1<<slotBits {
		f.places[1].Store(f.places[0].Swap(shape.serial.Load()<<slotBits | uint64(slot)))
	}
	return v.Slot(slot)
}
