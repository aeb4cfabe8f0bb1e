package serving

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func expectRun(t *testing.T, argv []string, status int, want string, env ...string) {
	t.Helper()
	cmd := command(argv, env...)
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != status || !fits(string(out), want) {
		t.Errorf("%q %q: %s\n got: %s\nwant: %s", argv, env, cmd.ProcessState, out, want)
	}
}

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path+".new", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+".new", path); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStarting(t *testing.T) {
	t.Parallel()
	app := []string{probe(t)}
	expectRun(t, app, 0, "…the script's own result\n…")
	expectRun(t, app, 2, `…RILL_SERVE is "8080", but…RILL_MAX_CALLS is "0", but…`, "RILL_SERVE=8080", "RILL_MAX_CALLS=0")
	expectRun(t, append(app, "x"), 2, "…arguments come in requests\n", "RILL_SERVE=mcp")
	taken := strings.TrimPrefix(serve(t, probe(t)).url, "http://")
	expectRun(t, app, 1, "…probe closed…cannot serve: …", "RILL_SERVE="+taken)
}

func TestBuilding(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	app, script := filepath.Join(dir, "app.exe"), write(t, dir, "a.rill", "|x: number| { $x } => $f\n$f(1)")
	expectRun(t, []string{rillc(t), "build", "--serve", "-o", app, script}, 1, "…a.rill has nothing to serve…")
	expectRun(t, []string{rillc(t), "build", "--serve", "-o", app, script, write(t, dir, "b.rill", "1")}, 1, "…one script…")

	expectRun(t, []string{rillc(t), "build", "-o", app, script}, 0, "")
	expectRun(t, []string{app}, 2, "…build it with `rillc build --serve`…", "RILL_SERVE=mcp")
	plain, _ := os.ReadFile(app)
	served, _ := os.ReadFile(shipping(t))
	for _, name := range []string{"net/http.(*", "modelcontextprotocol", "runtime/app/serve", "(*Service).Open"} {
		if bytes.Contains(plain, []byte(name)) || !bytes.Contains(served, []byte(name)) {
			t.Errorf("%s must be in a binary only with --serve", name)
		}
	}
}

func TestServeCommand(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "rill-config.json", `{"name": "greeter", "main": "main.rill:greet"}`)
	write(t, dir, "main.rill", `|| { "hi {$.name}" } => $greet`)
	s := start(t, command([]string{rillc(t), "serve", dir, "127.0.0.1:0"}))
	for _, path := range []string{"/run", "/agents/greeter/run", "/agents/greet/run"} {
		s.expect(path, hello, completed(`"hi Ida"`))
	}

	write(t, dir, "main.rill", `|name: string| { "bye {$name}" => $greet`)
	s.awaitOutput("the build failed")
	s.expect("/run", hello, completed(`"hi Ida"`))

	write(t, dir, "main.rill", `|name: closure| { $name() } => $greet`)
	s.awaitOutput("$greet cannot be served, as no request could give its parameter name")
	s.awaitOutput("waiting for a change")

	write(t, dir, "main.rill", `|name: string| { "bye {$name}" } => $greet`)
	s.await("the new answer", func() bool { return send(s.request("/run", hello)) == completed(`"bye Ida"`) })
	s.terminate()
	s.expectExit(0)
	if got := send(s.request("/health", "")); got == "200 OK" {
		t.Error("the server outlived rillc")
	}
}
