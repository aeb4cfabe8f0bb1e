// Package cache is rillc's folder in the user's cache. It has three parts:
//
//	source/  the runtime's source, by content
//	run/     the binaries of `rillc run` and the receipts of builds, with what each was built from
//	work/    builds in progress
//
// There are no locks. Everything arrives by a rename, and is checked before it is used, so
// builds may run at once, and any part may be deleted or damaged between them.
package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

const (
	sourceArea = "source"
	runArea    = "run"
	workArea   = "work"
	workPrefix = "rillc-"
)

// Cache is the folder's absolute path.
type Cache string

// Locate finds the folder, which need not exist yet.
func Locate() (Cache, error) {
	dir := os.Getenv("RILLC_CACHE")
	if dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return "", unusable(err)
		}
		dir = filepath.Join(base, "rillc")
	}
	dir, err := filepath.Abs(dir)
	return Cache(dir), unusable(err)
}

// WorkDir makes an empty folder, which the caller removes.
func (c Cache) WorkDir() (string, error) {
	area, err := c.area(workArea)
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(area, workPrefix)
	return dir, unusable(err)
}

func (c Cache) area(name string) (string, error) {
	dir := filepath.Join(string(c), name)
	return dir, unusable(os.MkdirAll(dir, 0o777))
}

func unusable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot use the cache: %w; set RILLC_CACHE to a folder that you can write to", err)
}

// digestLength is the length of every name that digest gives.
const digestLength = 32

// digest names a sequence of texts.
func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		hash.Write([]byte(strconv.Itoa(len(part)) + ":" + part))
	}
	return hex.EncodeToString(hash.Sum(nil))[:digestLength]
}
