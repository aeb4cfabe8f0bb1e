package driver

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/ir/host"
)

// GenerateLine is a go:generate line that has `rillc gen` compile a script. The zero one is none.
type GenerateLine struct {
	Script string
	// Dir is the folder of the Go file, which the folders of Hosts and Types start at.
	Dir          string
	Hosts, Types []host.Spec
}

// FindGenerateLine looks in the Go files beside a script, and in those of the folder above.
func FindGenerateLine(script string) (line GenerateLine, found bool) {
	for _, dir := range []string{filepath.Dir(script), filepath.Join(filepath.Dir(script), "..")} {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !entry.Type().IsRegular() || filepath.Ext(entry.Name()) != ".go" {
				continue
			}
			data, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			for text := range strings.Lines(string(data)) {
				if !strings.HasPrefix(text, "//go:generate ") && !strings.HasPrefix(text, "//go:generate\t") {
					continue
				}
				if line, ok := readGenerateLine(dir, generateWords(text), script); ok {
					return line, true
				}
			}
		}
	}
	return GenerateLine{}, false
}

// generateWords splits a line as go generate does: at blanks, but for those in a quoted string.
func generateWords(line string) (words []string) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		word := strings.Fields(line)[0]
		written := word
		if quoted, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
			written = quoted
			word, _ = strconv.Unquote(quoted)
		}
		words, line = append(words, word), line[len(written):]
	}
	return words
}

func readGenerateLine(dir string, words []string, script string) (line GenerateLine, named bool) {
	gen := slices.Index(words, "gen")
	if gen < 1 || !strings.Contains(words[gen-1], "rillc") {
		return line, false
	}
	// The paths of `go run -C folder` start at that folder.
	base := "."
	if at := slices.Index(words[:gen-1], "-C"); at >= 0 {
		base = words[at+1]
	}
	wanted, _ := filepath.Abs(script)
	// withFlag adds the spec that the i-th word gives to a flag, if it gives one.
	withFlag := func(specs []host.Spec, i int, flag string, parse func(dir, text string) (host.Spec, error)) []host.Spec {
		value, attached := strings.CutPrefix(words[i], flag+"=")
		spec, err := parse(filepath.Join(dir, base), value)
		if err != nil || !attached && words[i-1] != flag {
			return specs
		}
		if base != "." && strings.HasPrefix(spec.Package, ".") {
			spec.Package = base + "/" + spec.Package
		}
		return append(specs, spec)
	}
	line = GenerateLine{Script: script, Dir: dir}
	for i := gen + 1; i < len(words); i++ {
		line.Hosts, line.Types = withFlag(line.Hosts, i, "--host", host.ParseSpec), withFlag(line.Types, i, "--type", host.ParseTypeSpec)
		path, _ := filepath.Abs(filepath.Join(dir, base, words[i]))
		named = named || path == wanted
	}
	return line, named
}

// WithGenerateLine gives a target the hosts and the types of a line, beside those that it has. One that is no
// project also gets the modules that `rillc gen` would find.
func (t *Target) WithGenerateLine(line GenerateLine) *Target {
	changed := *t
	changed.generated = line
	return &changed
}

// ByGenerateLine gives each script that a line names a target of its own, with that line.
func (t *Target) ByGenerateLine() (targets []*Target) {
	if t.IsProject() {
		return []*Target{t}
	}
	var plain *Target
	for _, script := range t.scripts {
		if line, found := FindGenerateLine(script.Name); found {
			targets = append(targets, &Target{scripts: []Source{script}, generated: line})
			continue
		}
		if plain == nil {
			plain = &Target{}
			targets = append(targets, plain)
		}
		plain.scripts = append(plain.scripts, script)
	}
	return targets
}

// FindModules reads the nearest config in or above the folder of a script for `rillc gen`, within
// its Go module. It gives nil if there is none.
func FindModules(script string) (*project.Project, error) {
	dir := filepath.Dir(script)
	for {
		file := filepath.Join(dir, project.FileName)
		data, err := os.ReadFile(file)
		if err == nil {
			return project.ParseModules(file, data)
		}
		absolute, _ := filepath.Abs(dir)
		if !errors.Is(err, os.ErrNotExist) {
			return nil, err
		}
		if root := toolchain.ModuleRoot(absolute); root == "" || root == absolute {
			return nil, nil
		}
		dir = filepath.Join(dir, "..")
	}
}
