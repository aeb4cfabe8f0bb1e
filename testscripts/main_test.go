package testscripts

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rillc/rillc"
)

// shared is what all tests have in common: one rillc, one cache of its own, and Go's caches.
var shared struct {
	rillc string
	env   []string
}

func TestMain(m *testing.M) {
	// With the source in this binary, go test sees that an edit has outdated its cached result.
	runtime.KeepAlive(rillc.Source)
	dir, err := os.MkdirTemp("", "rillc-test-")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := prepare(dir); err != nil {
		_ = os.RemoveAll(dir)
		log.Fatal(err)
	}
	m.Run()
}

func prepare(dir string) error {
	bin := filepath.Join(dir, "bin")
	// The scripts run with GOPROXY=off, so the extensions' modules are fetched first.
	for _, args := range [][]string{{"mod", "download"}, {"build", "-ldflags=-s -w", "-o", bin + "/", "../cmd/rillc"}} {
		if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			return fmt.Errorf("go %s: %w\n%s", args[0], err, out)
		}
	}
	shared.rillc = filepath.Join(bin, "rillc")

	out, err := exec.Command("go", "env", "GOROOT", "GOCACHE", "GOMODCACHE").Output()
	if err != nil {
		return err
	}
	goEnv := strings.Split(string(out), "\n")
	repo, err := filepath.Abs("..")
	if err != nil {
		return err
	}
	shared.env = []string{
		"RILLC_VERIFY=1",
		"PATH=" + strings.Join([]string{bin, filepath.Join(goEnv[0], "bin"), os.Getenv("PATH")}, string(filepath.ListSeparator)),
		"GOCACHE=" + goEnv[1], "GOMODCACHE=" + goEnv[2], "GOPROXY=off", "GOTOOLCHAIN=local",
		"HOME=" + filepath.Join(dir, "home"), "RILLC_CACHE=" + filepath.Join(dir, "cache"),
		"RILLC=" + shared.rillc, "REPO=" + repo,
	}
	// Otherwise the go command leaves a process behind that writes to the home folder.
	quiet := exec.Command("go", "telemetry", "off")
	quiet.Env = shared.env
	return quiet.Run()
}

// TestScripts runs every TOPIC/NAME.txtar.
func TestScripts(t *testing.T) {
	topics, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, topic := range topics {
		if archives, _ := filepath.Glob(filepath.Join(topic.Name(), "*.txtar")); len(archives) == 0 {
			continue
		}
		t.Run(topic.Name(), func(t *testing.T) {
			t.Parallel()
			testscript.Run(t, testscript.Params{
				Dir: topic.Name(), Cmds: commands, UpdateScripts: os.Getenv("RILLC_TEST_UPDATE") != "",
				Condition: condition,
				Setup: func(env *testscript.Env) error {
					env.Vars = append(env.Vars, shared.env...)
					return nil
				},
			})
		})
	}
}

// condition adds [mayskip], which holds unless RILLC_TEST_NO_SKIP is 1.
func condition(name string) (bool, error) {
	if name != "mayskip" {
		return false, fmt.Errorf("there is no condition %s", name)
	}
	return os.Getenv("RILLC_TEST_NO_SKIP") != "1", nil
}
