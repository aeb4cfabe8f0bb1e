package lsp

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"

	"github.com/rillc/rillc/cmd/rillc/internal/files"
)

var stride = flag.Int("stride", 29, "TestPrefixes replays every so many prefixes, where 1 is all, and TestSlips makes as many times fewer")

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // as rillc's main does
	m.Run()
}

// TestPrefixes types the examples.
func TestPrefixes(t *testing.T) {
	c, paths, count := start(t), examples(t), 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		c.must(err)
		// In a folder of its own it has no project, so that no extension is compiled.
		name, text := filepath.Base(path), string(data)
		for end := range text {
			if count++; count%*stride == 0 {
				c.askEverything(name, text[:end])
			}
		}
		c.tell("textDocument/didClose", c.document(name))
		delete(c.texts, name)
	}
	t.Logf("replayed %d prefixes of %d files", count / *stride, len(paths))
}

// TestSlips damages the examples, and asks everything near the damage.
func TestSlips(t *testing.T) {
	c, random := start(t), rand.New(rand.NewPCG(1, 2))
	slips := strings.Fields(`( ) [ ] { } " """ | || $ $@ . .? .! -> => ?? ? ! : :: , < > ^ ... # #A 😀 use< error $x f( ; \`)
	paths := examples(t)
	for range 5000 / *stride {
		data, err := os.ReadFile(paths[random.IntN(len(paths))])
		c.must(err)
		text := []rune(string(data))
		at := random.IntN(len(text))
		text = slices.Replace(text, at, min(at+random.IntN(4), len(text)), []rune(slips[random.IntN(len(slips))])...)
		at = min(max(at+random.IntN(12)-4, 0), len(text))
		c.askEverything("a.rill", string(text[:at])+cursor+string(text[at:]))
	}
}

func examples(t *testing.T) []string {
	paths, err := files.Scripts([]string{"../../../../../examples"})
	if err != nil || len(paths) == 0 {
		t.Fatal("there are no examples: ", err)
	}
	return paths
}

// askEverything fails on any error or panic of the server, but for a refusal to rename.
func (c *client) askEverything(name, text string) {
	params := c.set(name, text)
	c.diagnostics(name)
	params["range"], params["context"], params["newName"] = span{End: endOf(c.text(name))}, object{}, "renamed"
	for _, method := range []string{
		"hover", "completion", "signatureHelp", "definition", "references", "rename", "documentSymbol",
		"inlayHint", "codeAction", "semanticTokens/full", "formatting",
	} {
		err := c.try("textDocument/"+method, params, nil)
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); err != nil && (!ok || method != "rename" || refusal.Code != codeRequestFailed) {
			c.Fatalf("%s: %v, in\n%s", method, err, text)
		}
	}
}

// longScript has that many lines of closures that call each other.
func longScript(lines int) string {
	const closure = `# Prices an order, by rule %[1]d.
|order: dict(items: list(dict(name: string, price: number)), rush: bool)| {
  $order.items -> filter({ $.price > %[1]d }) => $dear
  $dear -> fold(0, { $@ + $.price }) => $sum
  $order.rush ? ($sum * 1.5) ! $sum => $total
  dict[total: $total, label: "{$dear.len} items for {$total}"]
} => $rule_%[1]d
$rule_%[1]d(dict[items: list[dict[name: "a", price: $total_%[2]d]], rush: false]).total => $total_%[1]d
log($total_%[1]d)

`
	text := "1 => $total_0\n"
	for i := 1; i <= lines/strings.Count(closure, "\n"); i++ {
		text += fmt.Sprintf(closure, i, i-1)
	}
	return text
}

// BenchmarkChange times a key in the middle of a file of 2,000 lines, from the edit to each answer.
// The semantic tokens need the whole file compiled, as the diagnostics that follow a pause do.
func BenchmarkChange(b *testing.B) {
	for _, answer := range []string{"diagnostics", "hover", "completion", "semanticTokens/full"} {
		b.Run(answer, func(b *testing.B) {
			c := start(b)
			c.set("a.rill", longScript(2000))
			if found := c.diagnostics("a.rill"); len(found) > 0 {
				b.Fatal(found)
			}
			digit := c.at("a.rill", "> ‸100 ")["position"].(position)
			params := c.at("a.rill", "$.pr‸ice > 100 ")
			for b.Loop() {
				c.versions["a.rill"]++
				c.tell("textDocument/didChange", object{
					"textDocument": object{"uri": c.uri("a.rill"), "version": c.versions["a.rill"]},
					"contentChanges": []object{{
						"range": span{digit, position{digit.Line, digit.Character + 1}}, "text": fmt.Sprint(1 + c.versions["a.rill"]%9),
					}},
				})
				if answer == "diagnostics" {
					c.diagnostics("a.rill")
				} else {
					c.ask("textDocument/"+answer, params, nil)
				}
			}
		})
	}
}
