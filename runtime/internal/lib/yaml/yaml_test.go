package yaml_test

import (
	"context"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/yaml"
)

func TestAMarkAndAnyLineEndsChangeNothing(t *testing.T) {
	const text = "%YAML 1.2\n---\nkept: |\n  a\n  b\nfolded: >-\n  a\n  b\nplain: a\u0085b\u2028c\n"
	const want = "{\"folded\":\"a b\",\"kept\":\"a\\nb\\n\",\"plain\":\"a\u0085b\u2028c\"}"
	coretest.InRun(t, func(thread core.Thread) {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			for _, mark := range []string{"", "\uFEFF"} {
				saved := mark + strings.ReplaceAll(text, "\n", end)
				parsed := coretest.Succeeded(yaml.Parse(thread, core.String(saved), core.Unset()))
				if got := coretest.Succeeded(json.CompactJSON(thread, parsed)).Text(); got != want {
					t.Errorf("%q gives %s", saved, got)
				}
				if _, h := yaml.Parse(thread, core.String(saved+"bad: \x01"), core.Unset()); h == nil || !strings.Contains(h.Message(), "line 10,") {
					t.Errorf("%q and a control character is not refused at its line", saved)
				}
			}
		}
	})
}

// FuzzParse checks that no text panics, and that each refusal is the reader's own, and not one of the JSON that it wrote.
func FuzzParse(f *testing.F) {
	f.Add("a: &a {b: [1, -.5e3, 0x1f, ~]}\nc:\n  <<: [*a]\n  ? d\n  : !!str \"\\u00e9\"\n--- |\n e")
	f.Fuzz(func(t *testing.T, text string) {
		_, h := core.Run(context.Background(), new(core.Options), func(thread core.Thread) (core.Value, *core.Halt) {
			return yaml.Parse(thread, core.ForeignString(text), core.DictOf([]core.Value{core.ASCII("all")}, []core.Value{core.Bool(true)}))
		})
		if h != nil && !strings.HasPrefix(h.Message(), "invalid YAML at line") {
			t.Fatal(h.Message())
		}
	})
}
