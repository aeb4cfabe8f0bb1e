package initialize

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// workspace is a go.work that uses the module.
type workspace struct {
	name string
	file *modfile.WorkFile
}

// findWorkspace gives nil if there is none. It looks even with GOWORK=off, since the rest of the
// team builds with the file.
func findWorkspace(root string) (*workspace, error) {
	name := os.Getenv("GOWORK")
	for dir := root; !filepath.IsAbs(name); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.work")); err == nil {
			name = filepath.Join(dir, "go.work")
		} else if dir == filepath.Dir(dir) {
			return nil, nil
		}
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	w := &workspace{name: name}
	if w.file, err = modfile.ParseWork(name, data, nil); err != nil || !slices.Contains(w.members(), root) {
		return nil, err
	}
	return w, nil
}

func (w *workspace) dir() string { return filepath.Dir(w.name) }

func (w *workspace) members() []string {
	var roots []string
	for _, use := range w.file.Use {
		if filepath.IsAbs(use.Path) {
			roots = append(roots, filepath.Clean(use.Path))
		} else {
			roots = append(roots, filepath.Join(w.dir(), use.Path))
		}
	}
	return roots
}

// follow keeps the workspace building now that the module at root has rillc. Its go directive must
// be as new as any member's, and it must choose between the copies of several members.
func (w *workspace) follow(root string, copied bool) (changed bool, err error) {
	module, err := readGoMod(filepath.Join(root, "go.mod"))
	if err != nil {
		return false, err
	}
	before := modfile.Format(w.file.Syntax)
	var errs []error
	if module.Go != nil && older(w.file.Go, module.Go.Version) {
		errs = append(errs, w.file.AddGoStmt(module.Go.Version))
		if superseded(w.file.Toolchain, module.Go.Version) {
			w.file.DropToolchainStmt()
		}
	}
	own, err := filepath.Rel(w.dir(), filepath.Join(root, folder))
	if err != nil {
		return false, err
	}
	own = filepath.ToSlash(own)
	if !modfile.IsDirectoryPath(own) {
		own = "./" + own
	}
	chosen := slices.IndexFunc(w.file.Replace, replacesRillc)
	switch {
	case chosen >= 0 && !isCopy(filepath.Join(w.dir(), w.file.Replace[chosen].New.Path)) && w.file.Replace[chosen].New.Path != own:
		// The user has chosen some other rillc for the whole workspace.
	case copied && (chosen >= 0 || w.othersReplace(root)):
		errs = append(errs, w.file.AddReplace(embedded.Module, "", own, ""))
	case chosen >= 0 && w.file.Replace[chosen].New.Path == own:
		errs = append(errs, w.file.DropReplace(embedded.Module, ""))
	}
	w.file.Cleanup()
	after := modfile.Format(w.file.Syntax)
	if err := errors.Join(errs...); err != nil || slices.Equal(before, after) {
		return false, err
	}
	return true, os.WriteFile(w.name, after, 0o666)
}

func replacesRillc(r *modfile.Replace) bool { return r.Old.Path == embedded.Module }

func (w *workspace) othersReplace(root string) bool {
	return slices.ContainsFunc(w.members(), func(member string) bool {
		data, _ := os.ReadFile(filepath.Join(member, "go.mod"))
		file, err := modfile.Parse("go.mod", data, nil)
		return member != root && err == nil && slices.ContainsFunc(file.Replace, replacesRillc)
	})
}
