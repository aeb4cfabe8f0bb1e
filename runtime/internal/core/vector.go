package core

// Vector is an embedding. Its numbers are finite, and never change.
type Vector struct {
	Model string
	Data  []float32
}

func (e *Vector) Value() Value { return pointingAt(KindVector, e, 0) }

func AsVector(v Value) *Vector { return (*Vector)(v.p) }
