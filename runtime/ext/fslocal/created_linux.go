package fslocal

import (
	"io/fs"
	"time"

	"golang.org/x/sys/unix"
)

func (at location) created(info fs.FileInfo) time.Time {
	file, err := at.root.OpenFile(at.real, unix.O_PATH, 0)
	if err != nil {
		return info.ModTime()
	}
	defer func() { _ = file.Close() }()
	var stat unix.Statx_t
	if unix.Statx(int(file.Fd()), "", unix.AT_EMPTY_PATH, unix.STATX_BTIME, &stat) != nil || stat.Mask&unix.STATX_BTIME == 0 {
		return info.ModTime()
	}
	return time.Unix(stat.Btime.Sec, int64(stat.Btime.Nsec))
}
