package maths

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Dimensions is `.dimensions`.
func Dimensions(v core.Value) float64 { return float64(len(core.AsVector(v).Data)) }

// Model is `.model`.
func Model(v core.Value) core.Value { return core.String(core.AsVector(v).Model) }

func sameDimensions(a, b core.Value) *core.Halt {
	if Dimensions(a) != Dimensions(b) {
		return core.Fatal(core.CodeReceiver, "%s and %s differ in their dimensions", a, b)
	}
	return nil
}

// Dot is `.dot`.
func Dot(a, b core.Value) (float64, *core.Halt) {
	if h := sameDimensions(a, b); h != nil {
		return 0, h
	}
	return dotProduct(core.AsVector(a).Data, core.AsVector(b).Data), nil
}

func dotProduct(a, b []float32) (sum float64) {
	for i, x := range a {
		sum += times(float64(x), float64(b[i]))
	}
	return sum
}

// Norm is `.norm`, the Euclidean length of a vector.
func Norm(v core.Value) float64 {
	return math.Sqrt(dotProduct(core.AsVector(v).Data, core.AsVector(v).Data))
}

// Similarity is `.similarity`, the cosine of the angle between two vectors. It is 0 if either is a zero
// vector.
func Similarity(a, b core.Value) (float64, *core.Halt) {
	dot, h := Dot(a, b)
	if dot == 0 {
		return 0, h
	}
	return dot / (Norm(a) * Norm(b)), nil
}

// Distance is `.distance`, the Euclidean distance between two vectors.
func Distance(a, b core.Value) (float64, *core.Halt) {
	if h := sameDimensions(a, b); h != nil {
		return 0, h
	}
	var sum float64
	for i, x := range core.AsVector(a).Data {
		gap := float64(x) - float64(core.AsVector(b).Data[i])
		sum += times(gap, gap)
	}
	return math.Sqrt(sum), nil
}

// Normalize is `.normalize`. A zero vector stays as it is.
func Normalize(v core.Value) core.Value {
	norm := Norm(v)
	if norm == 0 {
		return v
	}
	unit := &core.Vector{Model: core.AsVector(v).Model, Data: make([]float32, len(core.AsVector(v).Data))}
	for i, x := range core.AsVector(v).Data {
		unit.Data[i] = float32(float64(x) / norm)
	}
	return unit.Value()
}
