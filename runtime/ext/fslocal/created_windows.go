package fslocal

import (
	"io/fs"
	"syscall"
	"time"
)

func (location) created(info fs.FileInfo) time.Time {
	return time.Unix(0, info.Sys().(*syscall.Win32FileAttributeData).CreationTime.Nanoseconds())
}
