package core

// growableFrom is the length from which a string that is appended to gets a growth header.
const growableFrom = 32

// Interpolate joins the texts of the parts of a string literal. If the first part is a long string, the rest
// is appended to it in its spare capacity where possible, so that building a string in a loop takes linear
// time.
func Interpolate(t Thread, parts ...Value) (Value, *Halt) {
	if len(parts) == 2 && parts[0].Is(KindString) && parts[1].Is(KindString) {
		return JoinTwo(t, parts[0], parts[1])
	}
	return interpolate(t, parts)
}

// interpolate is Interpolate for any parts.
func interpolate(t Thread, parts []Value) (Value, *Halt) {
	var scratch [96]byte
	numbers := scratch[:0] // the text of each number, after its length
	size, ascii := 0, uint64(flagASCII)
	for _, part := range parts {
		switch {
		case part.IsNumber() && isOneDigit(part.Float()):
			numbers = append(numbers, 1, '0'+byte(part.Float()))
			size++
		case part.IsNumber():
			at := len(numbers)
			numbers = appendNumber(append(numbers, 0), part.Float())
			numbers[at] = byte(len(numbers) - at - 1)
			size += int(numbers[at])
		case part.Is(KindString):
			size += SizeOf(part)
			ascii &= part.n
		default:
			return interpolateAny(t, parts)
		}
	}
	if h := t.CheckSize(size); h != nil {
		return Value{}, h
	}
	if size == 0 {
		return String(""), nil
	}
	var out []byte
	at, flags := 0, ascii
	if first := parts[0]; first.IsNumber() || SizeOf(first) < growableFrom {
		if h := ChargeBytes(t, size); h != nil {
			return Value{}, h
		}
		out = t.makeText(size, false)
	} else {
		out, at, parts = growText(t, first, size), SizeOf(first), parts[1:]
		flags |= flagGrowable
	}
	for _, part := range parts {
		if part.IsNumber() {
			end := 1 + int(numbers[0])
			at += copyText(out[at:], Frozen(numbers[1:end]))
			numbers = numbers[end:]
		} else {
			at += copyText(out[at:], part.Text())
		}
	}
	return pointingAt(KindString, &out[0], flags|uint64(size)), nil
}

func isOneDigit(x float64) bool { return 0 <= x && x < 10 && float64(int(x)) == x }

// copyText copies s to out, and returns its length. It avoids the call of memmove for a single byte.
func copyText(out []byte, s string) int {
	if len(s) == 1 {
		out[0] = s[0]
		return 1
	}
	return copy(out, s)
}

// interpolateAny is the slow path of Interpolate, for parts that are not all strings and plain numbers.
func interpolateAny(t Thread, parts []Value) (Value, *Halt) {
	var few [8]Value
	texts, size := few[:0], 0
	for _, part := range parts {
		text, h := Format(t, part)
		size += SizeOf(text)
		if h == nil {
			h = t.CheckSize(size)
		}
		if h != nil {
			return Value{}, h
		}
		texts = append(texts, text)
	}
	return Interpolate(t, texts...)
}
