package journal

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

// A secret is also masked where a server has encoded it, and where a stream has cut it into chunks.

// shortestEncoded keeps the encodings of a short secret from matching by chance.
const shortestEncoded = 8

type encoding struct {
	name   string
	encode func(string) string
}

// encodings are named in journals, so none may change or go.
var encodings = []encoding{
	{"json", withinJSON},
	{"json-html", func(text string) string {
		quoted, _ := json.Marshal(text) // A string always has JSON.
		return string(quoted[1 : len(quoted)-1])
	}},
	{"json-slash", func(text string) string { return strings.ReplaceAll(withinJSON(text), "/", `\/`) }},
	{"query", url.QueryEscape},
	{"percent", func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }},
	{"path", url.PathEscape},
	{"hex", func(text string) string { return hex.EncodeToString([]byte(text)) }},
	{"base64", func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }},
	{"base64-0", withinBase64(base64.RawStdEncoding, 0)},
	{"base64-1", withinBase64(base64.RawStdEncoding, 1)},
	{"base64-2", withinBase64(base64.RawStdEncoding, 2)},
	{"base64url-0", withinBase64(base64.RawURLEncoding, 0)},
	{"base64url-1", withinBase64(base64.RawURLEncoding, 1)},
	{"base64url-2", withinBase64(base64.RawURLEncoding, 2)},
}

func encoded(encodingName, text string) string {
	for _, e := range encodings {
		if e.name == encodingName {
			return e.encode(text)
		}
	}
	return text
}

func withinJSON(text string) string {
	quoted := marshal(text)
	return string(quoted[1 : len(quoted)-1])
}

// withinBase64 gives the characters that depend on a text alone, where it starts at an offset within a group of three
// bytes. That finds a password in the login of a Basic header.
func withinBase64(alphabet *base64.Encoding, offset int) func(string) string {
	return func(text string) string {
		whole := alphabet.EncodeToString(append(make([]byte, offset), text...))
		end := 8 * (offset + len(text)) / 6
		return whole[min((8*offset+5)/6, end):end]
	}
}

// partOf returns the bytes of a text that a range such as 3:10 or 10: names. An empty range is the whole.
func partOf(text, part string) string {
	from, to, _ := strings.Cut(part, ":")
	start, _ := strconv.Atoi(from)
	end, err := strconv.Atoi(to)
	if err != nil {
		end = len(text)
	}
	end = max(min(end, len(text)), 0)
	return text[max(min(start, end), 0):end]
}

// partLabel names the bytes of a secret from start to end.
func (s *Secrets) partLabel(label string, start, end int) string {
	last := end == len(s.texts[label])
	if !strings.Contains(label, "|") {
		label += "|"
	}
	if last {
		return fmt.Sprintf("%s|%d:", label, start)
	}
	return fmt.Sprintf("%s|%d:%d", label, start, end)
}

// surelyBegun is how many bytes of a secret must have come for a chunk to be masked. The chunks that follow are not known
// yet, and to mask an ordinary word that happens to begin a secret would change data.
func surelyBegun(secret string) int { return min(max(len(secret)/2, 6), 12) }

// flow has the latest text of a stream, for each key that its chunks have strings under.
type flow map[string]string

// mask is Secrets.mask for the next piece of the text under a key.
func (f flow) mask(s *Secrets, key, text string) any {
	if s == nil || len(s.labels) == 0 {
		return text
	}
	before, longest := f[key], len(s.texts[s.labels[0]])
	latest := before + text[max(len(text)-longest, 0):]
	f[key] = strings.Clone(latest[max(len(latest)-longest, 0):])

	var head []string
	if label, start, length := s.continued(before, text); length > 0 {
		head, text = []string{"", s.partLabel(label, start, start+length)}, text[length:]
	}
	parts := append(head, s.split(text, s.labels)...)
	last := parts[len(parts)-1]
	if label, length := s.begun(last); length > 0 {
		parts = append(parts[:len(parts)-1], last[:len(last)-length], s.partLabel(label, 0, length), "")
	}
	return masked(parts)
}

// continued finds a secret that begins in before and goes on in text. It returns how much of it each has.
func (s *Secrets) continued(before, text string) (label string, start, length int) {
	for _, label := range s.labels {
		secret := s.texts[label]
		for start := min(len(before), len(secret)-1); start > 0; start-- {
			length := min(len(text), len(secret)-start)
			if strings.HasSuffix(before, secret[:start]) && text[:length] == secret[start:start+length] && start+length >= surelyBegun(secret) {
				return label, start, length
			}
		}
	}
	return "", 0, 0
}

// begun finds a secret whose beginning is the end of a text.
func (s *Secrets) begun(text string) (label string, length int) {
	for _, label := range s.labels {
		secret := s.texts[label]
		for length := min(len(text), len(secret)-1); length >= surelyBegun(secret); length-- {
			if strings.HasSuffix(text, secret[:length]) {
				return label, length
			}
		}
	}
	return "", 0
}
