package core

import (
	"math"
	"sync/atomic"
)

// FieldName is a name that a script reads from dicts whose keys the compiler does not know. It
// remembers where it was in the last two shapes, since the records of one source share theirs.
type FieldName struct {
	name string
	// places has a shape's serial number, and the slot in the low bits. That keeps no shape alive.
	places [2]atomic.Uint64
}

const slotBits = 16

var shapeSerials atomic.Uint64

// NewFieldName makes one that has not been found yet.
func NewFieldName(name string) *FieldName {
	f := &FieldName{name: name}
	f.places[0].Store(math.MaxUint64)
	f.places[1].Store(math.MaxUint64)
	return f
}

// Of is Lookup, and gives Unset for what is no dict and no ordered.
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
