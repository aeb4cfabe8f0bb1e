package rt

import (
	"slices"
)

// Length is `.len` of a list or a tuple.
func Length(list Value) float64 { return list.Count() }

// WholeLength is Length as an int64.
func WholeLength(list Value) int64 { return list.Len() }

// KeyCount is `.len` of a dict or an ordered.
func KeyCount(dict Value) float64 { return float64(dict.EntryCount()) }

// HasNothing is `.empty` of a string or a collection.
func HasNothing(v Value) bool { return v.size() == 0 }

// At is `.at` of a list.
func At(list Value, i float64) (Value, *Halt) {
	if !HasItem(list, i) {
		return Value{}, OutOfRange(list, i)
	}
	return ItemAt(list, i), nil
}

// OutOfRange is the halt of `.at` on a list or a string.
func OutOfRange(v Value, i float64) *Halt {
	length := v.Count()
	if v.Is(KindString) {
		length = TextLength(v)
	}
	return Fail(CodeType, "index %s is outside this %s of length %s", Number(i), v.Kind(), Number(length))
}

var emptyList = Reusable(Fail(CodeType, "an empty list has no first or last element"))

// Head is `.head` of a list.
func Head(list Value) (Value, *Halt) {
	if list.size() == 0 {
		return Value{}, emptyList
	}
	return list.Item(0), nil
}

// Tail is `.tail` of a list.
func Tail(list Value) (Value, *Halt) {
	if list.size() == 0 {
		return Value{}, emptyList
	}
	return list.Item(list.size() - 1), nil
}

// Reverse is `.reverse`.
func Reverse(t Thread, list Value) (Value, *Halt) {
	return strideList(t, list, list.size()-1, list.size(), -1)
}

// Join is `.join`.
func Join(t Thread, list, separator Value) (Value, *Halt) {
	items, between := list.Items(), textOr(separator, ",")
	size, ascii, onlyText := len(between)*max(len(items)-1, 0), isASCII(between), true
	for _, item := range items {
		if item.Is(KindString) {
			size, ascii = size+item.size(), ascii && item.knownASCII()
		} else {
			onlyText = false
		}
	}
	if h := t.allocateValue(size); h != nil {
		return Value{}, h
	}
	if !onlyText || size > textStride*pollStride/8 {
		return joinAny(t, items, between, size)
	}
	out := make([]byte, 0, size)
	for i, item := range items {
		if h := t.pollAt(i); h != nil {
			return Value{}, h
		}
		if i > 0 {
			out = appendText(out, between)
		}
		out = appendText(out, item.Text())
	}
	return boxText(frozen(out), ascii), nil
}

// appendText spares a single byte the call that copies.
func appendText(out []byte, s string) []byte {
	if len(s) == 1 {
		return append(out, s[0])
	}
	return append(out, s...)
}

func joinAny(t Thread, items []Value, between string, size int) (Value, *Halt) {
	p := newPrinter(t, make([]byte, 0, size+len(items)+printerSlack))
	for i := 0; i < len(items) && p.halt == nil; i++ {
		if i > 0 {
			p.text(between)
		}
		p.value(items[i])
	}
	return p.result()
}

// Has is `.has`.
func Has(t Thread, list, wanted Value) (bool, *Halt) {
	if items := list.Items(); isUniform(list) && 0 < len(items) && len(items) <= pollStride && items[0].Kind() == wanted.Kind() {
		switch {
		case wanted.IsNumber() && !isLarge(wanted):
			return slices.ContainsFunc(items, func(item Value) bool { return item.IsNumber() && item.Float() == wanted.Float() }), nil
		case wanted.Is(KindString) && wanted.size() < 64:
			return slices.ContainsFunc(items, func(item Value) bool { return SameText(item, wanted) }), nil
		}
	}
	w := walk{t: t}
	found := w.has(list.Items(), wanted)
	return found, w.halt
}

func (w *walk) has(items []Value, wanted Value) bool {
	for _, item := range items {
		var same bool
		switch {
		case !w.step():
			return false
		case item.IsNumber() && wanted.IsNumber():
			same = item.Float() == wanted.Float()
		case item.Is(KindString) && wanted.Is(KindString) && item.size() < 64:
			same = item.Text() == wanted.Text()
		default:
			same = w.equal(item, wanted)
		}
		if same {
			return true
		}
	}
	return false
}

// HasAny is `.has_any`.
func HasAny(t Thread, list, candidates Value) (bool, *Halt) {
	return anyCandidate(t, list, candidates, true)
}

// HasAll is `.has_all`.
func HasAll(t Thread, list, candidates Value) (bool, *Halt) {
	lacks, h := anyCandidate(t, list, candidates, false)
	return !lacks, h
}

// anyCandidate tells whether some candidate is in the list, or else whether some is not.
func anyCandidate(t Thread, list, candidates Value, present bool) (bool, *Halt) {
	const fewCandidates = 16
	var set *keyCounts
	if candidates.size() > fewCandidates && !slices.ContainsFunc(list.Items(), func(v Value) bool { return !v.In(scalarKeys) }) {
		set = newKeyCounts()
		for i, item := range list.Items() {
			if h := t.pollAt(i); h != nil {
				return false, h
			}
			set.include(item)
		}
	}
	for _, candidate := range candidates.Items() {
		found, h := false, t.Poll()
		switch {
		case h != nil:
		case set != nil && candidate.In(scalarKeys) && !isLarge(candidate):
			found = set.includes(candidate)
		default:
			found, h = Has(t, list, candidate)
		}
		if h != nil || found == present {
			return true, h
		}
	}
	return false, nil
}

// Keys is `.keys`.
func Keys(dict Value) Value {
	keys, _ := dict.Entries()
	return List(keys)
}

// Values is `.values`.
func Values(dict Value) Value { return List(contents(dict)) }

// Pairs is `.entries`.
func Pairs(dict Value) Value {
	keys, values := dict.Entries()
	pairs, items := make([]Value, len(keys)), make([]Value, 2*len(keys))
	for i, key := range keys {
		items[2*i], items[2*i+1] = key, values[i]
		pairs[i] = List(items[2*i : 2*i+2])
	}
	return UniformList(pairs...)
}
