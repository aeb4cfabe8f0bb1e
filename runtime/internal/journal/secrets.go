package journal

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Secrets keeps the values of a config's variables out of a journal. A string that holds one is
// written with the variable's name in its place, and has the value again when it is read. A nil
// Secrets has none.
type Secrets struct {
	values map[string]string
	// names has the longest value first, as one may hold another.
	names []string
}

// NewSecrets takes the values of variables by name. A variable in more that has no value, as in a replay without
// keys, gets the text ${NAME} as its value.
func NewSecrets(values map[string]string, more ...string) *Secrets {
	s := &Secrets{values: map[string]string{}}
	for _, name := range more {
		s.values[name] = placeholder(name)
	}
	maps.Copy(s.values, values)
	maps.DeleteFunc(s.values, func(_, value string) bool { return value == "" })
	s.names = slices.SortedFunc(maps.Keys(s.values), func(a, b string) int {
		return cmp.Or(len(s.values[b])-len(s.values[a]), strings.Compare(a, b))
	})
	return s
}

func placeholder(name string) string { return "${" + name + "}" }

// Names gives the names of the variables.
func (s *Secrets) Names() []string {
	if s == nil {
		return nil
	}
	return slices.Sorted(slices.Values(s.names))
}

// inJSON gives the secrets as they look within a string of JSON.
func (s *Secrets) inJSON() *Secrets {
	if s == nil {
		return nil
	}
	values := map[string]string{}
	for name, value := range s.values {
		quoted := marshal(value)
		values[name] = string(quoted[1 : len(quoted)-1])
	}
	return NewSecrets(values)
}

// mask returns a text that holds no secret as it is. Any other becomes {"secret": [...]}, where pieces of the
// text alternate with the names of the variables between them.
func (s *Secrets) mask(text string) any {
	if s == nil {
		return text
	}
	if parts := s.split(text, s.names); len(parts) > 1 {
		return object{"secret": parts}
	}
	return text
}

func (s *Secrets) split(text string, names []string) []string {
	for i, name := range names {
		if !strings.Contains(text, s.values[name]) {
			continue
		}
		var parts []string
		for piece := range strings.SplitSeq(text, s.values[name]) {
			parts = append(append(parts, s.split(piece, names[i+1:])...), name)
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
			piece = s.valueOf(piece)
		}
		text.WriteString(piece)
	}
	return text.String(), ok
}

func (s *Secrets) valueOf(name string) string {
	if s == nil || s.values[name] == "" {
		return placeholder(name)
	}
	return s.values[name]
}

// SecretsOf makes Secrets from the function that looks up a config's variables, which is nil for a binary
// without a config. The named variables are included even if they are not set.
func SecretsOf(values func(names ...string) map[string]string, names ...string) *Secrets {
	if values == nil {
		return NewSecrets(nil, names...)
	}
	return NewSecrets(values(names...), names...)
}
