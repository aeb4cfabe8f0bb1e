package yaml

import (
	"math/big"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/rillc/rillc/runtime/internal/core"
)

var scalarTags = []string{"!!str", "!!null", "!!bool", "!!int", "!!float", "!!timestamp", "!!binary"}

func (w *writer) textOf(n *yaml.Node) string {
	if w.restore != nil {
		return w.restore.Replace(n.Value)
	}
	return n.Value
}

func (w *writer) scalar(n *yaml.Node) {
	w.checkTag(n, scalarTags...)
	tagged := n.Style&yaml.TaggedStyle != 0
	isText := n.Style != 0 || n.Tag == "!"
	if tagged {
		isText = n.Tag == "!!str" || n.Tag == "!!timestamp" || n.Tag == "!!binary"
	}
	if isText {
		w.Quote(w.textOf(n))
		return
	}
	switch tag, json := resolve(n.Value); {
	case tagged && tag != n.Tag && (tag != "!!int" || n.Tag != "!!float"):
		w.refuse(n, "%.80q is not a %s", n.Value, n.Tag)
	case tag == "!!str":
		w.Quote(w.textOf(n))
	case json == "":
		w.refuse(n, "%.80s is not a finite number; if it is text, quote it", n.Value)
	default:
		w.Raw(json)
	}
}

// resolve returns the tag that the core schema gives a plain scalar, and its JSON. That is "" for a string, and
// for a number that is not finite.
func resolve(text string) (tag, json string) {
	switch text {
	case "", "~", "null", "Null", "NULL":
		return "!!null", "null"
	case "true", "True", "TRUE", "false", "False", "FALSE":
		return "!!bool", strings.ToLower(text)
	case ".nan", ".NaN", ".NAN":
		return "!!float", ""
	}
	if digits, ok := strings.CutPrefix(text, "0x"); ok && consistsOf(digits, "0123456789abcdefABCDEF") {
		return "!!int", inDecimal(digits, 16)
	}
	if digits, ok := strings.CutPrefix(text, "0o"); ok && consistsOf(digits, "01234567") {
		return "!!int", inDecimal(digits, 8)
	}
	unsigned := withoutSign(text)
	if unsigned == ".inf" || unsigned == ".Inf" || unsigned == ".INF" {
		return "!!float", ""
	}
	mantissa, exponent, hasExponent := strings.Cut(strings.Replace(unsigned, "E", "e", 1), "e")
	const decimal = "0123456789"
	switch {
	case consistsOf(unsigned, decimal):
		return "!!int", jsonNumber(text)
	case consistsOf(strings.Replace(mantissa, ".", "", 1), decimal) && (!hasExponent || consistsOf(withoutSign(exponent), decimal)):
		return "!!float", jsonNumber(text)
	}
	return "!!str", ""
}

func consistsOf(text, characters string) bool {
	return text != "" && strings.TrimLeft(text, characters) == ""
}

func withoutSign(text string) string {
	if strings.IndexAny(text, "+-") == 0 {
		return text[1:]
	}
	return text
}

func inDecimal(digits string, base int) string {
	// No finite number has more, and converting them would take quadratic time.
	const mostDigits = 400
	digits = "0" + strings.TrimLeft(digits, "0")
	if len(digits) > mostDigits {
		return ""
	}
	n, _ := new(big.Int).SetString(digits, base)
	return jsonNumber(n.String())
}

// jsonNumber respells a decimal number, which may be as loose as +007 or .5, or gives "" if it is too large.
func jsonNumber(text string) string {
	number, ok := core.ParseNumber(text)
	if !ok {
		return ""
	}
	return core.ScalarText(number)
}
