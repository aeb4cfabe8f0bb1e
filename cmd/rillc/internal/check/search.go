package check

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
)

// search puts what is below each folder that is no project in its place. A project stands for its
// own scripts, apart from its tests and those for `rillc gen`.
func search(paths []string, withTests bool) (found []string, err error) {
	for _, root := range paths {
		if info, statErr := os.Stat(root); root == "-" || statErr != nil || !info.IsDir() || hasConfig(root) && !isForGen(root) {
			found = append(found, root)
			continue
		}
		scripts, unread := files.Scripts([]string{root})
		if err = errors.Join(err, unread); unread == nil && len(scripts) == 0 {
			err = errors.Join(err, cli.Usage("%s has no %s, and there is no script in or below it", root, project.FileName))
		}
		for _, script := range scripts {
			if path := standIn(script, root, withTests); path != "" && !slices.Contains(found, path) {
				found = append(found, path)
			}
		}
	}
	return found, err
}

// standIn gives what is to be checked for a script that was found below root, or "". A module is
// checked with the scripts that use it.
func standIn(script, root string, withTests bool) string {
	isTest := strings.HasSuffix(script, "_test.rill")
	if isTest && !withTests {
		return ""
	}
	if isTest || isGenerated(script) {
		return script
	}
	for dir := filepath.Dir(script); ; dir = filepath.Dir(dir) {
		switch {
		case isForGen(dir):
			return ""
		case hasConfig(dir):
			return dir
		case dir == filepath.Clean(root) || dir == filepath.Dir(dir):
			return script
		}
	}
}

func hasConfig(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, project.FileName))
	return err == nil
}

func isGenerated(script string) bool {
	_, found := driver.FindGenerateLine(script)
	return found
}

// isForGen tells whether a folder's config is there only to give modules to scripts for `rillc gen`.
func isForGen(dir string) bool {
	config, err := driver.Read(filepath.Join(dir, project.FileName))
	if err != nil || project.HasMain(config.Name, config.Data) {
		return false
	}
	scripts, _ := files.Scripts([]string{dir})
	return slices.ContainsFunc(scripts, isGenerated)
}
