package serving

import (
	"io"
	"net"
	"strings"
	"testing"
)

var desk = binary("desk", buildServe, "testdata/desk.rill")

func TestNearMisses(t *testing.T) {
	t.Parallel()
	s := serve(t, desk(t))
	for body, want := range map[string]string{
		`{"params":{"dryRun":true}}`:                 `400 {"error":"Unknown parameter \"dryRun\"; did you mean \"dry_run\"?",…"field":"dryRun"}`,
		`{"params":{"options":{"maxAge":2}}}`:        `400 …options.maxAge…max_age…`,
		`{"parms":{"dry_run":true}}`:                 `400 …parms…params…`,
		`{"dryRun":true}`:                            `400 …dryRun…dry_run…inside…`,
		`{"dry_run":true}`:                           `400 …dry_run…inside…`,
		`{"params":{"dryRun":false,"dry_run":true}}`: completed(`"skipped"`),
		`{"params":{"trace":1},"sessionId":"s"}`:     completed(`"done"`),
	} {
		s.expect("/agents/job/run", body, want)
	}
	s.expect("/mcp", callTool(1, "job", `{"DRY-RUN":true}`), `200 …DRY-RUN…dry_run…"isError":true…`, mcpHeaders...)
}

func TestAVectorIsAnArray(t *testing.T) {
	t.Parallel()
	s := serve(t, desk(t))
	s.expect("/agents/same/run", `{"params":{"v":[0.1,2]}}`, completed(`{"v":[0.1,2]}`))
	s.expect("/mcp", callTool(1, "same", `{"v":[0.1]}`), `200 …"structuredContent":{"v":[0.1]}…`, mcpHeaders...)
}

func TestChatWithWholeCompletions(t *testing.T) {
	t.Parallel()
	s := serve(t, desk(t))
	const parts = `{"model":"forecast","messages":[{"role":"user","content":[{"type":"text","text":"a"},{"type":"text","text":"b"}]}]`
	s.expect("/chat", parts+`}`, `200 {"choices":[{"finish_reason":"tool_calls","index":0,"message":{"content":null,"role":"assistant","tool_calls":[`+
		`{"function":{"arguments":"{\"city\":\"a\\nb\"}","name":"weather"},"id":"call_1","type":"function"}]}}],`+
		`"created":…"object":"chat.completion","system_fingerprint":"f","usage":{"total_tokens":7}}`)
	s.expect("/chat", parts+`,"stream":true}`, `200 data: …"delta":{"role":"assistant","tool_calls":[…"index":0…"finish_reason":"tool_calls"}]…[DONE]`+"\n\n")
	s.expect("/agents/parts/chat", parts+`}`, `200 …"content":"a"…`)
	s.expect("/chat", `{"messages":[{"role":"assistant","content":null},{"role":"tool","content":"dry"}]}`, `200 …"content":"It is dry."…`)
	for text, want := range map[string]string{"fail": "false", "busy": ""} {
		response, err := client.Do(s.request("/chat", `{"messages":[{"role":"user","content":"`+text+`"}]}`))
		if err != nil {
			t.Fatal(err)
		}
		if _ = response.Body.Close(); response.Header.Get("X-Should-Retry") != want {
			t.Errorf("%s: got %v", text, response.Header)
		}
	}
}

func TestARefusalReachesAClientThatSendsFirst(t *testing.T) {
	t.Parallel()
	s := serve(t, desk(t))
	body := strings.Repeat(" ", 0x2000000)
	for request, want := range map[string]string{
		requestHead + "Content-Length: 33554432\r\n\r\n":                            "413",
		requestHead + "Transfer-Encoding: chunked\r\n\r\n2000000\r\n":               "413",
		"POST /run HTTP/1.1\r\nHost: localhost\r\nContent-Length: 33554432\r\n\r\n": "401",
	} {
		conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
		if err != nil {
			t.Fatal(err)
		}
		_, err = io.WriteString(conn, request+body)
		if answer, _ := io.ReadAll(conn); err != nil || !fits(string(answer), "HTTP/1.1 "+want+" …") {
			t.Errorf("%q: got %q after the error %v", request, answer, err)
		}
		_ = conn.Close()
	}
}
