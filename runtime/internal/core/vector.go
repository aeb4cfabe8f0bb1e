package core

import "slices"

// Vector is an embedding. Its numbers are finite, and never change.
type Vector struct {
	Model string
	Data  []float32
}

// Value boxes the vector, which must not change afterwards.
func (e *Vector) Value() Value { return pointingAt(KindVector, e, 0) }

// AsVector unboxes a vector. The caller must not change it.
func AsVector(v Value) *Vector { return (*Vector)(v.p) }

// ForeignVector boxes a copy of an embedding that names no model.
func ForeignVector(data []float32) (Value, *Halt) { return ModelVector("", data) }

// ModelVector boxes a copy of an embedding that the named model has made. It halts if a number is not finite.
func ModelVector(model string, data []float32) (Value, *Halt) {
	for _, x := range data {
		if _, h := ForeignFloat(x); h != nil {
			return Value{}, h
		}
	}
	return (&Vector{ForeignString(model).Text(), slices.Clone(data)}).Value(), nil
}

// NativeVector unboxes a copy of a vector.
func NativeVector(v Value) (model string, data []float32) {
	return AsVector(v).Model, slices.Clone(AsVector(v).Data)
}
