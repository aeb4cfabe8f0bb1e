// Package toolchain turns generated Go into a binary with the go command.
//
// Every build has a main module of its own, in the cache. It requires the runtime, and the
// modules that hold the hosts, by replace directives, and takes over their requirements. So the
// user's module, workspace and vendor folder are read but never written, and nothing in the
// folder or environment that rillc is called from changes how the go command behaves.
package toolchain

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"
)

// FindGo gives the path of the go command.
func FindGo() (string, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return "", errors.New("building needs the Go toolchain, and there is no go command in PATH; install it from https://go.dev/dl")
	}
	return path, nil
}

// Env is the environment of the go command.
func (m *Module) Env() []string {
	env := append(os.Environ(), "GO111MODULE=on", "GOWORK=off", "GOFLAGS="+keptFlags(os.Getenv("GOFLAGS")), "PWD="+m.Dir)
	env = append(env, "GOTMPDIR="+m.Dir) // so that Close removes what an interrupted go command leaves
	// Only a host of the user's can need cgo, and it costs the binary its being static.
	if len(m.local) == 0 || os.Getenv("CGO_ENABLED") != "1" {
		env = append(env, "CGO_ENABLED=0")
	}
	return append(env, m.options.Env...)
}

// keptFlags drops the flags that are about some other build. The result is never empty, which
// would let `go env -w GOFLAGS` in.
func keptFlags(goflags string) string {
	kept := []string{"-buildvcs=false"}
	for flag := range strings.FieldsSeq(goflags) {
		switch name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "="); name {
		case "tags", "p", "modcacherw":
			kept = append(kept, flag)
		}
	}
	return strings.Join(kept, " ")
}

// BuildFlags are the flags of every go command, so that all share their compiled packages.
func (m *Module) BuildFlags() []string {
	flags := []string{"-trimpath"}
	if len(m.local) > 0 {
		flags = append(flags, "-mod=mod") // the merged requirements may need settling
	}
	if m.overlay != "" {
		flags = append(flags, "-overlay="+m.overlay)
	}
	return flags
}

// goCommand gives the command's output. Its error holds what the command complained of.
func (m *Module) goCommand(ctx context.Context, verb string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, m.goPath, append(append([]string{verb}, m.BuildFlags()...), args...)...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr, cmd.WaitDelay = m.Dir, m.Env(), &stderr, time.Second
	out, err := cmd.Output()
	switch {
	case err == nil:
		return out, nil
	case stderr.Len() == 0:
		return nil, m.Diagnose(ctx, fmt.Errorf("go %s: %w", verb, err))
	}
	return nil, m.Diagnose(ctx, fmt.Errorf("go %s failed:\n%s", verb, bytes.TrimSpace(stderr.Bytes())))
}

// Diagnose puts the cause of a go command's failure in the user's terms, where it can. The
// toolchain's version is asked for only here, to spare a working one the time.
func (m *Module) Diagnose(ctx context.Context, failure error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	cmd := exec.CommandContext(ctx, m.goPath, "version")
	cmd.Env = append(os.Environ(), "GOTOOLCHAIN=local", "GOFLAGS=-buildvcs=false")
	out, _ := cmd.Output()
	have, need := string(regexp.MustCompile(`go1[0-9.]*(rc[0-9]+)?`).Find(out)), "go"+m.goVersion
	text := failure.Error()
	switch {
	case version.IsValid(have) && version.Compare(have, need) < 0 && !strings.Contains(text, "\n# "):
		return fmt.Errorf("%s is %s, and this build needs %s or later; install it from https://go.dev/dl", m.goPath, have, need)
	case strings.Contains(text, "GOPROXY=off"), strings.Contains(text, "dial tcp"):
		return fmt.Errorf("a Go module that this build needs has to be downloaded, once, and could not be: %w", failure)
	case regexp.MustCompile(`(?m)^(\./` + filePrefix + `\S*\.go|.*\.rill):[0-9]+`).MatchString(text):
		return fmt.Errorf("internal error: the generated Go does not compile. This is a bug in rillc, not in your script; "+
			"please report it with the script and what follows. --no-opt may avoid it.\n%w", failure)
	}
	return failure
}
