package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	mainFile = "shop/main.rill"
	testFile = "shop/main_test.rill"
)

// TestProject has one server for all its parts, as loading the hosts is what takes time.
func TestProject(t *testing.T) {
	c := startInShop(t)
	original := c.text(mainFile)
	for _, name := range []string{mainFile, testFile, "shop/lib/money.rill", "rules/rules.rill"} {
		if c.set(name, c.text(name)); len(c.diagnostics(name)) > 0 {
			t.Fatalf("%s: %v", name, c.diagnostics(name))
		}
	}
	for _, part := range []struct {
		name string
		test func(*client)
	}{
		{"hover", testHover}, {"definition", testDefinition}, {"references", testReferences}, {"completion", testCompletion},
		{"signature", testSignature}, {"rename", testRename}, {"other files", testOtherFiles},
	} {
		t.Run(part.name, func(t *testing.T) {
			c.TB = t
			c.set(mainFile, original)
			part.test(c)
		})
	}
	c.TB = t
}

func (c *client) hover(params object) string {
	var h struct{ Contents struct{ Value string } }
	c.ask("textDocument/hover", params, &h)
	return strings.NewReplacer("```rill\n", "", "\n```\n\n", " | ", "\n```", "").Replace(h.Contents.Value)
}

func testHover(c *client) {
	for _, h := range [][3]string{
		{mainFile, "+ $deli‸very", "$delivery: number | The price of delivery."},
		{mainFile, "=> $label‸", "$label: string"},
		{mainFile, "($co‸de", "$code: string | which product"},
		{mainFile, "=> $qu‸ote", "$quote(code: string, count: number = 1) | Prices an order"},
		{mainFile, "$@ + ‸$", "$: number"},
		{mainFile, "$product.pr‸ice", ".price: number"},
		{mainFile, `".up‸per`, ".upper: string | the text in one case"},
		{mainFile, "fo‸ld", "fold(source, seed, body): number | the body's last value"},
		{mainFile, "stock::fi‸nd", "stock::find(code: string, warehouse: number): dict(name: string, price: number) | Gives the product with a code."},
		{mainFile, "$money.ro‸und", ".round(amount: number): number | Rounds down to whole cents."},
		{testFile, "$deli‸very", "$delivery: number"},
		{testFile, "eq‸ual", "test::equal(got: any, want: any)"},
		{"rules/rules.rill", "lim‸it", "app::limit(user: string): number | The most that one may spend."},
	} {
		if got := c.hover(c.at(h[0], h[1])); !strings.HasPrefix(got, h[2]) {
			c.Errorf("%s: got %q, want %q", h[1], got, h[2])
		}
	}
}

func testDefinition(c *client) {
	for _, d := range [][3]string{
		{mainFile, "{$pro‸duct", "main.rill:9:$product"},
		{mainFile, "* $co‸unt", "main.rill:8:count"},
		{mainFile, "stock::fi‸nd", "stock.go:11:Find"},
		{mainFile, "lib.mo‸ney", "money.rill:1:"},
		{mainFile, "$money.ro‸und", "money.rill:2:$round"},
		{mainFile, "fo‸ld", ""},
		{testFile, "$qu‸ote", "main.rill:12:$quote"},
		{"rules/rules.rill", "lim‸it", "rules.go:8:Limit"},
	} {
		var got []location
		if c.ask("textDocument/definition", c.at(d[0], d[1]), &got); c.show(got) != d[2] {
			c.Errorf("%s: got %q, want %q", d[1], c.show(got), d[2])
		}
	}
	var got []location
	if c.ask("textDocument/definition", c.set(mainFile, c.text(mainFile)+"$store.co‸unt()"), &got); c.show(got) != "stock.go:13:Count" {
		c.Errorf("through a variable: got %q", c.show(got))
	}
}

func testReferences(c *client) {
	c.set(mainFile, c.text(mainFile)+`$store.find("b", 2)`)
	for _, r := range [][3]string{
		{mainFile, "=> $deli‸very", "main.rill:5:$delivery main.rill:11:$delivery main_test.rill:1:$delivery"},
		{testFile, "$deli‸very", "main.rill:5:$delivery main.rill:11:$delivery main_test.rill:1:$delivery"},
		{"shop/lib/money.rill", "dict[ro‸und", "money.rill:4:round main.rill:11:round"},
		{mainFile, "stock::fi‸nd", "main.rill:9:find main.rill:15:find"},
	} {
		params := c.at(r[0], r[1])
		params["context"] = object{"includeDeclaration": true}
		var got []location
		if c.ask("textDocument/references", params, &got); c.show(got) != r[2] {
			c.Errorf("%s: got %q, want %q", r[1], c.show(got), r[2])
		}
	}
}

func (c *client) completions(params object) (labels []string) {
	var list struct{ Items []struct{ Label string } }
	c.ask("textDocument/completion", params, &list)
	for _, item := range list.Items {
		labels = append(labels, item.Label)
	}
	return labels
}

func testCompletion(c *client) {
	original := c.text(mainFile)
	// Each line is typed in the middle of the closure. A name after ! must not be offered.
	for typed, want := range map[string]string{
		"$‸":                        "$label $product $code $delivery $quote",
		"$product.‸":                "name price keys !upper",
		"log($label.up‸":            "upper len !keys !year",
		`"a {$product.‸`:            "name price",
		`dict[a: $product.name.‸`:   "upper !price",
		"while ($product.‸":         "price",
		"1 = 2 + $product.‸ +":      "price",
		"$product.?‸":               "price !len",
		"$label.!‸":                 "message code",
		"list[1] -> seq({ $.‸":      "eq !upper",
		"list[$product][0].‸":       "price",
		"$label -> ‸":               "log stock::find .upper number !range !.keys",
		"$count -> ‸":               "range !stock::find !seq",
		"st‸":                       "stock::find seq while $label",
		"stock::‸":                  "find count !seq",
		"json::pa‸":                 "parse",
		"$store.‸":                  "find count !len",
		"$money.‸":                  "round currency",
		"|n: ‸":                     "number result !seq",
		"raise(#S‸)":                "#SOLD_OUT #TIMEOUT",
		"use<‸":                     "ext module",
		"use<module:‸":              "lib.money",
		"use<module:lib.‸>":         "money",
		"use<context:‸":             "region",
		"use<ext:stock.‸":           "find",
		"# a comment on $product.‸": "!price !len",
		`"text $‸"`:                 "!$label",
	} {
		got := c.completions(c.set(mainFile, strings.Replace(original, "  $money.round", "  "+typed+"\n  $money.round", 1)))
		for _, name := range strings.Fields(want) {
			if lacked, lacks := strings.CutPrefix(name, "!"); slices.Contains(got, lacked) == lacks {
				c.Errorf("%s: want %s, got %v", typed, name, got)
			}
		}
	}
	if got := c.completions(c.set(mainFile, "1 => $early\n(2 => $inner)\n$‸\n3 => $late")); !slices.Equal(got, []string{"$early"}) {
		c.Errorf("out of scope: got %v", got)
	}
	c.set(mainFile, original)
	tests := c.text(testFile)
	if got := c.completions(c.set(testFile, "|| { $‸")); !slices.Contains(got, "$quote") {
		c.Errorf("in a test: got %v", got)
	}
	c.set(testFile, tests)
}

func testSignature(c *client) {
	original := c.text(mainFile)
	for typed, want := range map[string]string{
		"stock::find(‸":                   "code: string",
		`stock::find("a, b", ‸`:           "warehouse: number",
		`stock::find(list[1, 2‸], 3)`:     "code: string",
		`"a" -> stock::find(‸)`:           "warehouse: number",
		`"a" -> stock::find($‸, 1)`:       "code: string",
		`$quote("a", ‸)`:                  "count: number = 1",
		"$money.round(‸":                  "amount: number",
		`"a".pad_start(‸`:                 "length: number",
		"list[1] -> fold(0, ‸":            "body",
		"list[1] -> seq({ 1‸ })":          "",
		`stock::find("a", 1)‸`:            "",
		`$quote(stock::find("a", 1), ‸ 2`: "count: number = 1",
	} {
		var help struct {
			ActiveParameter int
			Signatures      []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
		}
		c.ask("textDocument/signatureHelp", c.set(mainFile, original+typed), &help)
		got := ""
		for _, s := range help.Signatures {
			got = s.Label[s.Parameters[help.ActiveParameter].Label[0]:s.Parameters[help.ActiveParameter].Label[1]]
		}
		if got != want {
			c.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}

// renamed gives the new text of each file that a rename changes.
func (c *client) renamed(params object, name string) (map[string]string, error) {
	params["newName"] = name
	var result struct{ Changes map[string][]edit }
	err := c.try("textDocument/rename", params, &result)
	texts := map[string]string{}
	for address, edits := range result.Changes {
		texts[c.nameOf(address)] = applied(c.text(c.nameOf(address)), edits)
	}
	return texts, err
}

func testRename(c *client) {
	got, err := c.renamed(c.at(testFile, "$qu‸ote"), "$price")
	c.must(err)
	for name, old := range map[string]string{mainFile: "$quote", testFile: "$quote", "shop/rill-config.json": ":quote"} {
		if want := strings.ReplaceAll(c.text(name), old, old[:1]+"price"); got[name] != want {
			c.Errorf("%s is\n%s\nwant\n%s", name, got[name], want)
		}
	}
	got, err = c.renamed(c.at(mainFile, "($co‸de"), "sku")
	if want := strings.ReplaceAll(c.text(mainFile), "code", "sku"); err != nil || got[mainFile] != want {
		c.Errorf("a parameter: got %v\n%s", err, got[mainFile])
	}
	if _, err := c.renamed(c.at(mainFile, "=> $deli‸very"), "test_quote"); err == nil {
		c.Error("a name that the test file has is taken")
	}
}

func testOtherFiles(c *client) {
	await := func(what string) {
		for !slices.ContainsFunc(c.diagnostics(mainFile), func(d diagnostic) bool { return strings.Contains(d.Message, what) }) {
			c.next()
		}
	}
	module := c.text("shop/lib/money.rill")
	c.set("shop/lib/money.rill", module+")")
	await("money.rill:5: ")
	if got := c.diagnostics(mainFile)[0].Range.in(c.text(mainFile)); got != "use<module:lib.money>" {
		c.Errorf("a module's error is shown at %q", got)
	}
	c.set("shop/lib/money.rill", module)

	save := func(name, old, replacement string) {
		c.must(os.WriteFile(filepath.Join(c.dir, name), []byte(strings.Replace(c.text(name), old, replacement, 1)), 0o666))
		c.tell("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.uri(name), "type": 2}}})
	}
	save("shop/stock/stock.go", "Find(", "Search(")
	await("has no function `find`")
	// Mending a host is seen, though the broken one could not be loaded.
	save("shop/stock/stock.go", "return 0", "return zero")
	await("undefined: zero")
	c.must(os.WriteFile(filepath.Join(c.dir, "shop/stock/more.go"), []byte("package stock\n\nconst zero = 0\n"), 0o666))
	save("shop/stock/more.go", "", "")
	await("has no function `find`")
	save("shop/rill-config.json", `"main"`, `"mian"`)
	await("rill-config.json")
}
