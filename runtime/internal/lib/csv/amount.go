package csv

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// currencies has the codes of ISO 4217, and the abbreviations that stand where a currency has no sign. A list is
// needed because other letters change what a number means, as in 5 KGS, 12 CR and 3 MIO.
const currencies vocabulary = " AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD" +
	" CAD CDF CHF CLP CNH CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD" +
	" HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD" +
	" MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR" +
	" RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS" +
	" UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG" +
	" RMB kr kr. Kr Kr. zł Kč Ft Fr. lei Rs Rs. Rp RM TL руб. грн 円 元 "

// cutAmount takes the sign and the currency off a number. Either may be outside the other.
func cutAmount(cell string) (sign, digits, currency string) {
	sign, digits = cutSign(cell)
	digits, currency = cutCurrency(digits)
	if sign == "" {
		sign, digits = cutSign(digits)
	}
	return sign, digits, currency
}

// cutSign removes the sign of a number, with any space beside it. Beside + and -, it knows the minus and the
// dashes of typesetters, and the brackets and the trailing minus of accountants.
func cutSign(text string) (sign, rest string) {
	for _, form := range [...][2]string{{"-", ""}, {"\u2212", ""}, {"\u2013", ""}, {"\u2014", ""}, {"\u2010", ""}, {"\u2011", ""}, {"(", ")"}, {"", "-"}} {
		if len(text) > 1 && strings.HasPrefix(text, form[0]) && strings.HasSuffix(text, form[1]) {
			rest = text[len(form[0]) : len(text)-len(form[1])]
			// In 12,- the dash stands for no cents.
			if form[1] != "-" || !strings.HasSuffix(rest, ",") && !strings.HasSuffix(rest, ".") {
				return "-", strings.TrimSpace(rest)
			}
		}
	}
	if rest, ok := strings.CutPrefix(text, "+"); ok {
		return "+", strings.TrimSpace(rest)
	}
	return "", text
}

// cutCurrency removes a currency from the start or the end of a number, or from both as in $5 USD.
func cutCurrency(text string) (rest, currency string) {
	isOutside := func(c rune) bool { return unicode.IsLetter(c) || unicode.Is(unicode.Sc, c) }
	rest = strings.TrimLeftFunc(text, isOutside)
	if dotted := len(text) - len(rest) + 1; strings.HasPrefix(rest, ".") && currencies.has(text[:dotted]) {
		rest = rest[1:]
	}
	before := text[:len(text)-len(rest)]
	number := strings.TrimRightFunc(strings.TrimSuffix(rest, "."), isOutside)
	after := rest[len(number):]
	if after == "." {
		number, after = rest, ""
	}
	if before != "" && !isCurrency(before) || after != "" && !isCurrency(after) {
		return text, ""
	}
	return strings.TrimSpace(number), before + after
}

// isCurrency tells whether a text is a code, or a sign with perhaps the letters of a country, as in R$ and US$.
func isCurrency(text string) bool {
	sign := strings.TrimLeftFunc(text, unicode.IsUpper)
	c, size := utf8.DecodeRuneInString(sign)
	if size == len(sign) && unicode.Is(unicode.Sc, c) {
		// K€ and M$ are thousands and millions.
		country := text[:len(text)-size]
		return country == "" || len(country) <= 3 && c != '€' && !vocabulary(" K M B T MM ").has(country)
	}
	return currencies.has(text)
}

// isBetterAsText tells whether a cell that may be a number or a string would lose something as a number. That is
// so for an id such as 007, a telephone number, and words such as "TOP 10" or "- 5".
func isBetterAsText(cell string) bool {
	sign, digits, currency := cutAmount(cell)
	const shortestPhoneNumber = 8
	first, size := utf8.DecodeRuneInString(cell)
	switch {
	case len(digits) > 1 && digits[0] == '0' && isDigits(digits[1:2]):
		return true
	case sign == "+" && len(digits) >= shortestPhoneNumber && isDigits(strings.ReplaceAll(digits, " ", "")):
		return true
	case first != '-' && unicode.Is(unicode.Pd, first), strings.ContainsRune("+-", first) && strings.HasPrefix(cell[size:], " "):
		return true
	}
	return strings.ContainsFunc(currency, unicode.IsLetter)
}

// amountIn returns the number in a cell that no type describes, or NaN. It takes the decimal mark that the
// options suggest, and the other if that fails.
func amountIn(o *options, cell string) float64 {
	mark, other := ".", ","
	if o.decimal == "," || o.decimal == "" && o.separator == ";" {
		mark, other = ",", "."
	}
	if x, _, ok := plainNumber(cell, mark[0]); ok {
		return x
	}
	if len(cell) > longestLabel || !hasDigit(cell) {
		return math.NaN()
	}
	sign, digits, _ := cutAmount(strings.TrimSpace(cell))
	v, ok := readDigits(sign, digits, mark, other)
	if !ok {
		v, ok = readDigits(sign, digits, other, mark)
	}
	if !ok {
		return math.NaN()
	}
	return v.Number()
}
