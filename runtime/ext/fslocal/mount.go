// Package fslocal is the extension fs-local: files within named folders.
//
// A script's path is /MOUNT/REST. Every operation goes through an [os.Root], and that alone keeps it inside the
// folder. This package also resolves symbolic links itself, but only so that a mount's glob can be checked
// against the file that a path really names.
package fslocal

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/codepage"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of fs-local in a project. Its own config mounts one or more folders.
type Extension struct {
	mounts []*mount
	// page is the configured code page, or nil for UTF-8.
	page *codepage.Page
}

var pages = map[string]*codepage.Page{"iso-8859-1": codepage.ISO88591, "latin1": codepage.Latin1, "windows-1252": codepage.Windows1252}

type mount struct {
	config.Folder
	name string
	root *os.Root
	// escape is the error of a path that leaves the root, which package os does not export.
	escape error
}

// New opens the folders of a config. It creates a missing one that may be written.
func New(data []byte) (*Extension, error) {
	var c config.Files
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	e := &Extension{page: pages[c.Encoding]}
	for _, name := range slices.Sorted(maps.Keys(c.Mounts)) {
		m := &mount{Folder: c.Mounts[name], name: name}
		m.MaxFileSize = cmp.Or(m.MaxFileSize, c.MaxFileSize)
		if err := m.open(); err != nil {
			return nil, errors.Join(err, e.Close())
		}
		e.mounts = append(e.mounts, m)
	}
	return e, nil
}

func (m *mount) open() (err error) {
	if !doublestar.ValidatePattern(m.Glob) {
		return &config.Error{Field: "mounts." + m.name + ".glob", Message: "is not a valid pattern"}
	}
	if m.Mode.Writes() {
		err = os.MkdirAll(m.Path, 0o777)
	}
	if err == nil {
		m.root, err = os.OpenRoot(m.Path)
	}
	if err != nil {
		return &config.Error{Field: "mounts." + m.name + ".path", Message: "cannot be opened as a folder: " + call.Cause(err).Error()}
	}
	_, err = m.root.Lstat("..")
	m.escape = call.Cause(err)
	return nil
}

// Close lets go of the folders.
func (e *Extension) Close() (err error) {
	for _, m := range e.mounts {
		err = errors.Join(err, m.root.Close())
	}
	return err
}

// Mount describes a mounted folder.
type Mount struct {
	Name string `json:"name"`
	Mode string `json:"mode"`
	Glob string `json:"glob"`
}

// Mounts lists the mounted folders.
func (e *Extension) Mounts() []Mount {
	list := make([]Mount, len(e.mounts))
	for i, m := range e.mounts {
		list[i] = Mount{m.name, string(m.Mode), m.Glob}
	}
	return list
}

// need is what an operation asks of a path.
type need int

const (
	reading need = 1 << iota
	writing
	// orFolder allows a folder. The glob does not apply to folders, so locate leaves that check to the
	// operation.
	orFolder
	// linkItself does not follow a link at the end of the path.
	linkItself
)

// location is a path that a mount allows.
type location struct {
	*mount
	// given is the path as the script wrote it. Rel is that path relative to the mount's folder, and real is rel
	// with its links resolved.
	given, rel, real string
}

func (e *Extension) locate(given string, needs need) (location, error) {
	at := location{given: given}
	for _, m := range e.mounts { // By name, so data/raw comes after data, and wins.
		if rest, ok := strings.CutPrefix(strings.TrimPrefix(filepath.ToSlash(given), "/")+"/", m.name+"/"); ok {
			at.mount, at.rel = m, path.Join(".", rest)
		}
	}
	switch {
	case at.mount == nil:
		var names []string
		for _, m := range e.mounts {
			names = append(names, "/"+m.name)
		}
		return at, at.fail(call.InvalidInput, "unknown_mount", "is in no mount; a path starts with %s", strings.Join(names, " or "))
	case strings.ContainsRune(given, 0):
		return at, at.fail(call.InvalidInput, "invalid_path", "holds a NUL")
	case needs&reading != 0 && !at.Mode.Reads(), needs&writing != 0 && !at.Mode.Writes():
		return at, at.fail(call.Forbidden, "mode_violation", "is in a %s-only mount", at.Mode)
	}
	var err error
	if at.real, err = at.follow(at.rel, needs&linkItself == 0); err != nil {
		return at, at.failed(err)
	}
	if needs&orFolder == 0 {
		err = at.checkGlob()
	}
	return at, err
}

const maxLinks = 40

// follow replaces the links in a path with their targets. A link at the end is followed only if last is set. The
// path need not exist.
func (m *mount) follow(rel string, last bool) (string, error) {
	done, rest := ".", strings.Split(rel, "/")
	for links := 0; len(rest) > 0; {
		next := path.Join(done, rest[0])
		rest = rest[1:]
		if !filepath.IsLocal(next) {
			return "", m.escape
		}
		target, err := m.root.Readlink(next)
		switch {
		case err != nil, len(rest) == 0 && !last:
			done = next
		case filepath.IsAbs(target):
			return "", m.escape
		case links > maxLinks:
			return "", syscall.ELOOP
		default:
			links++
			rest = append(strings.Split(filepath.ToSlash(target), "/"), rest...)
		}
	}
	return done, nil
}

func (at location) checkGlob() error {
	if at.Glob != "" && (!matches(at.Glob, at.rel) || !matches(at.Glob, at.real)) {
		return at.fail(call.Forbidden, "glob_violation", "does not match the glob of its mount")
	}
	return nil
}

// matches reports whether a path matches a glob. A pattern without a slash is matched against the file's name
// alone, at any depth.
func matches(pattern, rel string) bool {
	if !strings.Contains(pattern, "/") {
		rel = path.Base(rel)
	}
	return doublestar.MatchUnvalidated(pattern, rel)
}

// stat describes what is at the location, if the glob lets the script see it.
func (at location) stat() (fs.FileInfo, error) {
	info, err := at.root.Stat(at.real)
	if err != nil || !info.IsDir() {
		return info, cmp.Or(at.checkGlob(), at.failed(err))
	}
	return info, nil
}

func (at location) fail(atom, kind, format string, args ...any) error {
	return call.Fail(atom, kind, "%q "+format, append([]any{at.given}, args...)...).With("path", rill.String(at.given))
}

// failed converts an error of the system to one for the script, which does not show the folder's real path. It
// returns nil for nil.
func (at location) failed(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, at.escape):
		return at.fail(call.Forbidden, "path_escape", "leads out of its mount")
	case isMissing(err):
		return at.fail(call.NotFound, "not_found", "does not exist, or its folder does not")
	case errors.Is(err, fs.ErrPermission):
		return at.fail(call.Forbidden, "permission_denied", "is denied by the system")
	}
	return at.fail(call.Unavailable, "io_error", "failed: %v", call.Cause(err))
}

func isMissing(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
