package core

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// PrinterSlack is the spare capacity that Fits leaves in the buffer, so that a number or some punctuation can
// be appended without growing it.
const PrinterSlack = 32

// Printer appends the text of values to Buf. It stops with a halt once Buf would be longer than Limit bytes,
// and later writes then do nothing, so a caller checks only at the end.
type Printer struct {
	Walk
	Buf   []byte
	Limit int
	// literal writes lists and dicts without their keyword, as the defaults in a type are.
	literal bool
}

// NewPrinter returns a printer that appends to buf, within the run's limit on the size of a string.
func NewPrinter(t Thread, buf []byte) Printer {
	return Printer{Walk: Walk{Thread: t}, Buf: buf, Limit: t.maxSize}
}

// brief is what write prints, cut to a length that suits a message.
func brief(write func(*Printer)) string {
	const most = 200
	p := Printer{Limit: most}
	write(&p)
	if p.Halt != nil {
		return strings.ToValidUTF8(string(p.Buf), "") + "…"
	}
	return string(p.Buf)
}

// String returns the text of v for the verb %s in a message, cut short as by Brief. The linter forbids
// calling it, so that no caller takes a text that was cut short for the whole.
func (v Value) String() string { return Brief(v) }

// Brief is the text of v for a message, which is cut short if it is long. It is never to be used as data.
func Brief(v Value) string { return brief(func(p *Printer) { p.Value(v) }) }

// WholeText is the text that v interpolates as, for a caller outside any run. It halts only for a
// value that is larger than the largest size limit, and for a handle.
func WholeText(v Value) (string, *Halt) {
	return Run(context.Background(), &Options{MaxSize: largestSize}, func(t Thread) (string, *Halt) {
		text, h := Format(t, v)
		if h != nil {
			return "", h
		}
		return text.Text(), nil
	})
}

// ScalarText is the whole text of a string, a number or a bool, as it interpolates.
func ScalarText(v Value) string {
	switch {
	case v.IsNumber():
		var digits [32]byte
		return string(appendNumber(digits[:0], v.Float()))
	case v.IsBig():
		return v.big().digits
	case v.Is(KindBool):
		return strconv.FormatBool(v.Bool())
	}
	return v.Text()
}

// Quoted formats a value for a message as it would stand in a list, so a string has quotes. A long text is
// cut short.
type Quoted Value

func (q Quoted) String() string { return brief(func(p *Printer) { p.Element(Value(q)) }) }

// Format gives the text that v interpolates as.
func Format(t Thread, v Value) (Value, *Halt) {
	switch v.Kind() {
	case KindString:
		return v, nil
	case KindNumber, KindBool:
		return ASCII(ScalarText(v)), nil
	}
	p := NewPrinter(t, make([]byte, 0, 64))
	p.Value(v)
	return p.Result()
}

// Result returns what was written as a string, or the halt that stopped the printer. The string shares Buf,
// which must not be written again.
func (p *Printer) Result() (Value, *Halt) {
	if !p.Fits(0) {
		return Value{}, p.Halt
	}
	return String(Frozen(p.Buf)), nil
}

// Fits tells whether that many more bytes may be written, and grows the buffer for them. It counts a step of
// the walk, so it may poll. If it returns false, p.Halt says why.
func (p *Printer) Fits(more int) bool {
	switch {
	case p.Halt != nil:
		return false
	case len(p.Buf)+more <= p.Limit:
		if need := more + PrinterSlack; cap(p.Buf)-len(p.Buf) < need {
			// append grows a large slice by only a quarter.
			p.Grow(max(need, min(len(p.Buf), p.Limit-len(p.Buf))))
		}
		p.Steps += more / 64
		return p.Step()
	case p.Thread.threadState == nil:
		return p.Stop(truncated)
	}
	return p.Stop(TooLarge(p.Thread))
}

// Grow charges for a buffer with spare capacity for that many more bytes, and makes sure that Buf is one.
func (p *Printer) Grow(more int) {
	if p.Thread.threadState != nil {
		ChargeBytes(p.Thread, len(p.Buf)+more)
	}
	p.Buf = slices.Grow(p.Buf, more)
}

// truncated stops a printer that has no run, and so writes for a message, at its limit. No script sees it.
var truncated = &Halt{}

// Text writes s as it is.
func (p *Printer) Text(s string) {
	if p.Fits(len(s)) {
		p.Buf = append(p.Buf, s...)
	} else if p.Halt == truncated && len(p.Buf) < p.Limit {
		p.Buf = append(p.Buf, s[:min(len(s), p.Limit-len(p.Buf))]...)
	}
}

// Number writes a plain number.
func (p *Printer) Number(x float64) {
	if p.Fits(1) {
		p.Buf = appendNumber(p.Buf, x)
	}
}

// separated writes count things between brackets, with commas.
func (p *Printer) separated(open string, count int, closing string, write func(i int)) {
	p.Text(open)
	if !p.Enter() {
		return
	}
	for i := 0; i < count && p.Halt == nil; i++ {
		if i > 0 {
			p.Text(", ")
		}
		write(i)
	}
	p.Leave()
	p.Text(closing)
}

// Value writes the text that v interpolates as.
func (p *Printer) Value(v Value) {
	if Checking {
		CheckValue(p.Thread, v)
	}
	switch kind := v.Kind(); kind {
	case KindNumber:
		if v.IsBig() {
			p.Text(v.big().digits)
		} else {
			p.Number(v.Float())
		}
	case KindBool:
		p.Text(strconv.FormatBool(v.Bool()))
	case KindString:
		p.Text(v.Text())
	case KindAtom:
		p.Text("#")
		p.Text(v.Text())
	case KindList, KindTuple:
		p.keyword(kind)
		p.separated("[", SizeOf(v), "]", func(i int) { p.Element(v.Item(i)) })
	case KindDict, KindOrdered:
		p.entries(v)
	case KindDatetime:
		p.Text(Timestamp(v))
	case KindDuration:
		p.Text(Display(v).Text())
	case KindVector:
		p.Text("vector(" + AsVector(v).Model + ", " + strconv.Itoa(len(AsVector(v).Data)) + "d)")
	case KindHandle:
		p.handle(v)
	case KindType:
		p.signature(v.typ())
	case KindInvalid:
		p.Text("invalid(#" + v.Status().Code() + ": " + v.Status().Message() + ")")
	default:
		p.Text("type(" + kind.String() + ")")
	}
}

func (p *Printer) keyword(kind Kind) {
	if !p.literal || kind == KindTuple || kind == KindOrdered {
		p.Text(kind.String())
	}
}

func (p *Printer) entries(v Value) {
	if IsIteratorDict(v) {
		p.Text("type(iterator)")
		return
	}
	keys, values := v.Entries()
	if p.literal && len(keys) == 0 && v.Is(KindDict) {
		p.Text("[:]")
		return
	}
	p.keyword(v.Kind())
	p.separated("[", len(keys), "]", func(i int) {
		p.Value(keys[i])
		p.Text(": ")
		p.Element(values[i])
	})
}

// Element writes a value inside a collection, where a string has quotes.
func (p *Printer) Element(v Value) {
	if !v.Is(KindString) {
		p.Value(v)
		return
	}
	s, from := v.Text(), 0
	p.Text(`"`)
	for i := 0; i < len(s) && p.Halt == nil; i++ {
		escaped := s[i] == '"' || s[i] == '\\'
		if escaped || i-from == TextStride {
			p.Text(s[from:i])
			from = i
		}
		if escaped {
			p.Text(`\`)
		}
	}
	p.Text(s[from:])
	p.Text(`"`)
}
