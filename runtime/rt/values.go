package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Values, their kinds, and the operators on them.

type Value = core.Value

const (
	KindNumber   = core.KindNumber
	KindBool     = core.KindBool
	KindString   = core.KindString
	KindAtom     = core.KindAtom
	KindList     = core.KindList
	KindTuple    = core.KindTuple
	KindDict     = core.KindDict
	KindOrdered  = core.KindOrdered
	KindClosure  = core.KindClosure
	KindIterator = core.KindIterator
	KindStream   = core.KindStream
	KindDatetime = core.KindDatetime
	KindDuration = core.KindDuration
	KindVector   = core.KindVector
	KindType     = core.KindType
	KindInvalid  = core.KindInvalid
	KindUnset    = core.KindUnset
	KindHandle   = core.KindHandle
	AnyNumber    = core.AnyNumber
	AnyBool      = core.AnyBool
	AnyString    = core.AnyString
	AnyAtom      = core.AnyAtom
	AnyList      = core.AnyList
	AnyTuple     = core.AnyTuple
	AnyDict      = core.AnyDict
	AnyOrdered   = core.AnyOrdered
	AnyClosure   = core.AnyClosure
	AnyIterator  = core.AnyIterator
	AnyStream    = core.AnyStream
	AnyDatetime  = core.AnyDatetime
	AnyDuration  = core.AnyDuration
	AnyVector    = core.AnyVector
	AnyType      = core.AnyType
	AnyInvalid   = core.AnyInvalid
	AnyUnset     = core.AnyUnset
	AnyHandle    = core.AnyHandle
	AnyIterable  = core.AnyIterable
)

var (
	DivisionByZero = core.DivisionByZero
	Overflow       = core.Overflow
)

func Finite(x float64) bool { return core.Finite(x) }

func Digits(text string) Value { return core.Digits(text) }

func ToExactNumber(v Value) (Value, *Halt) { return core.ToExactNumber(v) }

func RuneOf(char Value) rune { return core.RuneOf(char) }

func RuneAt[N core.Position](s Value, i N) rune { return core.RuneAt[N](s, i) }

func CharOf(r rune) Value { return core.CharOf(r) }

func InSet(r rune, low, high uint64) bool { return core.InSet(r, low, high) }

func Vacant(v Value) bool { return core.Vacant(v) }

func Equal(t Thread, a, b Value) (bool, *Halt) { return core.Equal(t, a, b) }

func NotEqual(t Thread, a, b Value) (bool, *Halt) { return core.NotEqual(t, a, b) }

func Compare(t Thread, a, b Value) (float64, *Halt) { return core.Compare(t, a, b) }

func Less(t Thread, a, b Value) (bool, *Halt) { return core.Less(t, a, b) }

func Greater(t Thread, a, b Value) (bool, *Halt) { return core.Greater(t, a, b) }

func AtMost(t Thread, a, b Value) (bool, *Halt) { return core.AtMost(t, a, b) }

func AtLeast(t Thread, a, b Value) (bool, *Halt) { return core.AtLeast(t, a, b) }

func SameKey(a, b Value) bool { return core.SameKey(a, b) }

func VacantNumber(v Value) bool { return core.VacantNumber(v) }

func Decode(data string) Value { return core.Decode(data) }

func Display(d Value) Value { return core.Display(d) }

func Format(t Thread, v Value) (Value, *Halt) { return core.Format(t, v) }

func Interpolate(t Thread, parts ...Value) (Value, *Halt) { return core.Interpolate(t, parts...) }

func AutoInvoke(t Thread, v, pipe Value) (Value, *Halt) { return core.AutoInvoke(t, v, pipe) }

func NumberOperand(t Thread, v, pipe Value, op string) (float64, *Halt) {
	return core.NumberOperand(t, v, pipe, op)
}

func BoolOperand(t Thread, v, pipe Value, op string) (bool, *Halt) {
	return core.BoolOperand(t, v, pipe, op)
}

func String(s string) Value { return core.String(s) }

func ASCII(s string) Value { return core.ASCII(s) }

func Atom(name string) Value { return core.Atom(name) }

func JoinTwo(t Thread, front, back Value) (Value, *Halt) { return core.JoinTwo(t, front, back) }

func SameText(a, b Value) bool { return core.SameText(a, b) }

func CompareText(a, b Value) float64 { return core.CompareText(a, b) }

func CompareByte(s Value, char int) float64 { return core.CompareByte(s, char) }

func ByteAt[N core.Position](s Value, i N) Value { return core.ByteAt[N](s, i) }

func CharAt(s Value, offset int) (Value, int) { return core.CharAt(s, offset) }

func Number(x float64) Value { return core.Number(x) }

func Bool(b bool) Value { return core.Bool(b) }

func Unset() Value { return core.Unset() }
