package rt

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// printerSlack is the room that a printer keeps for a number or some punctuation.
const printerSlack = 32

// printer writes text of at most limit bytes.
type printer struct {
	walk
	buf   []byte
	limit int
	// literal writes lists and dicts without their keyword, as the defaults in a type are.
	literal bool
}

func newPrinter(t Thread, buf []byte) printer {
	return printer{walk: walk{t: t}, buf: buf, limit: t.maxSize}
}

// brief is what write prints, cut to a length that suits a message.
func brief(write func(*printer)) string {
	const most = 200
	p := printer{limit: most}
	if write(&p); p.halt != nil {
		return strings.ToValidUTF8(string(p.buf), "") + "…"
	}
	return string(p.buf)
}

// String is Brief, for the verb %s in a message. The linter forbids calling it, so that no caller
// takes a text that was cut short for the whole.
func (v Value) String() string { return Brief(v) }

// Brief is the text of v for a message, which is cut short if it is long. It is never to be used as data.
func Brief(v Value) string { return brief(func(p *printer) { p.value(v) }) }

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

// quoted is a value that a message shows as it would stand in a list.
type quoted Value

func (q quoted) String() string { return brief(func(p *printer) { p.element(Value(q)) }) }

// Format gives the text that v interpolates as.
func Format(t Thread, v Value) (Value, *Halt) {
	switch v.Kind() {
	case KindString:
		return v, nil
	case KindNumber, KindBool:
		return ASCII(ScalarText(v)), nil
	}
	p := newPrinter(t, make([]byte, 0, 64))
	p.value(v)
	return p.result()
}

func (p *printer) result() (Value, *Halt) {
	if !p.fits(0) {
		return Value{}, p.halt
	}
	return String(frozen(p.buf)), nil
}

// fits tells whether to go on and write that many more bytes.
func (p *printer) fits(more int) bool {
	switch {
	case p.halt != nil:
		return false
	case len(p.buf)+more <= p.limit:
		if need := more + printerSlack; cap(p.buf)-len(p.buf) < need {
			// append grows a large slice by only a quarter.
			p.grow(max(need, min(len(p.buf), p.limit-len(p.buf))))
		}
		p.steps += more / 64
		return p.step()
	case p.t.frame == nil:
		return p.stop(cutShort)
	}
	return p.stop(p.t.tooLarge())
}

func (p *printer) grow(more int) {
	if p.t.frame != nil {
		p.t.allocate(len(p.buf) + more)
	}
	p.buf = slices.Grow(p.buf, more)
}

var cutShort = &Halt{}

func (p *printer) text(s string) {
	if p.fits(len(s)) {
		p.buf = append(p.buf, s...)
	} else if p.halt == cutShort && len(p.buf) < p.limit {
		p.buf = append(p.buf, s[:min(len(s), p.limit-len(p.buf))]...)
	}
}

func (p *printer) number(x float64) {
	if p.fits(1) {
		p.buf = appendNumber(p.buf, x)
	}
}

// separated writes count things between brackets, with commas.
func (p *printer) separated(open string, count int, closing string, write func(i int)) {
	p.text(open)
	if !p.enter() {
		return
	}
	for i := 0; i < count && p.halt == nil; i++ {
		if i > 0 {
			p.text(", ")
		}
		write(i)
	}
	p.leave()
	p.text(closing)
}

func (p *printer) value(v Value) {
	if checking {
		checkValue(p.t, v)
	}
	switch kind := v.Kind(); kind {
	case KindNumber:
		if v.IsBig() {
			p.text(v.big().digits)
		} else {
			p.number(v.Float())
		}
	case KindBool:
		p.text(strconv.FormatBool(v.Bool()))
	case KindString:
		p.text(v.Text())
	case KindAtom:
		p.text("#")
		p.text(v.Text())
	case KindList, KindTuple:
		p.keyword(kind)
		p.separated("[", v.size(), "]", func(i int) { p.element(v.Item(i)) })
	case KindDict, KindOrdered:
		p.entries(v)
	case KindDatetime:
		p.text(timestamp(v))
	case KindDuration:
		p.text(Display(v).Text())
	case KindVector:
		p.text("vector(" + v.vector().model + ", " + strconv.Itoa(len(v.vector().data)) + "d)")
	case KindHandle:
		p.handle(v)
	case KindType:
		p.signature(v.typ())
	case KindInvalid:
		p.text("invalid(#" + v.Status().Code() + ": " + v.Status().Message() + ")")
	default:
		p.text("type(" + kind.String() + ")")
	}
}

func (p *printer) keyword(kind Kind) {
	if !p.literal || kind == KindTuple || kind == KindOrdered {
		p.text(kind.String())
	}
}

func (p *printer) entries(v Value) {
	if isIteratorDict(v) {
		p.text("type(iterator)")
		return
	}
	keys, values := v.Entries()
	if p.literal && len(keys) == 0 && v.Is(KindDict) {
		p.text("[:]")
		return
	}
	p.keyword(v.Kind())
	p.separated("[", len(keys), "]", func(i int) {
		p.value(keys[i])
		p.text(": ")
		p.element(values[i])
	})
}

// element writes a value inside a collection, where a string has quotes.
func (p *printer) element(v Value) {
	if !v.Is(KindString) {
		p.value(v)
		return
	}
	s, from := v.Text(), 0
	p.text(`"`)
	for i := 0; i < len(s) && p.halt == nil; i++ {
		escaped := s[i] == '"' || s[i] == '\\'
		if escaped || i-from == textStride {
			p.text(s[from:i])
			from = i
		}
		if escaped {
			p.text(`\`)
		}
	}
	p.text(s[from:])
	p.text(`"`)
}
