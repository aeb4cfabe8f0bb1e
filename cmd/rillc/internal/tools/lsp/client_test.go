package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
	"golang.org/x/tools/txtar"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
)

// cursor marks a position in a test's text.
const cursor = "‸"

// The tests have their own few types and their own count of columns, so that they share no mistake with the server.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	location struct {
		URI   string
		Range span
	}
	edit struct {
		Range   span
		NewText string
	}
	diagnostic struct {
		Range         span
		Severity      int
		Code, Message string
	}
	published struct {
		URI         string
		Version     int
		Diagnostics []diagnostic
	}
)

// client is an editor that talks to a server in this process.
type client struct {
	testing.TB
	connection net.Conn
	stream     jsonrpc2.Stream
	incoming   chan jsonrpc2.Message
	ended      chan error
	dir        string
	lastID     int64
	texts      map[string]string
	versions   map[string]int
	latest     map[string]published
}

func connect(t testing.TB) *client {
	t.Setenv("RILLC_CACHE", t.TempDir())
	ours, theirs := net.Pipe()
	c := &client{
		TB: t, connection: ours, stream: jsonrpc2.NewStream(ours), incoming: make(chan jsonrpc2.Message, 1000), ended: make(chan error, 1),
		dir: filepath.Join(t.TempDir(), "a [b] é"), texts: map[string]string{}, versions: map[string]int{}, latest: map[string]published{},
	}
	go func() {
		c.ended <- serve(context.Background(), theirs, driver.Options{})
		close(c.ended)
		_ = theirs.Close()
	}()
	go func() {
		defer close(c.incoming)
		for {
			m, _, err := c.stream.Read(context.Background())
			if err != nil {
				return
			}
			if n, ok := m.(*jsonrpc2.Notification); ok {
				m = jsonrpc2.NewNotification(strings.Clone(n.Method()), slices.Clone(n.Params()))
			}
			c.incoming <- m
		}
	}()
	t.Cleanup(func() {
		_ = ours.Close()
		if err := <-c.ended; err != nil {
			t.Error(err)
		}
	})
	return c
}

func start(t testing.TB) *client {
	c := connect(t)
	c.ask("initialize", object{"capabilities": object{}}, nil)
	c.tell("initialized", object{})
	return c
}

// startInShop has the files of testdata/shop.txtar on disk.
func startInShop(t testing.TB) *client {
	c := start(t)
	archive, err := txtar.ParseFile("testdata/shop.txtar")
	c.must(err)
	files, err := txtar.FS(archive)
	c.must(err)
	c.must(os.CopyFS(c.dir, files))
	return c
}

func (c *client) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

func (c *client) tell(method string, params any) {
	data, _ := json.Marshal(params)
	_, err := c.stream.Write(context.Background(), jsonrpc2.NewNotification(method, data))
	c.must(err)
}

func (c *client) try(method string, params, result any) error {
	data, _ := json.Marshal(params)
	c.lastID++
	_, err := c.stream.Write(context.Background(), jsonrpc2.NewCall(jsonrpc2.NewNumberID(c.lastID), method, data))
	c.must(err)
	for {
		if response, ok := c.next().(*jsonrpc2.Response); ok {
			if response.Err() != nil || result == nil {
				return response.Err()
			}
			return json.Unmarshal(response.Result(), result)
		}
	}
}

func (c *client) ask(method string, params, result any) {
	c.Helper()
	if err := c.try(method, params, result); err != nil {
		c.Fatalf("%s %v: %v", method, params, err)
	}
}

func (c *client) next() jsonrpc2.Message {
	m, ok := <-c.incoming
	if !ok {
		c.Fatal("the server has ended")
	}
	if n, ok := m.(*jsonrpc2.Notification); ok {
		if n.Method() != "textDocument/publishDiagnostics" {
			c.Fatalf("%s: %s", n.Method(), n.Params())
		}
		var p published
		c.must(json.Unmarshal(n.Params(), &p))
		c.latest[p.URI] = p
	}
	return m
}

// uri escapes less than the server would, as some editors do.
func (c *client) uri(name string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(c.dir, name)
	}
	return "file://" + strings.ReplaceAll(filepath.ToSlash(name), " ", "%20")
}

func (c *client) nameOf(address string) string {
	name, err := filepath.Rel(c.dir, uri.MustParse(address).FsPath())
	c.must(err)
	return filepath.ToSlash(name)
}

func (c *client) document(name string) object {
	return object{"textDocument": object{"uri": c.uri(name)}}
}

func (c *client) text(name string) string {
	if text, open := c.texts[name]; open {
		return text
	}
	data, err := os.ReadFile(filepath.Join(c.dir, name))
	c.must(err)
	return string(data)
}

// set opens or changes a document, and gives the parameters of a request at its cursor.
func (c *client) set(name, text string) object {
	head, tail, _ := strings.Cut(text, cursor)
	old, open := c.texts[name]
	c.texts[name] = head + tail
	c.versions[name]++
	if open {
		c.tell("textDocument/didChange", object{
			"textDocument":   object{"uri": c.uri(name), "version": c.versions[name]},
			"contentChanges": []object{{"range": span{End: endOf(old)}, "text": head + tail}},
		})
	} else {
		c.tell("textDocument/didOpen", object{
			"textDocument": object{"uri": c.uri(name), "languageId": "rill", "version": c.versions[name], "text": head + tail},
		})
	}
	params := c.document(name)
	params["position"] = endOf(head)
	return params
}

// at gives the parameters of a request at the first place in a file that has this text.
func (c *client) at(name, around string) object {
	c.Helper()
	before, after, _ := strings.Cut(around, cursor)
	head, _, found := strings.Cut(c.text(name), before+after)
	if !found {
		c.Fatalf("%s has no %q", name, before+after)
	}
	params := c.document(name)
	params["position"] = endOf(head + before)
	return params
}

// diagnostics waits for those of a document's latest version.
func (c *client) diagnostics(name string) []diagnostic {
	for c.latest[c.uri(name)].Version != c.versions[name] {
		c.next()
	}
	return c.latest[c.uri(name)].Diagnostics
}

func endOf(text string) position {
	return position{strings.Count(text, "\n"), len(utf16.Encode([]rune(text[strings.LastIndexByte(text, '\n')+1:])))}
}

func offsetOf(text string, p position) int {
	lines := strings.SplitAfter(text, "\n")
	return len(strings.Join(lines[:p.Line], "")) + len(string(utf16.Decode(utf16.Encode([]rune(lines[p.Line]))[:p.Character])))
}

func (s span) in(text string) string { return text[offsetOf(text, s.Start):offsetOf(text, s.End)] }

func applied(text string, edits []edit) string {
	for _, e := range slices.Backward(edits) {
		text = text[:offsetOf(text, e.Range.Start)] + e.NewText + text[offsetOf(text, e.Range.End):]
	}
	return text
}

// show writes locations as FILE:LINE:TEXT.
func (c *client) show(locations []location) string {
	var all []string
	for _, l := range locations {
		name := c.nameOf(l.URI)
		all = append(all, fmt.Sprintf("%s:%d:%s", filepath.Base(name), l.Range.Start.Line+1, l.Range.in(c.text(name))))
	}
	return strings.Join(all, " ")
}
