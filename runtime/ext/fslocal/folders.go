package fslocal

import (
	"cmp"
	"context"
	"io/fs"
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/rillc/rillc/runtime/ext/internal/call"
)

// Entry is one name in a folder. Its Type is file or directory.
type Entry struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Size int64  `json:"size"`
}

// Details describes a file or a folder. The times are ISO 8601, in UTC.
type Details struct {
	Name     string `json:"name"`
	Type     string `json:"type"`
	Size     int64  `json:"size"`
	Created  string `json:"created"`
	Modified string `json:"modified"`
}

// Exists tells whether there is a file or a folder that the script may see.
func (e *Extension) Exists(path string) bool {
	_, err := e.Stat(path)
	return err == nil
}

// Stat describes a file or a folder.
func (e *Extension) Stat(path string) (Details, error) {
	at, err := e.locate(path, reading|orFolder)
	if err != nil {
		return Details{}, err
	}
	info, err := at.stat()
	if err != nil {
		return Details{}, err
	}
	const iso = "2006-01-02T15:04:05.000Z"
	entry := at.entry(info)
	return Details{entry.Name, entry.Type, entry.Size, at.created(info).UTC().Format(iso), info.ModTime().UTC().Format(iso)}, nil
}

// Mkdir creates a folder and its parents, and tells whether it was missing.
func (e *Extension) Mkdir(path string) (bool, error) {
	at, err := e.locate(path, writing|orFolder)
	if err != nil {
		return false, err
	}
	if info, err := at.root.Stat(at.real); err == nil && info.IsDir() {
		return false, nil
	}
	return true, at.failed(at.root.MkdirAll(at.real, 0o777))
}

// List gives what is in a folder, by name.
func (e *Extension) List(ctx context.Context, path string) ([]Entry, error) {
	at, err := e.locate(path, reading|orFolder)
	if err != nil {
		return nil, err
	}
	entries := []Entry{}
	err = at.each(ctx, func(child location, info fs.FileInfo, _ bool) error {
		entries = append(entries, child.entry(info))
		return nil
	})
	return entries, err
}

// Find gives the files under a folder that match a pattern, as paths within the mount.
func (e *Extension) Find(ctx context.Context, path string, pattern ...string) ([]string, error) {
	start, err := e.locate(path, reading|orFolder)
	glob, extra := call.Optional(pattern, "*")
	if err = cmp.Or(extra, err); err != nil {
		return nil, err
	}
	if !doublestar.ValidatePattern(glob) {
		return nil, call.Fail(call.InvalidInput, "invalid_pattern", "%q is not a valid pattern", glob)
	}
	found := []string{}
	var visit func(location, fs.FileInfo, bool) error
	visit = func(at location, info fs.FileInfo, linked bool) error {
		switch {
		case info.IsDir() && !linked: // A link could lead in a circle.
			return at.each(ctx, visit)
		case !info.IsDir() && matches(glob, strings.TrimPrefix(at.rel, start.rel+"/")):
			found = append(found, at.rel)
		}
		return nil
	}
	err = start.each(ctx, visit)
	return found, err
}

// each visits the entries of a folder that the script may see. It skips files that the glob rules out,
// unfinished writes, and links that are broken or lead out of the mount.
func (at location) each(ctx context.Context, visit func(child location, info fs.FileInfo, linked bool) error) error {
	if info, err := at.stat(); err != nil {
		return err
	} else if !info.IsDir() {
		return at.fail(call.InvalidInput, "not_a_directory", "is not a folder")
	}
	entries, err := fs.ReadDir(at.root.FS(), at.real)
	if err != nil {
		return at.failed(err)
	}
	for _, entry := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		name, linked := entry.Name(), entry.Type()&fs.ModeSymlink != 0
		child := location{at.mount, path.Join(at.given, name), path.Join(at.rel, name), path.Join(at.real, name)}
		if linked {
			if child.real, err = at.follow(child.real, true); err != nil {
				continue
			}
		}
		if info, err := child.stat(); err == nil && !strings.HasPrefix(name, unfinished) {
			if err := visit(child, info, linked); err != nil {
				return err
			}
		}
	}
	return nil
}

func (at location) entry(info fs.FileInfo) Entry {
	entry := Entry{path.Base(path.Join(at.name, at.rel)), "file", info.Size()}
	if info.IsDir() {
		entry.Type = "directory"
	}
	return entry
}
