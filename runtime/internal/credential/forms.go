package credential

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Forms gives a secret as it is, and as it stands in a URL, in JSON and in a quoted string of rill or Go. A
// message that quotes JSON escapes it a second time, so those forms are there too.
func Forms(secret string) []string {
	query := url.QueryEscape(secret)
	strict := strings.ReplaceAll(query, "+", "%20")
	forms := []string{
		secret, query, strict, url.PathEscape(secret), (&url.URL{Path: secret}).EscapedPath(), url.User(secret).String(),
		keptByJavaScript.Replace(strict), keptInWholeURL.Replace(keptByJavaScript.Replace(strict)),
		strings.ReplaceAll(strict, "%2F", "/"), // as Python's quote writes it
		inWebForm.Replace(query),
	}
	for _, form := range forms[1:] {
		forms = append(forms, withLowerEscapes(form))
	}
	for _, once := range quotedForms(secret) {
		forms = append(append(forms, once), quotedForms(once)...)
	}
	slices.Sort(forms)
	return slices.Compact(forms)
}

var (
	keptByJavaScript = strings.NewReplacer("%21", "!", "%27", "'", "%28", "(", "%29", ")", "%2A", "*")
	keptInWholeURL   = strings.NewReplacer("%23", "#", "%24", "$", "%26", "&", "%2B", "+", "%2C", ",", "%2F", "/", "%3A", ":", "%3B", ";", "%3D", "=", "%3F", "?", "%40", "@")
	inWebForm        = strings.NewReplacer("%2A", "*", "~", "%7E")
	quotedByRill     = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
)

// withLowerEscapes writes the digits of a URL's escapes in lower case, as some servers do.
func withLowerEscapes(escaped string) string {
	parts := strings.Split(escaped, "%")
	for i, part := range parts[1:] {
		digits := min(2, len(part))
		parts[i+1] = strings.ToLower(part[:digits]) + part[digits:]
	}
	return strings.Join(parts, "%")
}

func quotedForms(text string) []string {
	inGo := strconv.Quote(text)
	plain := inJSON(text, func(rune) bool { return false })
	return []string{
		quotedByRill.Replace(text), inGo[1 : len(inGo)-1], plain, strings.ReplaceAll(plain, "/", `\/`),
		inJSON(text, func(c rune) bool { return strings.ContainsRune("<>&\u2028\u2029", c) }), // as Go writes it
		inJSON(text, func(c rune) bool { return c >= utf8.RuneSelf }),                         // as Python does
	}
}

// inJSON gives a text as it stands between the quotes of JSON, for a writer that also escapes some characters
// which it need not.
func inJSON(text string, alsoEscaped func(rune) bool) string {
	var out strings.Builder
	for _, c := range text {
		switch at := strings.IndexRune("\"\\\b\f\n\r\t", c); {
		case at >= 0:
			out.WriteString(`\` + `"\bfnrt`[at:at+1])
		case c < ' ' || alsoEscaped(c):
			for _, unit := range utf16.AppendRune(nil, c) {
				out.WriteString(`\u` + strconv.FormatInt(1<<16|int64(unit), 16)[1:])
			}
		default:
			out.WriteRune(c)
		}
	}
	return out.String()
}

// Replacer puts a mask in place of every form of each secret. The keys of masks are the secrets.
func Replacer(masks map[string]string) *strings.Replacer {
	var pairs [][]string
	for _, secret := range slices.Sorted(maps.Keys(masks)) {
		for _, form := range Forms(secret) {
			pairs = append(pairs, []string{form, masks[secret]})
		}
	}
	// The longest goes first, as one may hold another.
	slices.SortStableFunc(pairs, func(a, b []string) int { return cmp.Compare(len(b[0]), len(a[0])) })
	return strings.NewReplacer(slices.Concat(pairs...)...)
}
