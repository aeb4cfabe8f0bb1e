package mcp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/mcp"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// TestMain runs the tests, or else serves MCP on standard input and output if a test has started it for that.
func TestMain(m *testing.M) {
	if x.ChildArgs() == nil {
		os.Exit(m.Run())
	}
	if err := newServer().Run(context.Background(), &sdk.StdioTransport{}); err != nil {
		log.Fatal(err)
	}
}

func texts(texts ...string) (blocks []sdk.Content) {
	for _, text := range texts {
		blocks = append(blocks, &sdk.TextContent{Text: text})
	}
	return blocks
}

// newServer lists two items to a page.
func newServer() *sdk.Server {
	s := sdk.NewServer(&sdk.Implementation{Name: "test", Version: "1"}, &sdk.ServerOptions{PageSize: 2})
	tool := func(name, properties string, answer func(ctx context.Context, args string) sdk.CallToolResult) {
		s.AddTool(&sdk.Tool{Name: name, Description: "Does " + name, InputSchema: json.RawMessage(`{"type": "object"` + properties + `}`)},
			func(ctx context.Context, r *sdk.CallToolRequest) (*sdk.CallToolResult, error) {
				return new(answer(ctx, string(r.Params.Arguments))), nil
			})
	}
	fixed := func(name string, result sdk.CallToolResult) {
		tool(name, "", func(context.Context, string) sdk.CallToolResult { return result })
	}
	tool("showHTMLArgs", `, "required": ["zipCode", "count"], "properties": {"zipCode": {"type": "string"}, "tags": {"type": "array"},
		"count": {"type": "integer"}, "anything": {"anyOf": [{"type": "number"}, {"type": "null"}]}}`,
		func(_ context.Context, args string) sdk.CallToolResult {
			return sdk.CallToolResult{Content: texts("got " + args)}
		})
	tool("wait", "", func(ctx context.Context, _ string) sdk.CallToolResult {
		select {
		case <-ctx.Done():
		case <-time.After(time.Minute):
		}
		return sdk.CallToolResult{}
	})
	tool("exit", "", func(context.Context, string) sdk.CallToolResult {
		os.Exit(3)
		return sdk.CallToolResult{}
	})
	tool("environment", "", func(context.Context, string) sdk.CallToolResult {
		return sdk.CallToolResult{Content: texts(os.Getenv("GIVEN") + "," + os.Getenv("PRIVATE"))}
	})
	image := &sdk.ImageContent{Data: []byte("png"), MIMEType: "image/png"}
	fixed("give-text", sdk.CallToolResult{Content: texts("a", "b")})
	fixed("give.text", sdk.CallToolResult{Content: texts(`{"id": 12345678901234567890}`)})
	fixed("nothing", sdk.CallToolResult{})
	fixed("image", sdk.CallToolResult{Content: []sdk.Content{image}})
	fixed("mixture", sdk.CallToolResult{Content: append(texts("a"), image)})
	fixed("fail", sdk.CallToolResult{IsError: true, Content: texts("bad key " + x.Secret)})
	read := func(_ context.Context, r *sdk.ReadResourceRequest) (*sdk.ReadResourceResult, error) {
		return &sdk.ReadResourceResult{Contents: []*sdk.ResourceContents{{URI: r.Params.URI, Text: "at " + r.Params.URI}}}, nil
	}
	s.AddResource(&sdk.Resource{Name: "Read Me", URI: "docs://readme"}, read)
	s.AddResourceTemplate(&sdk.ResourceTemplate{Name: "row", URITemplate: "db://{tableName}/rows{?page}"}, read)
	s.AddPrompt(&sdk.Prompt{Name: "greet", Arguments: []*sdk.PromptArgument{{Name: "userName", Required: true}, {Name: "tone"}}},
		func(_ context.Context, r *sdk.GetPromptRequest) (*sdk.GetPromptResult, error) {
			return &sdk.GetPromptResult{Messages: []*sdk.PromptMessage{{Role: "user", Content: texts(fmt.Sprint(r.Params.Arguments))[0]}}}, nil
		})
	return s
}

// client calls a mount as a script does.
type client struct {
	t *testing.T
	e *mcp.Extension
}

func open(t *testing.T, config string, args ...any) client {
	t.Helper()
	return client{t, x.Open(t, func(data []byte) (*mcp.Extension, error) { return mcp.New(t.Context(), data) }, config, args...)}
}

func (c client) member(name string) rill.Value {
	member, err := c.e.Member("m::" + name)
	x.Check(c.t, err)
	return member
}

func (c client) names(member string) string {
	var names []string
	for name := range c.member(member).Entries() {
		names = append(names, name.Text())
	}
	return strings.Join(names, " ")
}

// call takes a path such as tools.echo, and a JSON list of arguments.
func (c client) call(path, args string) x.Outcome { return c.callWithin(c.t.Context(), path, args) }

func (c client) callWithin(ctx context.Context, path, args string) x.Outcome {
	c.t.Helper()
	member, name, _ := strings.Cut(path, ".")
	closure, ok := c.member(member).Get(name)
	if !ok {
		c.t.Fatalf("there is no %s among %s", path, c.names(member))
	}
	result, h := core.Run(ctx, new(core.Options), func(t core.Thread) (core.Value, *core.Halt) {
		return core.Call(t, core.Value(closure), core.Value(x.Value(args)).Items()...)
	})
	if h != nil {
		return x.Do(rill.Value(h.Value()).Err())
	}
	return x.Call(rill.Value(result), nil)
}

const (
	overHTTP  = `{"transport": {"type": "http", "url": %q, "headers": {"Authorization": "Bearer ` + x.Secret + `"}}%s}`
	overStdio = `{"transport": {"type": "stdio", "command": %q, "args": ["serve"], "env": {"RILLC_TEST_CHILD": "1", "GIVEN": "yes", "API_KEY": "` + x.Secret + `"}}}`
)

// listen gives a server's URL, and a way to make it forget its sessions.
func listen(t *testing.T) (url string, restart func()) {
	var handler atomic.Pointer[sdk.StreamableHTTPHandler]
	restart = func() {
		handler.Store(sdk.NewStreamableHTTPHandler(func(*http.Request) *sdk.Server { return newServer() }, nil))
	}
	restart()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer "+x.Secret {
			http.Error(w, "no", http.StatusUnauthorized)
			return
		}
		handler.Load().ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL, restart
}

func openChild(t *testing.T) client {
	self, err := os.Executable()
	x.Check(t, err)
	return open(t, overStdio, self)
}

func TestWhatAServerHas(t *testing.T) {
	url, _ := listen(t)
	for _, c := range []client{open(t, overHTTP, url, ""), openChild(t)} {
		x.Call(c.names("tools"), nil).Gives(t, `"environment exit fail give_text give_text_2 image mixture nothing show_html_args wait"`)
		c.call("tools.show_html_args", `["0150", null, 12345678901234567890]`).Gives(t, `"got {\"count\":12345678901234567890,\"zipCode\":\"0150\"}"`)
		c.call("tools.show_html_args", `["", [], 1, 2]`).Gives(t, `"got {\"anything\":2,\"count\":1,\"tags\":[],\"zipCode\":\"\"}"`)
		c.call("tools.show_html_args", `["0150"]`).Fails(t, "INVALID_INPUT invalid_input")
		c.call("tools.show_html_args", `[150, null, 1]`).Fails(t, "INVALID_INPUT invalid_input")
		c.call("tools.give_text", `[]`).Gives(t, `"a\nb"`)
		x.Call(fmt.Sprint(c.call("tools.give_text_2", `[]`).Result), nil).Gives(t, `"dict[id: 12345678901234567890]"`)
		c.call("tools.nothing", `[]`).Gives(t, `""`)
		const image = `{"type": "image", "data": "cG5n", "mime": "image/png"}`
		c.call("tools.image", `[]`).Gives(t, image)
		c.call("tools.mixture", `[]`).Gives(t, `{"content": [{"type": "text", "text": "a"}, `+image+`]}`)
		if err := c.call("tools.fail", `[]`).Fails(t, "UNAVAILABLE tool_error"); err.Provider != "m" || !strings.Contains(err.Message, "bad key") {
			t.Errorf("got %v from %s", err.Message, err.Provider)
		}
		c.call("resources.resource_read_me", `[]`).Gives(t, `"at docs://readme"`)
		c.call("resources.resource_row", `["../a b"]`).Gives(t, `"at db://..%2Fa%20b/rows"`)
		c.call("resources.resource_row", `["a", "2"]`).Gives(t, `"at db://a/rows?page=2"`)
		c.call("resources.read_resource", `["docs://other"]`).Fails(t, "NOT_FOUND not_found")
		c.call("prompts.greet", `["Ida"]`).Gives(t, `[{"role": "user", "content": "map[userName:Ida]"}]`)
		x.Check(t, c.e.Close())
		c.call("tools.nothing", `[]`).Fails(t, "DISPOSED extension_disposed")
	}
}

func TestFilters(t *testing.T) {
	url, _ := listen(t)
	c := open(t, overHTTP, url, `, "toolFilter": ["give.text", "wait"], "resourceFilter": ["row"], "promptFilter": ["other"]`)
	x.Call([]string{c.names("tools"), c.names("resources"), c.names("prompts")}, nil).Gives(t, `["give_text wait", "read_resource resource_row", ""]`)
}

func TestACallCanTimeOutOrBeCancelled(t *testing.T) {
	url, _ := listen(t)
	c := open(t, overHTTP, url, `, "timeout": 2000`)
	c.call("tools.wait", `[]`).Fails(t, "TIMEOUT tool_timeout")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	if err := c.callWithin(ctx, "tools.wait", `[]`).Err; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	c.call("tools.nothing", `[]`).Gives(t, `""`)
}

func TestALostSessionIsReplaced(t *testing.T) {
	url, restart := listen(t)
	c := open(t, overHTTP, url, "")
	restart()
	c.call("tools.nothing", `[]`).Gives(t, `""`)

	t.Setenv("PRIVATE", "no")
	c = openChild(t)
	c.call("tools.exit", `[]`).Fails(t, "UNAVAILABLE connection_lost")
	c.call("tools.environment", `[]`).Gives(t, `"yes,"`)
}

func TestAServerThatCannotBeReached(t *testing.T) {
	url, _ := listen(t)
	page := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprint(w, "<html>") }))
	defer page.Close()
	missing := httptest.NewServer(http.NotFoundHandler())
	defer missing.Close()
	self, err := os.Executable()
	x.Check(t, err)
	for transport, want := range map[string]string{
		`"type": "http", "url": "` + url + `/` + x.Secret + `"`:                        "wants authentication (HTTP 401)",
		`"type": "http", "url": "` + page.URL + `/` + x.Secret + `"`:                   "an MCP endpoint?",
		`"type": "http", "url": "` + missing.URL + `/` + x.Secret + `"`:                "HTTP 404",
		`"type": "http", "url": "http://127.0.0.1:` + x.FreePort(t) + `"`:              "refused",
		`"type": "stdio", "command": "no-such-` + x.Secret + `"`:                       "cannot be started",
		fmt.Sprintf(`"type": "stdio", "command": %q, "args": ["-test.list=^$"]`, self): "has exited",
	} {
		_, err := mcp.New(t.Context(), []byte(`{"transport": {`+transport+`}}`))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), x.Secret) || strings.Contains(err.Error(), "127.0.0.1") {
			t.Errorf("%s: got %v, want %s", transport, err, want)
		}
	}
}

func TestNamingAToolDoesNotRunIt(t *testing.T) {
	tools := core.Value(openChild(t).member("tools"))
	named, h := core.Run(t.Context(), new(core.Options), func(t core.Thread) (core.Value, *core.Halt) { return core.Field(t, tools, "exit") })
	if h != nil || !named.Is(core.KindClosure) {
		t.Errorf("got %v and %v", named, h)
	}
}
