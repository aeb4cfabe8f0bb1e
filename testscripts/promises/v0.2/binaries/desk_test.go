package binaries

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc"
	"github.com/rillc/rillc/testscripts/promises/v0.2/transcript"
)

// patience bounds every wait, so that a fault is a failure and no hang.
const patience = 3 * time.Minute

// desk is a working folder with one binary, and the transcript of what that has done.
type desk struct {
	transcript.Transcript
	t           *testing.T
	dir, binary string
	env         []string
}

func newDesk(t *testing.T, name string) *desk {
	t.Parallel()
	// With the source in this binary, go test sees that an edit has outdated its cached result.
	runtime.KeepAlive(rillc.Source)
	d := &desk{t: t, dir: t.TempDir()}
	d.build(name)
	return d
}

// build makes the desk's binary of the kept Go in a folder of testdata, with today's runtime.
func (d *desk) build(name string) {
	d.binary = filepath.Join(d.dir, name+".exe")
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", d.binary, "./testdata/"+name).CombinedOutput(); err != nil {
		d.t.Fatalf("%v\n%s", err, out)
	}
}

func (d *desk) command(args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(d.t.Context(), patience)
	d.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, d.binary, args...)
	outer := slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "RILL_") })
	cmd.Dir, cmd.Env = d.dir, append(outer, d.env...)
	return cmd
}

// run notes the status and stdout. Of stderr it notes only a failure, as the notices there may change.
func (d *desk) run(stdin string, args ...string) {
	var stdout, stderr strings.Builder
	cmd := d.command(args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		d.t.Fatal(err)
	} else if err == nil {
		stderr.Reset()
	}
	d.Printf("%q ends with %d\n%s%s", args, cmd.ProcessState.ExitCode(), &stdout, &stderr)
}

var loopback = regexp.MustCompile(`(127\.0\.0\.1:[1-9]\d*)\D`)

// serve starts the binary as a server, and gives its URL.
func (d *desk) serve() string {
	output, err := os.Create(filepath.Join(d.dir, "server.log"))
	if err != nil {
		d.t.Fatal(err)
	}
	defer func() { _ = output.Close() }()
	cmd := d.command()
	cmd.Env, cmd.Stdout, cmd.Stderr = append(cmd.Env, "RILL_SERVE=127.0.0.1:0"), output, output
	if err := cmd.Start(); err != nil {
		d.t.Fatal(err)
	}
	d.t.Cleanup(func() { _ = cmd.Wait() }) // The end of the test's context has killed it.
	var found [][]byte
	d.await("the server's address", func() bool {
		printed, _ := os.ReadFile(output.Name())
		found = loopback.FindSubmatch(printed)
		return found != nil
	})
	return "http://" + string(found[1])
}

func (d *desk) await(what string, happened func() bool) {
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			printed, _ := os.ReadFile(filepath.Join(d.dir, "server.log"))
			d.t.Fatalf("waited in vain for %s\n%s", what, printed)
		}
	}
}
