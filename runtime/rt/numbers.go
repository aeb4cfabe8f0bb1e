package rt

import (
	"github.com/rillc/rillc/runtime/internal/lib/maths"
)

// The library's functions on numbers and vectors, and the arithmetic that Go's operators would get wrong.

func Floor(x float64) float64 { return maths.Floor(x) }

func Ceil(x float64) float64 { return maths.Ceil(x) }

func Abs(x float64) float64 { return maths.Abs(x) }

func Sqrt(x float64) (float64, *Halt) { return maths.Sqrt(x) }

func Pow(x, y float64) (float64, *Halt) { return maths.Pow(x, y) }

func Ln(x float64) (float64, *Halt) { return maths.Ln(x) }

func Exp(x float64) (float64, *Halt) { return maths.Exp(x) }

func Round(x float64, places Value) (float64, *Halt) { return maths.Round(x, places) }

func RoundWhole(x float64) float64 { return maths.RoundWhole(x) }

func FixedWith(x Value, places float64, options Value) (Value, *Halt) {
	return maths.FixedWith(x, places, options)
}

func Dimensions(v Value) float64 { return maths.Dimensions(v) }

func Model(v Value) Value { return maths.Model(v) }

func Dot(a, b Value) (float64, *Halt) { return maths.Dot(a, b) }

func Norm(v Value) float64 { return maths.Norm(v) }

func Similarity(a, b Value) (float64, *Halt) { return maths.Similarity(a, b) }

func Distance(a, b Value) (float64, *Halt) { return maths.Distance(a, b) }

func Normalize(v Value) Value { return maths.Normalize(v) }
