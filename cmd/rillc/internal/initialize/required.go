package initialize

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

// installedVersion is the version that this rillc was downloaded as, or "". A build in a checkout
// has a version too, from git, but no checksum.
func installedVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Path != embedded.Module || info.Main.Sum == "" || info.Main.Replace != nil {
		return ""
	}
	return info.Main.Version
}

// requireVersion has the go command add a version of rillc, in place of any copy. If that fails,
// go.mod is put back.
func requireVersion(ctx context.Context, root, version string, runtimeOnly bool) error {
	goPath, err := toolchain.FindGo()
	if err != nil {
		return err
	}
	name := filepath.Join(root, "go.mod")
	before, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := readGoMod(name)
	if err != nil {
		return err
	}
	hadCopy := slices.ContainsFunc(file.Replace, replacesRillc)
	err = errors.Join(file.DropReplace(embedded.Module, ""), file.DropRequire(embedded.Module), file.DropTool(launcherTool), file.DropTool(compilerTool))
	if err != nil {
		return err
	}
	file.Cleanup()
	if err := os.WriteFile(name, modfile.Format(file.Syntax), 0o666); err != nil {
		return err
	}
	get := exec.CommandContext(ctx, goPath, "get", "-tool", compilerTool+"@"+version)
	if runtimeOnly {
		get = exec.CommandContext(ctx, goPath, "get", embedded.Module+"/runtime/rt/...@"+version)
	}
	get.Dir, get.Env = root, append(os.Environ(), "GOWORK=off", "PWD="+root)
	if out, err := get.CombinedOutput(); err != nil {
		return errors.Join(fmt.Errorf("cannot require rillc %s: %w\n%s", version, err, bytes.TrimSpace(out)), os.WriteFile(name, before, 0o666))
	}
	if dir := filepath.Join(root, filepath.FromSlash(folder)); hadCopy && isCopy(dir) {
		return os.RemoveAll(dir)
	}
	return nil
}
