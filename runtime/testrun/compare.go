package testrun

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Bounds on what a person is shown.
const (
	maxDifferences = 10
	maxShown       = 200
	textAround     = 40
)

// comparison finds where two values differ.
type comparison struct {
	t     core.Thread
	lines []string
	count int
}

func (c *comparison) String() string {
	text := "the values differ\n" + strings.Join(c.lines, "\n")
	if c.count > len(c.lines) {
		text += fmt.Sprintf("\nand in %d more places", c.count-len(c.lines))
	}
	return text
}

func (c *comparison) note(path, format string, args ...any) {
	c.count++
	if c.count > maxDifferences {
		return
	}
	if path != "" {
		path = "at " + path + ": "
	}
	c.lines = append(c.lines, path+fmt.Sprintf(format, args...))
}

func (c *comparison) differ(path string, got, want core.Value) {
	c.note(path, "got %s, want %s", shown(c.t, got), shown(c.t, want))
}

func (c *comparison) compare(path string, got, want core.Value) {
	if got.Is(core.KindInvalid) && want.Is(core.KindInvalid) {
		if !sameError(got, want) {
			c.differ(path, got, want)
		}
		return
	}
	// This halts on a nil or a stream anywhere inside, which the cases below then find.
	same, h := core.Equal(c.t, got, want)
	switch kind := got.Kind(); {
	case same && h == nil, c.t.Cancelled() != nil:
	case kind == core.KindStream, kind == core.KindIterator:
		c.note(path, "got a lazy %s, which cannot be compared; collect its items with seq({ $ })", kind)
	case kind != want.Kind():
		c.differ(path, got, want)
	case kind == core.KindList, kind == core.KindTuple:
		c.compareItems(path, got.Items(), want.Items())
	case kind == core.KindDict, kind == core.KindOrdered:
		c.compareEntries(path, got, want)
	case kind == core.KindString:
		c.compareText(path, got, want)
	default:
		c.differ(path, got, want)
	}
}

func (c *comparison) compareItems(path string, got, want []core.Value) {
	if len(got) != len(want) {
		c.note(path, "the length is %d, want %d", len(got), len(want))
	}
	for i := range max(len(got), len(want)) {
		switch at := fmt.Sprintf("%s[%d]", path, i); {
		case i >= len(want):
			c.note(at, "got %s, want nothing", shown(c.t, got[i]))
		case i >= len(got):
			c.note(at, "got nothing, want %s", shown(c.t, want[i]))
		default:
			c.compare(at, got[i], want[i])
		}
	}
}

func (c *comparison) compareEntries(path string, got, want core.Value) {
	gotKeys, gotValues := got.Entries()
	wantKeys, wantValues := want.Entries()
	before := c.count
	for i, key := range gotKeys {
		if other := want.Get(key); other.Is(core.KindUnset) {
			c.note(path+step(c.t, key), "got %s, want no such key", shown(c.t, gotValues[i]))
		} else {
			c.compare(path+step(c.t, key), gotValues[i], other)
		}
	}
	for i, key := range wantKeys {
		if got.Get(key).Is(core.KindUnset) {
			c.note(path+step(c.t, key), "got no such key, want %s", shown(c.t, wantValues[i]))
		}
	}
	if c.count == before && !slices.EqualFunc(gotKeys, wantKeys, core.SameKey) {
		c.note(path, "got the keys in the order %s, want %s", shown(c.t, core.List(gotKeys)), shown(c.t, core.List(wantKeys)))
	}
}

// compareText shows long strings only around their first difference.
func (c *comparison) compareText(path string, got, want core.Value) {
	a, b := []rune(got.Text()), []rune(want.Text())
	if max(len(a), len(b)) <= 2*textAround {
		c.differ(path, got, want)
		return
	}
	at, line, column := 0, 1, 1
	for ; at < min(len(a), len(b)) && a[at] == b[at]; at++ {
		column++
		if a[at] == '\n' {
			line, column = line+1, 1
		}
	}
	around := func(text []rune) string {
		from, to := max(at-textAround, 0), min(at+textAround, len(text))
		part := shown(c.t, core.String(string(text[from:to])))
		if from > 0 {
			part = "…" + part
		}
		if to < len(text) {
			part += "…"
		}
		return part
	}
	c.note(path, "from line %d, column %d of the text\n  got  %s\n  want %s", line, column, around(a), around(b))
}

// step writes the access to a key.
func step(t core.Thread, key core.Value) string {
	if key.Is(core.KindString) && (token.IsIdentifier(key.Text()) || token.IsKeyword(key.Text())) {
		return "." + key.Text()
	}
	return "[" + shown(t, key) + "]"
}

// shown writes a value as it would stand in a list, where "1" differs from 1.
func shown(t core.Thread, v core.Value) string {
	switch {
	case core.IsNil(v):
		return "nil"
	case v.Is(core.KindInvalid):
		return fmt.Sprintf("the error #%s(%q)", v.Status().Code(), v.Status().Message())
	}
	listed, h := core.Format(t, core.Tuple(v))
	if h != nil {
		return core.Brief(v)
	}
	escapes := strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`)
	text := []rune(escapes.Replace(strings.TrimSuffix(strings.TrimPrefix(listed.Text(), "tuple["), "]")))
	if len(text) > maxShown {
		return string(text[:maxShown]) + "…"
	}
	return string(text)
}
