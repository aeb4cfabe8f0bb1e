package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// markInterval keeps most runs from writing to the disk.
	markInterval = time.Hour
	maxIdle      = 14 * 24 * time.Hour
	// maxWork is how long a build can be in progress. Older work is that of a killed one.
	maxWork     = 24 * time.Hour
	maxRunBytes = 1 << 30
)

func markUsed(path string) {
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > markInterval {
		now := time.Now()
		_ = os.Chtimes(path, now, now)
	}
}

// Prune removes what has not been used for long, and then the binaries used longest ago until
// the rest are small enough. What cannot be removed is left.
func (c Cache) Prune() {
	c.prune(workArea, maxWork)
	c.prune(sourceArea, maxIdle)
	c.prune(runArea, maxIdle)
}

func (c Cache) prune(area string, idle time.Duration) {
	dir := filepath.Join(string(c), area)
	entries, _ := os.ReadDir(dir)
	var infos []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && ours(area, entry.Name()) {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var size int64
	for _, info := range infos {
		size += info.Size()
		if size > maxRunBytes || time.Since(info.ModTime()) > idle {
			_ = os.RemoveAll(filepath.Join(dir, info.Name()))
		}
	}
}

// ours tells whether the cache chose a name, as RILLC_CACHE may be a folder with other things in it.
func ours(area, name string) bool {
	if area == workArea {
		return strings.HasPrefix(name, workPrefix)
	}
	stem, _, _ := strings.Cut(name, ".")
	return len(stem) == digestLength && strings.Trim(stem, "0123456789abcdef") == ""
}
