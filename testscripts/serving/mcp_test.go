package serving

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"
)

var mcpHeaders = []string{"Content-Type", "application/json", "Accept", "application/json, text/event-stream"}

func callTool(id int, name, arguments string) string {
	return fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":"tools/call","params":{"name":%q,"arguments":%s}}`, id, name, arguments)
}

func TestMCPOverStdio(t *testing.T) {
	t.Parallel()
	process := command([]string{probe(t)}, "RILL_SERVE=mcp", "RILL_MAX_BODY=10KiB", "RILL_MAX_CALLS=2")
	var log transcript
	process.Stderr = &log
	in, _ := process.StdinPipe()
	out, _ := process.StdoutPipe()
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = process.Process.Kill() }()
	lines := bufio.NewReader(out)
	exchange := func(line string, wants ...string) {
		t.Helper()
		_, _ = io.WriteString(in, line+"\n") // If this fails, so does the reading.
		for _, want := range wants {
			if got, _ := lines.ReadString('\n'); !fits(got, want+"\n") {
				t.Fatalf("%.200s\n got: %s\nwant: %s\n%s", line, got, want, &log)
			}
		}
	}
	exchange(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"c","version":"1"}}}`,
		`{"jsonrpc":"2.0","id":1,"result":…"name":"probe"…`)
	exchange(`{"jsonrpc":"2.0","method":"notifications/initialized"}`)
	exchange(callTool(2, "act", `{"what":"log","text":"to stderr"}`), `…"id":2,…"text":"to stderr"…`)
	exchange(callTool(3, "act", `{"what":"fail"}`), `…"text":"#NOT_FOUND: The mount \"probe\" failed with #NOT_FOUND (id …"isError":true…`)
	exchange(callTool(4, "typed", `{"order":{"id":9007199254740993,"lines":[]}}`), `…"structuredContent":{…"id":9007199254740993…`)
	exchange(callTool(5, "count", `{"to":1},"_meta":{"progressToken":"p"}`), `…notifications/progress…"progress":1…`, `…"id":5,"result"…`)

	// No bad line ends the session.
	exchange(`{"jsonrpc":`, `…"code":-32700…"id":null…`)
	exchange(`[1]`, `…"code":-32600…`)
	exchange(callTool(6, "greet", strings.Repeat("[", 5000)), `…nested…"id":6…`)
	exchange(callTool(7, "greet", `{"name":"`+strings.Repeat("x", 100<<10)+`"}`), `…larger…"id":7…`)
	exchange(`{"method":"tools/call","params":{"id":1,"arguments":["`+strings.Repeat(`\"}`, 50<<10)+`"]},"jsonrpc":"2.0", "id" : "a, b"}`, `…larger…"id":"a, b"…`)
	exchange(callTool(8, "greet", `[]`), `…must be a JSON object…`)

	exchange(callTool(9, "act", `{"what":"wait"}`))
	exchange(`{"jsonrpc":"2.0","method":"notifications/cancelled","params":{"requestId":9}}`)

	// When the input ends, a quick call is answered, and the cancelled one is not.
	exchange(callTool(10, "greet", `{"name":"last"}`))
	_ = in.Close()
	if rest, _ := io.ReadAll(lines); !strings.Contains(string(rest), "hi last") || strings.Contains(string(rest), `"id":9`) {
		t.Errorf("the last answers are %s", rest)
	}
	if err := process.Wait(); err != nil || !fits(log.String(), "probe opened\nto stderr\n…probe closed\n") {
		t.Errorf("%v\n%s", err, &log)
	}
}
