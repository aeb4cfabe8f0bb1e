package toolchain

import (
	"os"
	"path/filepath"
)

// ModuleRoot gives the nearest folder with a go.mod, from an absolute one upward, or "".
func ModuleRoot(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}
