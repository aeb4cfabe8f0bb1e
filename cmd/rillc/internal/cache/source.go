package cache

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// Lay gives a folder that holds exactly these files.
func (c Cache) Lay(files []embedded.File) (string, error) {
	area, err := c.area(sourceArea)
	if err != nil {
		return "", err
	}
	parts := make([]string, 0, 2*len(files))
	for _, file := range files {
		parts = append(parts, file.Name, string(file.Data))
	}
	dir := filepath.Join(area, digest(parts...))
	if holds(dir, files) {
		markUsed(dir)
		return dir, nil
	}

	work, err := c.WorkDir()
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(work) }()
	fresh := filepath.Join(work, "fresh")
	if err := embedded.Write(fresh, files); err != nil {
		return "", unusable(err)
	}
	// A rename fails if the folder is there: another build was first, or the folder is damaged.
	if os.Rename(fresh, dir) == nil || holds(dir, files) {
		return dir, nil
	}
	_ = os.Rename(dir, filepath.Join(work, "damaged"))
	if err := os.Rename(fresh, dir); err != nil && !holds(dir, files) {
		return "", unusable(err)
	}
	return dir, nil
}

func holds(dir string, files []embedded.File) bool {
	for _, file := range files {
		data, err := os.ReadFile(filepath.Join(dir, filepath.FromSlash(file.Name)))
		if err != nil || !bytes.Equal(data, file.Data) {
			return false
		}
	}
	count := 0
	err := filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			count++
		}
		return err
	})
	return err == nil && count == len(files)
}
