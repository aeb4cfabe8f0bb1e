package project

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/setup"
)

// This file and its type, field, are the only reader of rill-config.json. The text is decoded once into a tree,
// and the rest of the package walks that tree and collects faults by path. The tools and the language server
// take what they need from the resulting Project. The config of a built-in extension is the one part that is not
// checked here: it goes to that extension's own decoder through ext.Entry, so that the compiler and the running
// binary apply the same rules.

// field is a value in the config, with its path. When the value is wrong, a method records a fault and returns a
// zero value, so that reading goes on and all faults are reported together. An absent field and null are the
// same, and neither is a fault in itself.
type field struct {
	file, path string
	value      any
	faults     *[]error
}

func parse(file string, data []byte) (field, error) {
	root := field{file: file, faults: new([]error)}
	source, problems := parser.Decode(file, data)
	if len(problems) > 0 {
		return root, errors.New(problems[0].Compact())
	}
	// Unlike a Decoder, Unmarshal minds what follows the value, and tells where the text ends early.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(source.Text), new(json.RawMessage))); ok {
		at := max(int(syntax.Offset)-1, 0)
		line, column := source.Position(at)
		return root, fmt.Errorf("%s:%d:%d: not valid JSON: %w%s", file, line, column, syntax, syntaxHint(source.Text, at))
	}
	decoder := json.NewDecoder(strings.NewReader(source.Text))
	decoder.UseNumber()
	if err := decoder.Decode(&root.value); err != nil {
		return root, fmt.Errorf("%s: %w", file, err)
	}
	if _, ok := root.value.(map[string]any); !ok {
		return root, fmt.Errorf(`%s: must be an object, such as {"main": "main.rill"}`, file)
	}
	return root, nil
}

func syntaxHint(text string, at int) string {
	before, rest := strings.TrimSpace(text[:at]), text[at:]
	starts := func(marks string) bool { return strings.IndexAny(rest, marks) == 0 }
	switch {
	case strings.TrimSpace(text) == "":
		return "; the file is empty"
	case starts("}]") && strings.HasSuffix(before, ","):
		return "; remove the comma before it"
	case starts("/#"):
		return "; JSON has no comments"
	case starts("'“”‘’"):
		return `; use straight double quotes (")`
	case starts("\u00a0"):
		return "; that is a non-breaking space"
	}
	return ""
}

func (f field) fail(format string, args ...any) {
	*f.faults = append(*f.faults, fmt.Errorf("%s: %s: %s", f.file, f.path, fmt.Sprintf(format, args...)))
}

func (f field) absent() bool { return f.value == nil }

func (f field) at(key string) field {
	object, _ := f.value.(map[string]any)
	return field{f.file, strings.TrimPrefix(f.path+"."+key, "."), object[key], f.faults}
}

func (f field) object() (map[string]any, bool) {
	object, ok := f.value.(map[string]any)
	if !ok && !f.absent() {
		f.fail("must be an object")
	}
	return object, ok || f.absent()
}

func (f field) keys() []string {
	object, _ := f.object()
	return slices.Sorted(maps.Keys(object))
}

// allow reports whether f is an object or absent, and records a fault for each key that is not one of these.
func (f field) allow(keys ...string) bool {
	object, ok := f.object()
	for _, key := range slices.Sorted(maps.Keys(object)) {
		if slices.Contains(keys, key) {
			continue
		}
		if meant := parser.Suggest(key, keys); meant != "" {
			f.at(key).fail("unknown key; did you mean %s?", meant)
		} else {
			f.at(key).fail("unknown key; the keys are %s", strings.Join(keys, ", "))
		}
	}
	return ok
}

// text returns a string, or "" if the field is absent.
func (f field) text() string {
	text, ok := f.value.(string)
	if !ok && !f.absent() {
		f.fail("must be a string")
	}
	return text
}

// fixedText returns a string that the build itself needs, and that therefore cannot hold a ${VAR}.
func (f field) fixedText() (string, bool) {
	text, _ := f.value.(string)
	switch {
	case text == "":
		f.fail("must be a string that is not empty")
	case hasVariable(text):
		f.fail("is needed to build, and a ${VAR} is resolved only when the binary runs")
	default:
		return text, true
	}
	return "", false
}

func (f field) count(unit string) float64 {
	number, _ := f.value.(json.Number)
	count, err := number.Float64()
	if !f.absent() && (err != nil || count < 0) {
		f.fail("must be a number of %s, 0 or more", unit)
	}
	return count
}

func (f field) json() string {
	if f.absent() {
		return ""
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(f.value) // what was decoded can be encoded
	return strings.TrimSpace(out.String())
}

func hasVariable(text string) bool {
	return setup.Expand(text, func(string) string { return "" }) != text
}
