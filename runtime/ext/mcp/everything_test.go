package mcp_test

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

func TestTheReferenceServer(t *testing.T) {
	program, port := x.Need(t, "mcp-server-everything", "npm's package @modelcontextprotocol/server-everything"), x.FreePort(t)
	start := func() (stop func()) {
		server := exec.Command("node", "--require", "./testdata/loopback.cjs", program, "streamableHttp")
		server.Env = append(os.Environ(), "PORT="+port)
		return x.StartServer(t, port, server)
	}
	stop := start()
	remote := open(t, `{"transport": {"type": "http", "url": "http://127.0.0.1:%s/mcp"}}`, port)
	for _, c := range []client{remote, open(t, `{"timeout": 120000, "transport": {"type": "stdio", "command": %q, "args": ["stdio"]}}`, program)} {
		has := func(outcome x.Outcome, want string) {
			t.Helper()
			if x.Check(t, outcome.Err); !strings.Contains(fmt.Sprint(outcome.Result), want) {
				t.Errorf("got %.300v, want %s in it", outcome.Result, want)
			}
		}
		c.call("tools.echo", `["hei, Åse"]`).Gives(t, `"Echo: hei, Åse"`)
		has(c.call("tools.get_sum", `[2, 3.5]`), "2 and 3.5 is 5.5")
		has(c.call("tools.get_structured_content", `["Chicago"]`), "humidity: ")
		has(c.call("tools.get_tiny_image", `[]`), `mime: "image/png"`)
		has(c.call("tools.get_annotated_message", `["success"]`), "success")
		has(c.call("tools.get_resource_links", `[1]`), `type: "resource_link"`)
		c.call("tools.get_structured_content", `["Atlantis"]`).Fails(t, "UNAVAILABLE tool_error")
		has(c.call("resources.resource_architecture_md", `[]`), "Architecture")
		has(c.call("resources.resource_dynamic_text_resource", `["7"]`), "Resource 7")
		has(c.call("resources.resource_dynamic_blob_resource", `["7"]`), "data: ")
		c.call("resources.read_resource", `["demo://nothing"]`).Fails(t, "NOT_FOUND not_found")
		has(c.call("prompts.args_prompt", `["Bergen"]`), "Bergen")
	}
	stop()
	remote.call("tools.echo", `["a"]`).Fails(t, "UNAVAILABLE connection_lost")
	start()
	remote.call("tools.echo", `["a"]`).Gives(t, `"Echo: a"`)
}
