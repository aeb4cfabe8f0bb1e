package serving

import (
	"strings"
	"testing"
)

func TestAgents(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	s.expect("/agents", "", `200 {"agents":[{"default":true,"description":{"description":"Greets","name":"greet","params":[`+
		`{"name":"name","required":true,"type":"string"},{"defaultValue":1,"name":"times","required":false,"type":"number"}]},"name":"greet"},…`)
	s.expect("/run", `{"params":{"name":"Ida","times":2,"extra":1}}`, completed(`"hi Idahi Ida"`))
	s.expect("/agents/undescribed/run", `{}`,
		`404 {"error":"Agent \"undescribed\" not found. Available: greet, act, typed, rich, count, talk, brief","code":"NOT_FOUND"}`)
	s.expect("/run", "", `405 …takes only POST…`)
	s.expect("/nowhere", "", `404 …no such route…`)
	s.expect(actPath, act("nothing", ""), completed("null"))

	// Each call has the top level to itself, and so a stream there that no other has read.
	for _, text := range []string{"a", "b"} {
		s.expect(actPath, act("echo", text), completed(`["top","`+text+`","list[1]"]`))
	}
	if opened := strings.Count(s.output.String(), "probe opened"); opened != 1 {
		t.Errorf("the mount was made %d times", opened)
	}
	s.expect("/metrics", "", `200 …rill_calls_total{handler="act",status="200"} 3`+"\n"+
		`…rill_call_duration_seconds_bucket{handler="act",le="+Inf"} 3`+"\n"+`…rill_requests_refused_total{status="404"} 2…`)
}

func TestArguments(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	typed := func(params, want string) { s.expect("/agents/typed/run", `{"params":{`+params+`}}`, want) }
	const order = `"order":{"id":1,"lines":[]}`
	typed(`"order":{"id":9007199254740993,"lines":[{"sku":"a","more":[null]}]},"by":null,"ref":[1]`,
		completed(`{"by":"sea","order":{"id":9007199254740993,"lines":[{"count":1,"more":[null],"sku":"a"}],"note":null},"ref":[1],"tags":{}}`))
	typed(``, `400 {"error":"Missing required parameter: order","code":"INVALID_INPUT","field":"order"}`)
	typed(`"order":"x"`, `400 {"error":"Parameter \"order\" must be a dict, got string"…`)
	typed(`"order":{"id":1,"lines":[{"sku":"a"},{"sku":"b","count":true}]}`, `400 …must be number, got boolean…"field":"order.lines[1].count"}`)
	typed(`"order":{"id":1,"lines":[null]}`, `400 …got null…"field":"order.lines[0]"}`)
	typed(`"order":{"id":1,"lines":[{"sku":null}]}`, `400 …Missing required parameter: order.lines[0].sku…`)
	typed(`"order":{"id":1,"lines":[],"note":3}`, `400 …"field":"order.note"}`)
	typed(order+`,"by":"road"`, `400 …one of [\"air\",\"sea\"]…`)
	typed(order+`,"tags":{"a":1,"b c":"2"}`, `400 …"field":"tags[\"b c\"]"}`)
	typed(order+`,"ref":true`, `400 …must be string|list, got boolean…`)
	typed(order+`,"ref":[1,"2"]`, `400 …"field":"ref[1]"}`)

	rich := func(more, want string) {
		s.expect("/agents/rich/run", `{"params":{"at":"1970-01-02","within":"2s","pair":["a",1],"steps":{"z":1,"a":2},"rest":[{"y":1,"x":null}]`+more+`}}`, want)
	}
	rich("", completed(`"86400000 2000 tuple[\"a\", 1] ordered[z: 1, a: 2] list[dict[y: 1]]"`))
	rich(`,"within":1500`, completed(`"86400000 1500 …"`))
	rich(`,"at":"2023-02-31"`, `400 …"field":"at"}`)
	rich(`,"within":-1`, `400 …"field":"within"}`)
	rich(`,"pair":["a"]`, `400 …"field":"pair[1]"}`)
	rich(`,"pair":["a",1,2]`, `400 …at most 2 items…`)
}

func TestHalts(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	for what, want := range map[string]string{
		"invalid": `400 {"error":"why","code":"INVALID_INPUT"`,
		"missing": `404 {"error":"why","code":"NOT_FOUND"`,
		"busy":    `429 {"error":"#RATE_LIMIT","code":"RATE_LIMIT"`,
		"raise":   `500 {"error":"why","code":"RAISED"`,
		"error":   `500 {"error":"why","code":"RILL_R016"`,
		"leak":    `409 {"error":"the key is ${PROBE_KEY}","code":"CONFLICT"`,
		"bug":     `500 {"error":"Internal server error","code":"RILL_R009"`,
		"closure": `500 {"error":"Internal server error","code":"INVALID_INPUT"`,
		"fail":    `502 {"error":"The mount \"probe\" failed with #NOT_FOUND","code":"NOT_FOUND"`,
		"panic":   `502 {"error":"The mount \"probe\" failed with #R999","code":"R999"`,
	} {
		s.expect(actPath, act(what, "why"), want+`,"id":"id-`+what+`"}`, "X-Correlation-ID", "id-"+what)
		s.awaitOutput("in the call act (id id-" + what)
	}
	if log := s.output.String(); !strings.Contains(log, "/srv/private/${PROBE_KEY}") || !strings.Contains(log, "main.rill:") || strings.Contains(log, probeKey) {
		t.Errorf("the log must have the cause and the place, and no secret:\n%s", log)
	}
}

func TestTextStaysText(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	const body = `{"params":{"what":"WHAT","text":"a\r\nerror forged\u001b[2J\u2028"}}`
	s.expect(actPath, strings.Replace(body, "WHAT", "log", 1), "200 …")
	s.expect(actPath, strings.Replace(body, "WHAT", "raise", 1), "500 …", "X-Correlation-ID", "x, status 200) forged")
	s.awaitOutput("in the call act")
	if log := s.output.String(); strings.Count(log, `a\r\nerror forged\x1b[2J\u2028`) != 2 || strings.Contains(log, "status 200") {
		t.Errorf("a caller's text is not escaped:\n%s", log)
	}
}

func TestEvents(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	const path, chunk = "/agents/count/run", "event: chunk\ndata: \"0\\n\\nevent: forged\"\n\n"
	events := []string{"Accept", "text/event-stream"}
	s.expect(path, `{"params":{"to":2}}`, completed(`["0\n\nevent: forged","1\n\nevent: forged"]`))
	s.expect(path, `{"params":{"to":0}}`, completed(`[]`), "Accept", "text/event-stream;q=0")
	s.expect(path, `{"params":{"to":1}}`,
		"200 "+chunk+"event: done\ndata: "+`{"state":"completed","result":["top","end","list[1]"],"streamed":true}`+"\n\n", events...)
	s.expect(path, `{"params":{"to":1,"then":"fail"}}`, "200 "+chunk+"event: error\ndata: "+`{"error":"The mount …}`+"\n\n", events...)
	s.expect(path, `{"params":{"to":0,"then":"invalid"}}`, `400 {"error":"end"…`, events...)
	s.expect(path, `{"params":{"to":1,"then":"invalid"}}`, `400 {"error":"end"…`)

	// A chunk arrives while the call goes on, and leaving then cancels it.
	response, err := client.Do(s.request(path, `{"params":{"to":1,"then":"wait"}}`, events...))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := response.Body.Read(make([]byte, 1)); err != nil {
		t.Error(err)
	}
	s.awaitCalls(1)
	_ = response.Body.Close()
	s.awaitCalls(0)
	s.expect("/metrics", "", `200 …rill_calls_total{handler="count",status="499"} 1…`)
}

func TestChat(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	const path = "/v1/chat/completions"
	say := func(text, more string) string {
		return `{"messages":[{"role":"user","content":"` + text + `"}]` + more + `}`
	}
	s.expect(path, say("echo", `,"model":"unknown","temperature":0.5`),
		`200 {"choices":[{"finish_reason":"tool_calls","index":0,"message":{"content":"0.5 done","role":"assistant","tool_calls":[`+
			`{"function":{"arguments":"[1,2]","name":"f"},"id":"c","index":0,"type":"function"}]}}],`+
			`"created":…,"id":"chatcmpl-…","model":"talk","object":"chat.completion","usage":{"total_tokens":7}}`)
	s.expect(path, say("x", `,"model":"brief"`), `200 …"finish_reason":"stop"…"content":"1 messages"…`)
	s.expect("/agents/brief/chat", say("x", `,"stream":true`), `200 data: …"content":"1 messages"…"finish_reason":"stop"…data: [DONE]`+"\n\n")
	s.expect(path, say("bug", `,"stream":true`), `200 data: …"content":"1 "…"finish_reason":"error"…"message":"Internal server error"…data: [DONE]`+"\n\n")
	s.expect(path, say("bug", ""), `500 {"error":{…"message":"Internal server error"…`)
	s.expect("/agents/greet/chat", say("x", ""), `404 {"error":{…Available: talk, brief…`)
	s.expect(path, `{"messages":[]}`, `400 {"error":{…"param":"messages"…`)
	s.expect(path, `{"messages":[{"role":"bot","content":""}]}`, `400 …"param":"messages[0].role"…`)
	s.expect(path, `{"messages":[{"role":"user","content":[{"type":"text"}]}]}`, `400 …"param":"messages[0].content[0].text"…`)
	s.expect(path, say(strings.Repeat("é", 32_001), `,"model":"brief"`), `200 …`)
	s.expect(path, say("x", `,"temperature":"hot"`), `400 …"param":"temperature"…`)
	s.expect(path, say("x", ""), `401 {"error":{…`, "Authorization", "")
}
