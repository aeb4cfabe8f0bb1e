package durable

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rillc/rillc"
)

var (
	seed    = flag.Uint64("seed", 1, "the seed of the first random script")
	scripts = flag.Int("scripts", 16, "the number of random scripts")
)

// patience bounds every wait, so that a fault is a failure and no hang.
const patience = 3 * time.Minute

// root has rillc, its cache, and the binaries that the tests share.
var root string

func TestMain(m *testing.M) {
	// With the source in this binary, go test sees that an edit has outdated its cached result.
	runtime.KeepAlive(rillc.Source)
	flag.Parse()
	var err error
	if root, err = os.MkdirTemp("", "rillc-durable-"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(root) }()
	m.Run()
}

func environment(more ...string) []string {
	env := slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "RILL_") })
	return slices.Concat(env, []string{"RILLC_CACHE=" + filepath.Join(root, "cache")}, more)
}

func mustRun(dir, program string, args ...string) {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = dir, environment()
	if out, err := cmd.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%s %s: %v\n%s", program, args[0], err, out))
	}
}

var compiler = sync.OnceValue(func() string {
	mustRun(".", "go", "build", "-ldflags=-s -w", "-o", root+"/", "../../cmd/rillc")
	if err := os.CopyFS(filepath.Join(root, "source"), os.DirFS("testdata")); err != nil {
		panic(err)
	}
	return filepath.Join(root, "rillc")
})

// build gives a binary that is made when it is first needed, in a copy of testdata.
func build(name string, args func() []string) func() string {
	return sync.OnceValue(func() string {
		binary := filepath.Join(root, name)
		mustRun(filepath.Join(root, "source"), compiler(), slices.Concat([]string{"build", "-o", binary}, args())...)
		return binary
	})
}

// allScripts has those of testdata/scripts.
var allScripts = sync.OnceValue(func() []string {
	dir := filepath.Join(root, "source", "scripts")
	args := []string{"--host", "h=./h"}
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		args = append(args, "scripts/"+file.Name())
	}
	return args
})

var (
	durable     = build("durable", func() []string { return append([]string{"--durable"}, allScripts()...) })
	unoptimised = build("unoptimised", func() []string { return append([]string{"--journal", "--no-opt"}, allScripts()...) })
	agent       = build("agent", func() []string { return []string{"--durable", "--serve", "agent"} })
)

// desk is a working folder, with the variables of the commands that are run in it.
type desk struct {
	testing.TB
	dir string
	env []string
}

func newDesk(t testing.TB, env ...string) desk {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: these tests send signals")
	}
	if test, ok := t.(*testing.T); ok {
		test.Parallel()
	}
	return desk{t, t.TempDir(), env}
}

func (d desk) with(env ...string) desk { return desk{d.TB, d.dir, slices.Concat(d.env, env)} }

// buffer may be read while a process writes to it.
type buffer struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (b *buffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.Write(data)
}

func (b *buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.String()
}

type process struct {
	testing.TB
	cmd            *exec.Cmd
	stdout, stderr buffer
	ended          chan struct{}
}

func (d desk) start(program string, args ...string) *process { return d.feed("", program, args...) }

func (d desk) feed(stdin, program string, args ...string) *process {
	d.Helper()
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(stdin)
	return d.launch(cmd)
}

func (d desk) launch(cmd *exec.Cmd) *process {
	d.Helper()
	p := &process{TB: d.TB, cmd: cmd, ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = d.dir, environment(d.env...), &p.stdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		d.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait() // The status tells.
		close(p.ended)
	}()
	d.Cleanup(p.kill)
	return p
}

func (p *process) signal(signal os.Signal) { _ = p.cmd.Process.Signal(signal) }

func (p *process) kill() {
	p.signal(os.Kill)
	<-p.ended
}

// wait gives the exit status, which is -1 after a signal.
func (p *process) wait() int {
	p.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.Fatalf("%s did not end", p)
	}
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) String() string {
	return fmt.Sprintf("%q\nstdout: %s\nstderr: %s", p.cmd.Args, p.stdout.String(), p.stderr.String())
}

// notices are what every named run says of itself.
var notices = regexp.MustCompile(`(?m)^.*: run ".*" (begins|resumes after .*|had finished; .*)\n`)

// ends checks the exit status, that stdout is all of one pattern, and that stderr holds another, with or without its notices.
func (p *process) ends(status int, stdout, stderr string) (printed string) {
	p.Helper()
	got := p.wait()
	printed = strings.TrimSuffix(p.stdout.String(), "\n")
	wanted, said := regexp.MustCompile(stderr), p.stderr.String()
	saidIt := wanted.MatchString(said) || wanted.MatchString(notices.ReplaceAllString(said, ""))
	if got != status || !regexp.MustCompile(`^(?s:`+stdout+`)$`).MatchString(printed) || !saidIt {
		p.Fatalf("want status %d, stdout %s and stderr %s\ngot %d from %s", status, stdout, stderr, got, p)
	}
	return printed
}

// runs is a `rillc runs` that has to work.
func (d desk) runs(args ...string) string {
	d.Helper()
	return d.start(compiler(), append([]string{"runs"}, args...)...).ends(0, ".*", "")
}

func (d desk) await(what string, happened func() bool) {
	d.Helper()
	pause := time.Millisecond
	for deadline := time.Now().Add(patience); !happened(); pause = min(2*pause, 100*time.Millisecond) {
		if time.Sleep(pause); time.Now().After(deadline) {
			d.Fatalf("waited in vain for %s", what)
		}
	}
}

func (d desk) read(name string) string {
	data, _ := os.ReadFile(filepath.Join(d.dir, name)) // A file that is not there yet is empty.
	return string(data)
}

func (d desk) write(name, text string) {
	d.Helper()
	path := filepath.Join(d.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		d.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		d.Fatal(err)
	}
}

// made counts the host's calls whose note ends so.
func (d desk) made(call string) int { return strings.Count(d.read("calls"), " "+call+"\n") }

func (d desk) awaitCall(call string) {
	d.Helper()
	d.await(call, func() bool { return d.made(call) > 0 })
}

func (d desk) wantCalls(call string, want int) {
	d.Helper()
	if got := d.made(call); got != want {
		d.Errorf("%s was called %d times, not %d", call, got, want)
	}
}
