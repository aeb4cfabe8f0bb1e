package cache

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// searchMark stands between the folder and the suffix in the input of a search. No path has it.
const searchMark = "\x01"

// Find lists the files under dir whose names end in suffix, and records the list. The paths are
// relative and have slashes. What starts with a dot is left out.
func (in *Inputs) Find(dir, suffix string) ([]string, error) {
	paths, err := find(dir, suffix)
	in.record(dir+searchMark+suffix, digest(paths...))
	return paths, err
}

func find(dir, suffix string) (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		switch hidden := err == nil && path != "." && strings.HasPrefix(entry.Name(), "."); {
		case err != nil:
			return fmt.Errorf("%s: %w", dir, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && strings.HasSuffix(path, suffix):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}
