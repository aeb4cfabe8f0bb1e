package serving

import (
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"
)

func TestOpenAISDK(t *testing.T) {
	t.Parallel()
	s := serve(t, shipping(t))
	chat := openai.NewChatCompletionService(option.WithBaseURL(s.url+"/v1/"), option.WithAPIKey(token), option.WithMaxRetries(0))
	ask := func(text string) openai.ChatCompletionNewParams {
		return openai.ChatCompletionNewParams{Model: "ask", Messages: []openai.ChatCompletionMessageParamUnion{openai.UserMessage(text)}}
	}
	const want = "europe: 1200 cents\nhome: 500 cents\nworld: 2600 cents\n"
	check := func(answer *openai.ChatCompletion, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		if choice := answer.Choices[0]; choice.Message.Content != want || choice.Message.Role != "assistant" || choice.FinishReason != "stop" {
			t.Errorf("got %+v", choice)
		}
	}
	check(chat.New(t.Context(), ask("It is 2 kg")))

	var whole openai.ChatCompletionAccumulator
	stream, chunks := chat.NewStreaming(t.Context(), ask("It is 2 kg")), 0
	for stream.Next() && whole.AddChunk(stream.Current()) {
		chunks++
	}
	if check(&whole.ChatCompletion, stream.Err()); chunks != 4 {
		t.Errorf("got %d chunks, not one for each zone and a last", chunks)
	}

	_, err := chat.New(t.Context(), ask("It is heavy"))
	if refused, ok := errors.AsType[*openai.Error](err); !ok || refused.StatusCode != http.StatusBadRequest || !strings.Contains(refused.Message, "how many kg") {
		t.Errorf("got %v", err)
	}
}

// node runs a program of testdata/clients, among the packages that its package.json names.
func node(t *testing.T, stdin, program string, args ...string) {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", "clients", program))
	dir := t.TempDir()
	if err == nil {
		err = errors.Join(os.WriteFile(filepath.Join(dir, program), source, 0o666),
			os.Symlink(os.Getenv("RILLC_TEST_NODE_MODULES"), filepath.Join(dir, "node_modules")))
	}
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "node", append([]string{filepath.Join(dir, program)}, args...)...)
	cmd.Stdin = strings.NewReader(stdin)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%s %s: %v\n%s", program, args, err, out)
	}
}

func needNode(t *testing.T) {
	t.Parallel()
	const reason = "RILLC_TEST_NODE_MODULES does not name the node_modules of testdata/clients/package.json"
	switch {
	case os.Getenv("RILLC_TEST_NODE_MODULES") != "":
	case os.Getenv("RILLC_TEST_NO_SKIP") == "1":
		t.Fatal(reason)
	default:
		t.Skip(reason)
	}
}

func TestNodeMCPSDK(t *testing.T) {
	needNode(t)
	node(t, "", "mcp.mjs", shipping(t))
	node(t, "", "mcp.mjs", serve(t, shipping(t)).url+"/mcp", token)
}

func TestNodeOpenAIClient(t *testing.T) {
	needNode(t)
	node(t, "", "openai.mjs", serve(t, desk(t)).url+"/v1", token)
}

// The scenarios are those for what the server offers, which is tools that give text and report progress.
func TestMCPConformance(t *testing.T) {
	needNode(t)
	s := startOpen(t, command([]string{desk(t)}, "RILL_SERVE=127.0.0.1:0")) // The suite can send no token.
	for scenario := range strings.FieldsSeq(`server-initialize ping tools-list tools-call-simple-text tools-call-error
		tools-call-with-progress dns-rebinding-protection`) {
		program := filepath.Join(os.Getenv("RILLC_TEST_NODE_MODULES"), ".bin", "conformance")
		cmd := exec.CommandContext(t.Context(), program, "server", "--url", s.url+"/mcp", "--scenario", scenario)
		cmd.Dir = t.TempDir()
		if out, err := cmd.CombinedOutput(); err != nil || !regexp.MustCompile(`Passed: [1-9]\d*/\d+, 0 failed`).Match(out) {
			t.Errorf("%s: %v\n%s", scenario, err, out)
		}
	}
}

func TestOpenAPIIsValid(t *testing.T) {
	needNode(t)
	for _, binary := range []string{shipping(t), probe(t), desk(t)} {
		node(t, strings.TrimPrefix(send(serve(t, binary).request("/openapi.json", "")), "200 "), "openapi.mjs")
	}
}

func TestOpenAPIHasTheTypes(t *testing.T) {
	t.Parallel()
	serve(t, shipping(t)).expect("/openapi.json", "", `200 …"/agents/quote/run":…"params":{"properties":{`+
		`"zone":{"description":"Where it goes","enum":["home","europe","world"],"type":"string"},`+
		`"parcels":{"items":{"properties":{"kg":{"type":"number"},"fragile":{"default":false,"type":"boolean"}},"required":["kg"],"type":"object"},"type":"array"}},`+
		`"required":["zone","parcels"]…"result":{"properties":{"cents":{"type":"number"},"days":{"type":"number"}}…"security":[{"token":[]}]…`)
}
