package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lint"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
)

// setting is what the files around a script say about how it is compiled.
type setting struct {
	// config is the nearest rill-config.json, or "".
	config    string
	generated driver.GenerateLine
	rules     lint.Config
	found     time.Time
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
		s.generated, _ = driver.FindGenerateLine(subjectOf(path))
		s.rules, _ = lint.ReadConfig(lint.ConfigFor(path))
	}
	w.settings[path] = s
	return s, true
}

// key is the same for settings that can share their hosts.
func (s *setting) key() string {
	return fmt.Sprintf("%q %q %v %v", s.config, s.generated.Dir, s.generated.Hosts, s.generated.Types)
}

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
