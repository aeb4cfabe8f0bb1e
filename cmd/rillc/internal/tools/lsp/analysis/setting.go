package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lint"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
	"github.com/rillc/rillc/ir/host"
)

// setting is what the files around a script say about how it is compiled.
type setting struct {
	// config is the nearest rill-config.json, or "".
	config string
	// generatedIn is the folder of a go:generate line that names the script, and hosts are that line's.
	generatedIn string
	hosts       []host.Spec
	rules       lint.Config
	found       time.Time
}

// trustedFor is how long the disk is taken to be as it was. Not every editor says when it changes.
const trustedFor = 2 * time.Second

func (w *Workspace) settingOf(path string) (_ *setting, fresh bool) {
	if s := w.settings[path]; s != nil && time.Since(s.found) < trustedFor {
		return s, false
	}
	s := &setting{found: time.Now()}
	if filepath.IsAbs(path) {
		s.config = configAbove(filepath.Dir(path))
		s.findGenerateLine(subjectOf(path))
		s.rules, _ = lint.ReadConfig(lint.ConfigFor(path))
	}
	w.settings[path] = s
	return s, true
}

// key is the same for settings that can share their hosts.
func (s *setting) key() string { return fmt.Sprintf("%q %q %v", s.config, s.generatedIn, s.hosts) }

func configAbove(dir string) string {
	for {
		config := filepath.Join(dir, project.FileName)
		if _, err := os.Stat(config); err == nil {
			return config
		}
		if filepath.Dir(dir) == dir {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}

// subjectOf gives the script that a test file tests, and any other script itself.
func subjectOf(path string) string {
	if name, isTest := strings.CutSuffix(path, suite.Suffix); isTest {
		return name + ".rill"
	}
	return path
}

// findGenerateLine looks in the Go files beside a script, and in those of the folder above.
func (s *setting) findGenerateLine(script string) {
	for _, dir := range []string{filepath.Dir(script), filepath.Dir(filepath.Dir(script))} {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !entry.Type().IsRegular() || filepath.Ext(entry.Name()) != ".go" {
				continue
			}
			data, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			for line := range strings.Lines(string(data)) {
				if strings.HasPrefix(line, "//go:generate ") && s.readGenerateLine(dir, strings.Fields(line), script) {
					return
				}
			}
		}
	}
}

func (s *setting) readGenerateLine(dir string, words []string, script string) bool {
	gen := slices.Index(words, "gen")
	if gen < 1 || !strings.Contains(words[gen-1], "rillc") {
		return false
	}
	var hosts []host.Spec
	named := false
	for i := gen + 1; i < len(words); i++ {
		word := strings.Trim(words[i], `"`)
		if value, attached := strings.CutPrefix(word, "--host="); attached || words[i-1] == "--host" {
			if spec, err := host.ParseSpec(dir, value); err == nil {
				hosts = append(hosts, spec)
			}
		}
		named = named || filepath.Join(dir, word) == script
	}
	if named {
		s.generatedIn, s.hosts = dir, hosts
	}
	return named
}
