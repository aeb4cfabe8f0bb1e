// Package document has what yaml::parse and toml::parse share. Each rewrites its text as JSON, which package json
// then reads, so the three give the same values, keep the same digits and obey the same limits.
package document

import (
	"fmt"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// MaxDepth is how deep the collections of a document may be nested.
const MaxDepth = 1000

// TooDeep is the reason for refusing a document that passes MaxDepth.
const TooDeep = "it is nested more than 1,000 deep"

// Writer gathers the JSON of one document. An error stops its Walk.
type Writer struct {
	core.Walk
	// Format names the language in a message.
	Format string
	out    []byte
}

// Source returns a text without its byte-order mark, and with a line feed for every line end.
func (w *Writer) Source(text core.Value) string {
	source := strings.TrimPrefix(text.Text(), "\uFEFF")
	source = strings.ReplaceAll(strings.ReplaceAll(source, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(source, 0); at >= 0 {
		line, column := Position(source, at)
		w.Refuse(line, column, "it has a NUL character; the text seems to be UTF-16, or not text")
	}
	return source
}

// Position returns the line and the column of a byte of a text, both from 1.
func Position(source string, offset int) (line, column int) {
	before := source[:min(offset, len(source))]
	return strings.Count(before, "\n") + 1, core.CountRunes(before[strings.LastIndexByte(before, '\n')+1:]) + 1
}

// Refuse stops with a #PROTOCOL that has the line and the column in its payload, as that of json::parse does.
func (w *Writer) Refuse(line, column int, format string, args ...any) {
	if w.Halt != nil {
		return
	}
	h := core.Fail("PROTOCOL", "invalid %s at line %d, column %d: %s", w.Format, line, column, fmt.Sprintf(format, args...))
	w.Stop(core.WithField(core.WithField(h, "line", core.Number(float64(line))), "column", core.Number(float64(column))))
}

// Raw adds JSON as it is.
func (w *Writer) Raw(text string) { w.out = append(w.out, text...) }

// Separate adds the comma that comes before the i-th entry of a collection.
func (w *Writer) Separate(i int) {
	if i > 0 {
		w.Raw(",")
	}
}

// Quote adds a string.
func (w *Writer) Quote(text string) {
	w.Raw(`"`)
	for _, c := range []byte(text) {
		if c < ' ' || c == '"' || c == '\\' {
			w.out = fmt.Appendf(w.out, `\u%04x`, c)
		} else {
			w.out = append(w.out, c)
		}
	}
	w.Raw(`"`)
}

// Result reads the JSON that was written. With exact, an object is an ordered that keeps its nulls.
func (w *Writer) Result(exact bool) (core.Value, *core.Halt) {
	if w.Halt != nil {
		return core.Value{}, w.Halt
	}
	if h := core.ChargeBytes(w.Thread, len(w.out)); h != nil {
		return core.Value{}, h
	}
	options := core.DictOf([]core.Value{core.ASCII("exact")}, []core.Value{core.Bool(exact)})
	return json.ReadJSONWith(w.Thread, core.ForeignString(core.Frozen(w.out)), options)
}

// Switches reads a dict of options, or Unset, into the bool of each name. It halts for any other option.
func Switches(function string, options core.Value, known map[string]*bool) *core.Halt {
	if options.Is(core.KindUnset) {
		return nil
	}
	names, values := options.Entries()
	for i, name := range names {
		target := known[core.ScalarText(name)]
		switch {
		case target == nil:
			return core.Fail(core.CodeInvalidInput, "%s has no option %s", function, core.Quoted(name))
		case !values[i].Is(core.KindBool):
			return core.WrongKind(core.CodeInvalidInput, "the option "+name.Text()+" of "+function+" must be a bool", values[i])
		}
		*target = values[i].Bool()
	}
	return nil
}
