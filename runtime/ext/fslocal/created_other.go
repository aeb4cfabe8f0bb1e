//go:build !linux && !darwin && !windows

package fslocal

import (
	"io/fs"
	"time"
)

func (location) created(info fs.FileInfo) time.Time { return info.ModTime() }
