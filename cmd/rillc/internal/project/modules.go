package project

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

func (p *Project) readModules(modules field) {
	for _, alias := range modules.keys() {
		target, ok := modules.at(alias).fixedText()
		if !ok {
			continue
		}
		p.Modules[alias] = p.path(target)
		if _, err := os.Stat(p.Modules[alias]); err != nil {
			modules.at(alias).fail("there is no folder or file %s", p.Modules[alias])
		}
	}
}

// moduleFile gives the file behind use<module:a.b.c>, and its alias, which is the longest that fits.
func (p *Project) moduleFile(path []string) (file, alias string, err error) {
	for n := len(path); n > 0; n-- {
		alias = strings.Join(path[:n], ".")
		root, rest := p.Modules[alias], filepath.Join(path[n:]...)
		if root == "" {
			continue
		}
		info, err := os.Stat(root)
		switch folder := err == nil && info.IsDir(); {
		case folder && rest == "":
			return filepath.Join(root, "index.rill"), alias, nil
		case folder:
			return filepath.Join(root, rest+".rill"), alias, nil
		case rest == "":
			return root, alias, nil
		}
		return "", "", fmt.Errorf("%s: modules.%s is a file, so there is no module `%s` in it", p.File, alias, strings.Join(path, "."))
	}
	known := "it has none"
	if len(p.Modules) > 0 {
		known = "it has " + strings.Join(slices.Sorted(maps.Keys(p.Modules)), ", ")
	}
	return "", "", fmt.Errorf("%s: modules has no alias `%s`; %s", p.File, path[0], known)
}

// Resolver gives an ir.Config.Module that reads each file once.
func (p *Project) Resolver(read func(path string) ([]byte, error)) func([]string) (*parser.Script, []parser.Diagnostic, error) {
	parsed := map[string]*parser.Script{}
	return func(path []string) (*parser.Script, []parser.Diagnostic, error) {
		file, alias, err := p.moduleFile(path)
		if err != nil || parsed[file] != nil {
			return parsed[file], nil, err
		}
		data, err := read(file)
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("there is no file %s for module `%s`", file, strings.Join(path, "."))
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: modules.%s: %w", p.File, alias, err)
		}
		script, diagnostics := parser.Parse(file, data)
		parsed[file] = script
		return script, diagnostics, nil
	}
}
