package fslocal

import (
	"io/fs"
	"syscall"
	"time"
)

func (location) created(info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Birthtimespec.Unix())
}
