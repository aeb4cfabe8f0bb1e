package journal

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/credential"
)

// Lookup gives the values of a config's credentials, and of the named variables that are set.
type Lookup = func(names ...string) map[string]string

// Secrets keeps credentials out of a journal. A string that holds one is written with a label in its place, and has
// the value again when it is read. A label is a name, then the encoding if there is one, and then the range of bytes if
// a chunk has only a part: KEY, KEY|base64 or KEY||12:. A nil Secrets masks nothing.
type Secrets struct {
	// names are those of the secrets that are masked. Any other can still be read.
	names []string
	// texts has what is masked, by label. In labels the longest text is first, as one may hold another.
	texts  map[string]string
	labels []string
	// escaped is set if the texts are as they look within a string of JSON, and json is that twin of the Secrets.
	escaped bool
	json    *Secrets
	known   *knownValues
}

// knownValues looks each name up once. Any goroutine may use it.
type knownValues struct {
	lookup Lookup
	values sync.Map
}

// get returns "" for a name that has no value.
func (k *knownValues) get(name string) string {
	value, ok := k.values.Load(name)
	if !ok {
		value, _ = k.values.LoadOrStore(name, k.lookup(name)[name])
	}
	return value.(string)
}

// SecretsOf returns the credentials of a config, and the variables that RILL_SECRETS names. The lookup is nil for a
// binary without a config.
func SecretsOf(lookup Lookup) *Secrets {
	if lookup == nil {
		lookup = fromEnvironment
	}
	values, known := lookup(credential.Named()...), &knownValues{lookup: lookup}
	for name, value := range values {
		known.values.Store(name, value)
	}
	return known.secrets(slices.Sorted(maps.Keys(values)), encodings)
}

func fromEnvironment(names ...string) map[string]string {
	values := map[string]string{}
	for _, name := range names {
		if value := os.Getenv(name); value != "" {
			values[name] = value
		}
	}
	return values
}

// of returns the secrets that the hashes of a journal were computed with. Release 0.2 masked every variable of the
// config, and no encoding.
func (s *Secrets) of(h *Header) *Secrets {
	known := &knownValues{lookup: func(...string) map[string]string { return nil }}
	if s != nil {
		known = s.known
	}
	if h.Format == 1 {
		return known.secrets(h.Secrets, nil)
	}
	return known.secrets(h.Secrets, encodings)
}

func (k *knownValues) secrets(names []string, encodings []encoding) *Secrets {
	s := &Secrets{names: names, texts: map[string]string{}, known: k}
	s.json = &Secrets{names: names, texts: map[string]string{}, known: k, escaped: true}
	for _, name := range names {
		taken := []string{s.textOf(name)}
		s.texts[name] = taken[0]
		for _, e := range encodings {
			label := name + "|" + e.name
			if text := s.textOf(label); len(text) >= shortestEncoded && !slices.Contains(taken, text) {
				s.texts[label], taken = text, append(taken, text)
			}
		}
	}
	for label := range s.texts {
		s.json.texts[label] = s.json.textOf(label)
	}
	for _, each := range []*Secrets{s, s.json} {
		each.labels = slices.SortedFunc(maps.Keys(each.texts), func(a, b string) int {
			return cmp.Or(len(each.texts[b])-len(each.texts[a]), strings.Compare(a, b))
		})
	}
	return s
}

// Names gives the names of the secrets that are masked.
func (s *Secrets) Names() []string {
	if s == nil {
		return nil
	}
	return s.names
}

// valueOf returns the value of a name, or "".
func (s *Secrets) valueOf(name string) string {
	if s == nil {
		return ""
	}
	return s.known.get(name)
}

// textOf returns what a label stands for. Without its variable, as in a replay that has no keys, that is ${NAME}.
func (s *Secrets) textOf(label string) string {
	name, rest, _ := strings.Cut(label, "|")
	encodingName, part, _ := strings.Cut(rest, "|")
	text := s.valueOf(name)
	switch {
	case text != "":
		text = partOf(encoded(encodingName, text), part)
	case part != "" && !strings.HasSuffix(part, ":"): // The last part stands for the whole.
	case encodingName != "":
		text = "${" + name + "|" + encodingName + "}"
	default:
		text = "${" + name + "}"
	}
	if s != nil && s.escaped {
		return withinJSON(text)
	}
	return text
}

// inJSON gives the secrets as they look within a string of JSON.
func (s *Secrets) inJSON() *Secrets {
	if s == nil {
		return nil
	}
	return s.json
}

// mask returns a text that holds no secret as it is. Any other becomes {"secret": [...]}, where pieces of the
// text alternate with the labels of the secrets between them.
func (s *Secrets) mask(text string) any {
	if s == nil {
		return text
	}
	return masked(s.split(text, s.labels))
}

func masked(parts []string) any {
	if len(parts) > 1 {
		return object{"secret": parts}
	}
	return parts[0]
}

// secretMark is in the JSON of every value that has a masked string.
var secretMark = []byte(`{"secret":`)

func (s *Secrets) split(text string, labels []string) []string {
	for i, label := range labels {
		if !strings.Contains(text, s.texts[label]) {
			continue
		}
		var parts []string
		for piece := range strings.SplitSeq(text, s.texts[label]) {
			parts = append(append(parts, s.split(piece, labels[i+1:])...), label)
		}
		return parts[:len(parts)-1]
	}
	return []string{text}
}

// unmask restores a text from the decoded JSON of what mask returned.
func (s *Secrets) unmask(masked any) (_ string, ok bool) {
	if text, ok := masked.(string); ok {
		return text, true
	}
	fields, _ := masked.(object)
	parts, ok := fields["secret"].([]any)
	var text strings.Builder
	for i, part := range parts {
		piece, isText := part.(string)
		ok = ok && isText
		if i%2 == 1 {
			piece = s.textOf(piece)
		}
		text.WriteString(piece)
	}
	return text.String(), ok
}

// MaskJSON returns a text of JSON with its secrets masked, or nil if it holds none.
func (s *Secrets) MaskJSON(data []byte) json.RawMessage {
	if hidden, ok := s.inJSON().mask(string(data)).(object); ok {
		return marshal(hidden)
	}
	return nil
}

// UnmaskJSON restores what MaskJSON was given. It also names the secrets in it that have no value now.
func (s *Secrets) UnmaskJSON(hidden json.RawMessage) (data []byte, unset []string, _ error) {
	var tree object
	err := json.Unmarshal(hidden, &tree)
	text, ok := s.inJSON().unmask(tree)
	if err != nil || !ok {
		return nil, nil, errors.New("a masked text is malformed")
	}
	for i, part := range tree["secret"].([]any) {
		if name, _, _ := strings.Cut(part.(string), "|"); i%2 == 1 && s.valueOf(name) == "" {
			unset = append(unset, name)
		}
	}
	return []byte(text), unset, nil
}
