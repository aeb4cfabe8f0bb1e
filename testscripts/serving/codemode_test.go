package serving

import (
	"encoding/json"
	"strings"
	"testing"
)

func buildCodeMode(t testing.TB) []string { return []string{rillc(t), "build", "--code-mode"} }

var (
	store = binary("store", buildCodeMode, "testdata/store")
	files = binary("files", buildCodeMode, "testdata/files")
)

func (s *server) expectOfScript(source, want string) {
	s.t.Helper()
	quoted, _ := json.Marshal(source)
	s.expect("/agents/run/run", `{"params":{"source":`+string(quoted)+`}}`, want)
}

func TestCodeModeRefusesMistakesBeforeAnyEffect(t *testing.T) {
	t.Parallel()
	s := serve(t, store(t))
	for _, mistake := range []string{
		`shop::orders() -> sum({ $.cnts })`,
		`shop::orders()[0].total`,
		`shop::orders().cents`,
		`shop::order()`,
		`store::orders()`,
		`shop::refund(7)`,
		`shop::refund()`,
		`shop::refund("a", 250)`,
		`shop::refund(shop::orders()[0])`,
		`shop::update(dict[id: "a"])`,
		`shop::update(dict[id: "a", cents: "250"])`,
		`shop::update(dict[id: "a", cents: 1, tag: list["x"]])`,
		`shop::orders() -> map({ $.id })`,
		`shop::orders().length`,
		`shop::orders() => $orders` + "\n" + `$order.len`,
		`"total: " + shop::refunds()`,
		`shop::refunds().upper`,
		`shop::orders() -> filter({ $.cents })`,
		`0 => $sum` + "\n" + `shop::orders() -> seq({ $sum + $.cents => $sum })`,
		`let total = 1`,
		`shop::orders() -> seq({ $.id )`,
	} {
		s.expectOfScript("shop::refund(\"a\")\n"+mistake, `400 {"error":"the script was not run:\nscript:…`)
	}
	s.expectOfScript(`shop::refunds()`, `200 …"result":0,…`)
}

func TestCodeModeReachesOnlyTheMounts(t *testing.T) {
	t.Parallel()
	s := serve(t, store(t))
	for _, source := range []string{
		`stdio::lines()`, `code_mode::run("1", 1)`, `use<ext:fs>`, `use<module:main>`, `use<context:key>`, strings.Repeat("1\n", 40_000),
	} {
		s.expectOfScript(source, `400 …the script was not run…`)
	}
}

func TestCodeModeRuns(t *testing.T) {
	t.Parallel()
	s := serve(t, store(t))
	s.expect("/agents/describe/run", `{}`, `200 …rill…# Lists the open orders.\nshop::orders(): list(dict(cents: number, id: string, next?: dict, tags: list(string)))…`)
	s.expect("/agents/describe/run", `{"params":{"query":"Pays"}}`, `200 …"result":"# Pays an order back.\nshop::refund(id: string): number\n",…`)
	s.expect("/agents/run/run", `{"params":{"source":"$.n + 1","input":{"n":2}}}`, `200 …"result":3,…`)
	s.expectOfScript(`log("seen")`+"\n"+`shop::orders() -> sum({ shop::refund($.id) })`, `200 …"result":500,…`)
	s.awaitOutput("seen\n")
	s.expectOfScript(`yaml::parse("a: 1").a`, `200 …"result":1,…`)
	s.expectOfScript("shop::refund(\"a\")\nshop::refund(\"lost\")",
		`404 {"error":"script:2:1: file does not exist\nThese calls were already made:\nshop::refund(\"a\")\nshop::refund(\"lost\")",…`)
}

func TestCodeModeLimits(t *testing.T) {
	t.Parallel()
	s := serve(t, store(t))
	s.expectOfScript(`range(0, 2000) -> seq({ guard { shop::refund("a") } }) -> .len`, `403 …at most 1000 calls\n1000 calls were already made…`)
	s.expectOfScript(`shop::refunds()`, `200 …"result":1000,…`)
	s.expectOfScript(`"x".repeat(300000)`, `500 …the limit is 262144…`)
	s.expectOfScript(`range(0, 1000) -> sum({ "x".repeat(1000000 + $).upper.len })`, `500 …RILL_X021…`)

	s = serve(t, store(t), "RILL_TIMEOUT=5s", "RILL_MAX_ITERATIONS=0")
	s.expectOfScript("shop::refund(\"a\")\n0 -> while (true) do { $ + 1 }", `504 …`)
}

func TestCodeModeApprovalFailsClosed(t *testing.T) {
	t.Parallel()
	s := serve(t, store(t), "RILL_APPROVE=shop::refund")
	s.expectOfScript(`use<ext:shop> => $shop`+"\n"+`shop::orders() -> seq({ $shop.("ref{"und"}")($.id) })`, `403 …not run: shop::refund needs a person's approval…`)
	s.expectOfScript(`shop::refunds()`, `200 …"result":0,…`)

	out, err := command([]string{store(t)}, "RILL_SERVE=mcp", "RILL_APPROVE=shop::refnud").CombinedOutput()
	if err == nil || !strings.Contains(string(out), `"shop::refnud" names no function`) {
		t.Errorf("a misspelt name gave %v: %s", err, out)
	}
}

func TestCodeModeThroughNodeMCPSDK(t *testing.T) {
	needNode(t)
	node(t, "", "codemode.mjs", files(t), t.TempDir())
}
