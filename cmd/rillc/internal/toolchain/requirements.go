package toolchain

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

type moduleVersion = module.Version

func (m *Module) require(wanted moduleVersion) {
	if semver.Compare(wanted.Version, m.required[wanted.Path]) > 0 {
		m.required[wanted.Path] = wanted.Version
	}
}

// useFolder makes dir stand for every version of a module.
func (m *Module) useFolder(modulePath, dir string) {
	_, major, _ := module.SplitPathVersion(modulePath)
	m.require(moduleVersion{Path: modulePath, Version: module.ZeroPseudoVersion(module.PathMajorPrefix(major))})
	maps.DeleteFunc(m.replaced, func(old, _ moduleVersion) bool { return old.Path == modulePath })
	m.replaced[moduleVersion{Path: modulePath}] = moduleVersion{Path: dir}
}

// replace takes over the directives of a file in dir.
func (m *Module) replace(dir string, directives []*modfile.Replace) {
	for _, r := range directives {
		if m.local[r.Old.Path] != "" {
			continue
		}
		target := r.New
		if target.Version == "" {
			target.Path = within(dir, target.Path)
			m.options.Inputs.Note(filepath.Join(target.Path, "go.mod"))
		}
		m.replaced[r.Old] = target
	}
}

// goMod is in a fixed order, as it is part of what the go command's cache is keyed by.
func (m *Module) goMod() ([]byte, error) {
	file := &modfile.File{}
	errs := []error{file.AddModuleStmt(m.path()), file.AddGoStmt(m.goVersion)}
	for _, setting := range m.godebug {
		errs = append(errs, file.AddGodebug(setting.Key, setting.Value))
	}
	for _, modulePath := range slices.Sorted(maps.Keys(m.required)) {
		file.AddNewRequire(modulePath, m.required[modulePath], false)
	}
	for _, excluded := range m.excluded {
		errs = append(errs, file.AddExclude(excluded.Path, excluded.Version))
	}
	replaced := slices.Collect(maps.Keys(m.replaced))
	module.Sort(replaced)
	for _, old := range replaced {
		target := m.replaced[old]
		// The binary records its replacements, and where the cache is must not change it.
		if relative, err := filepath.Rel(m.Dir, target.Path); err == nil && target.Path == m.runtime {
			target.Path = filepath.ToSlash(relative)
		}
		errs = append(errs, file.AddReplace(old.Path, old.Version, target.Path, target.Version))
	}
	return modfile.Format(file.Syntax), errors.Join(errs...)
}

func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
