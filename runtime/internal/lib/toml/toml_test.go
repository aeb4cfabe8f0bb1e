package toml_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	gotoml "github.com/pelletier/go-toml/v2"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/toml"
)

// randomLine has few names, so that lines often define or extend what earlier ones did.
func randomLine(random *rand.Rand) string {
	key := func() string {
		return strings.Join(strings.Split(coretest.RandomText(random, "abc", 1+random.IntN(3)), ""), ".")
	}
	forms := []string{"[K]", "[[K]]", "K = 1", "K = 'x'", "K = []", "K = [{K = 1}, [true]]", "K = {K = 1, K = {}}"}
	line := forms[random.IntN(len(forms))]
	for strings.Contains(line, "K") {
		line = strings.Replace(line, "K", key(), 1)
	}
	return line
}

func TestTablesAgreeWithTheDecoderOfGoTOML(t *testing.T) {
	random, taken := coretest.Seeded(), 0
	coretest.InRun(t, func(thread core.Thread) {
		for range 20_000 {
			var lines []string
			for range 1 + random.IntN(6) {
				lines = append(lines, randomLine(random))
			}
			text, tree := strings.Join(lines, "\n"), map[string]any{}
			err := gotoml.Unmarshal([]byte(text), &tree)
			// A mark and other line ends change nothing.
			saved := []string{"", "\uFEFF"}[random.IntN(2)] + strings.Join(lines, []string{"\n", "\r\n", "\r"}[random.IntN(3)])
			got, h := toml.Parse(thread, core.String(saved), core.Unset())
			if (h == nil) != (err == nil) {
				t.Errorf("%s\nis refused: %v; go-toml says %v", text, h != nil, err)
				return
			}
			if h != nil {
				continue
			}
			taken++
			want, _ := json.Marshal(tree)
			if written := coretest.Succeeded(rilljson.CompactJSON(thread, got)).Text(); written != string(want) {
				t.Errorf("%s\ngives %s, want %s", text, written, want)
				return
			}
		}
	})
	if taken < 5000 {
		t.Errorf("only %d documents were valid", taken)
	}
}
