package mcp

import (
	"bufio"
	"io"
	"strings"
	"testing"
)

func TestStrayLinesAreSkipped(t *testing.T) {
	const message, indented = `{"jsonrpc":"2.0","id":1,"result":{}}`, "{\n  \"jsonrpc\": \"2.0\",\n  \"method\": \"ping\"\n}"
	strays := []string{"debug: working", "42", `{"level":"info","id":1}`, "[INFO] up", "[1]", "{\n  \"a\": 1\n}", "null"}
	const request = `{"jsonrpc":"2.0","id":1,"method":"tools/call"}`
	strays = append(strays, request, "got "+request, "sending: "+message, "[debug] "+message, "50%...")
	var log strings.Builder
	lines := bufio.NewScanner(strings.NewReader(message + "\r\n\n" + strings.Join(strays, "\n") + message + "\n" + indented + "\n"))
	got, err := io.ReadAll(&messageReader{lines: lines, strays: &log})
	if want := message + "\n" + message + "\n" + indented + "\n"; err != nil || string(got) != want {
		t.Errorf("got %s and %v", got, err)
	}
	if log.String() != strings.Join(strays, "\n")+"\n" {
		t.Errorf("the log is %s", &log)
	}
}
