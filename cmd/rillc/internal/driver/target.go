package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
)

// Source is a file as it was read.
type Source struct {
	// Name is the path as the user wrote it.
	Name string
	Data []byte
}

// command is the name that chooses the script in a binary of several.
func (s Source) command() string { return strings.TrimSuffix(filepath.Base(s.Name), ".rill") }

// ReadError is about a file that the command line names.
type ReadError struct {
	Path  string
	Cause error
}

func (e *ReadError) Error() string { return fmt.Sprintf("cannot read %s: %v", e.Path, e.Cause) }

// Read reads a file, or standard input for "-". Its error is a *ReadError.
func Read(path string) (Source, error) {
	source := Source{Name: path}
	var err error
	if path == "-" {
		source.Name = "<stdin>"
		source.Data, err = cache.ReadAll(os.Stdin)
	} else {
		source.Data, err = cache.ReadFile(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return source, &ReadError{source.Name, err}
	}
	return source, nil
}

// Target is what one binary is built from: some scripts, or a project.
type Target struct {
	scripts   []Source
	config    *Source
	generated GenerateLine
}

// Text is a script that is in no file.
func Text(name, text string) *Target { return &Target{scripts: []Source{{name, []byte(text)}}} }

// InProject tells whether the working directory is a project.
func InProject() bool {
	_, err := os.Stat(project.FileName)
	return err == nil
}

// Open reads the paths of a command line, where none means ".". It gives a Target for all the
// scripts and one for each project. With an error, it still gives what could be read.
func Open(paths []string) ([]*Target, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	var targets []*Target
	var errs []error
	scripts := &Target{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, project.FileName)
		}
		source, err := Read(path)
		switch {
		case err != nil:
			errs = append(errs, err)
		case filepath.Base(path) == project.FileName:
			targets = append(targets, &Target{config: &source})
		default:
			scripts.scripts = append(scripts.scripts, source)
			if len(scripts.scripts) == 1 {
				targets = append(targets, scripts)
			}
		}
	}
	return targets, errors.Join(errs...)
}

// IsProject tells whether t is one.
func (t *Target) IsProject() bool { return t.config != nil }

// HasMain tells whether t is a project whose config names a script.
func (t *Target) HasMain() bool {
	return t.IsProject() && project.HasMain(t.config.Name, t.config.Data)
}

func (t *Target) sources() []Source {
	if t.IsProject() {
		return []Source{*t.config}
	}
	return t.scripts
}

// Name is what the binary is called if nothing else is said.
func (t *Target) Name() string {
	name := ""
	if t.IsProject() {
		name = project.Name(t.config.Name, t.config.Data)
	} else if len(t.scripts) == 1 {
		name = t.scripts[0].command()
	}
	if !filepath.IsLocal(name) || name == "." || strings.HasPrefix(name, "<") {
		return "app"
	}
	return name
}

// key identifies t by the names and contents of the files that were named.
func (t *Target) key() []string {
	key := []string{fmt.Sprint(t.generated)}
	for _, source := range t.sources() {
		key = append(key, source.Name, string(source.Data))
	}
	return key
}

// Reads tells whether path is one of the files that were named.
func (t *Target) Reads(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(t.sources(), func(source Source) bool {
		other, err := os.Stat(source.Name)
		return err == nil && os.SameFile(info, other)
	})
}
