package ir

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Literal is the value of an OpConst, or a key of a dict. Literals can be compared with ==.
type Literal struct {
	Kind   LiteralKind
	Truth  bool
	Number float64
	Text   string
}

// LiteralKind tells which field of a Literal holds it.
type LiteralKind uint8

// The first of these are values of rill, and keys are ordered as they are. The rest are Go's.
const (
	TextLiteral LiteralKind = iota + 1
	// NumberLiteral has its digits in Text too, if it is an integer that Number would round.
	NumberLiteral
	BoolLiteral
	AtomLiteral
	UnsetLiteral

	GoString
	GoInt
	GoRune
	// GoMask is a uint64, written in Text.
	GoMask
	GoNil
	// RuntimeName is a variable or a constant of package rt.
	RuntimeName
)

// NumberOf is the literal of a number. No script can tell -0 from 0.
func NumberOf(x float64) Literal {
	if x == 0 {
		x = 0
	}
	return Literal{Kind: NumberLiteral, Number: x}
}

// TextOf is the literal of a string.
func TextOf(text string) Literal { return Literal{Kind: TextLiteral, Text: text} }

// BoolOf is the literal of a bool.
func BoolOf(truth bool) Literal { return Literal{Kind: BoolLiteral, Truth: truth} }

// IsBig tells whether the literal is a number with digits of its own.
func (l Literal) IsBig() bool { return l.Kind == NumberLiteral && l.Text != "" }

// IsPlainText tells whether a string has characters, each of one byte, as rt.ASCII requires.
func (l Literal) IsPlainText() bool {
	return l.Text != "" && utf8.RuneCountInString(l.Text) == len(l.Text)
}

// Digits writes a whole number in full.
func (l Literal) Digits() string { return cmp.Or(l.Text, strconv.FormatFloat(l.Number, 'f', 0, 64)) }

// Type is what is known of the literal.
func (l Literal) Type() *Type {
	switch l.Kind {
	case TextLiteral:
		return StringType
	case NumberLiteral:
		if l.IsBig() {
			return NumberType
		}
		return Numeric(numbersAround(l.Number))
	case BoolLiteral:
		return BoolType
	case AtomLiteral:
		return OfKinds(Atom)
	case UnsetLiteral:
		return OfKinds(Unset)
	case GoInt:
		return GoIntType
	case GoRune:
		return RuneType
	case GoNil:
		return HaltType
	default:
		return OtherType
	}
}

func (l Literal) String() string {
	switch l.Kind {
	case TextLiteral:
		return strconv.Quote(l.Text)
	case NumberLiteral, GoInt:
		return cmp.Or(l.Text, strconv.FormatFloat(l.Number, 'g', -1, 64))
	case BoolLiteral:
		return strconv.FormatBool(l.Truth)
	case AtomLiteral:
		return "#" + l.Text
	case UnsetLiteral:
		return "unset"
	case GoString:
		return "`" + l.Text + "`"
	case GoRune:
		return strconv.QuoteRune(rune(l.Number))
	case GoNil:
		return "nil"
	default:
		return l.Text
	}
}

// Number gives the value of a constant that is a plain number.
func (e *Expr) Number() (x float64, ok bool) {
	return e.Literal.Number, e.Op == OpConst && e.Literal.Kind == NumberLiteral && !e.Literal.IsBig()
}

// Text gives the value of a constant that is a string, of rill or of Go.
func (e *Expr) Text() (text string, ok bool) {
	return e.Literal.Text, e.Op == OpConst && (e.Literal.Kind == TextLiteral || e.Literal.Kind == GoString)
}

// IsBool tells whether e is the constant true, or false.
func (e *Expr) IsBool(truth bool) bool { return e.Op == OpConst && e.Literal == BoolOf(truth) }

func joined[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
