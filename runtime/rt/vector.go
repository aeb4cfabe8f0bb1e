package rt

import (
	"math"
)

// vector is an embedding. Its numbers are finite, and never change.
type vector struct {
	model string
	data  []float32
}

func (e *vector) value() Value  { return pointingAt(KindVector, e, 0) }
func (v Value) vector() *vector { return (*vector)(v.p) }

// Dimensions is `.dimensions`.
func Dimensions(v Value) float64 { return float64(len(v.vector().data)) }

// Model is `.model`.
func Model(v Value) Value { return String(v.vector().model) }

func sameDimensions(a, b Value) *Halt {
	if Dimensions(a) != Dimensions(b) {
		return Fatal(CodeReceiver, "%s and %s differ in their dimensions", a, b)
	}
	return nil
}

// Dot is `.dot`.
func Dot(a, b Value) (float64, *Halt) {
	if h := sameDimensions(a, b); h != nil {
		return 0, h
	}
	return dotProduct(a.vector().data, b.vector().data), nil
}

func dotProduct(a, b []float32) (sum float64) {
	for i, x := range a {
		sum += times(float64(x), float64(b[i]))
	}
	return sum
}

// Norm is `.norm`.
func Norm(v Value) float64 { return math.Sqrt(dotProduct(v.vector().data, v.vector().data)) }

// Similarity is `.similarity`. That of a zero vector is 0.
func Similarity(a, b Value) (float64, *Halt) {
	dot, h := Dot(a, b)
	if dot == 0 {
		return 0, h
	}
	return dot / (Norm(a) * Norm(b)), nil
}

// Distance is `.distance`.
func Distance(a, b Value) (float64, *Halt) {
	if h := sameDimensions(a, b); h != nil {
		return 0, h
	}
	var sum float64
	for i, x := range a.vector().data {
		gap := float64(x) - float64(b.vector().data[i])
		sum += times(gap, gap)
	}
	return math.Sqrt(sum), nil
}

// Normalize is `.normalize`. A zero vector stays as it is.
func Normalize(v Value) Value {
	norm := Norm(v)
	if norm == 0 {
		return v
	}
	unit := &vector{v.vector().model, make([]float32, len(v.vector().data))}
	for i, x := range v.vector().data {
		unit.data[i] = float32(float64(x) / norm)
	}
	return unit.value()
}
