package fslocal

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"strconv"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/charset"
)

// unfinished starts the name of a file that is being written. A killed process may leave one.
const unfinished = ".rill-unfinished-"

// Read gives a file's text, with LF for each CRLF.
func (e *Extension) Read(ctx context.Context, path string) (string, error) {
	at, err := e.locate(path, reading)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return "", err
	}
	data, err := at.readAll()
	if err != nil {
		return "", err
	}
	if e.page != nil && charset.Detect(data) == (charset.Form{}) {
		data = e.page.Decode(data)
	} else {
		data = charset.ToUTF8(data)
	}
	if line := charset.BadLine(data); line > 0 {
		return "", at.fail(call.Protocol, "invalid_encoding",
			`is not UTF-8 or UTF-16 in line %d; convert it, or set "encoding": "windows-1252" in the config`, line)
	}
	return charset.WithLF(data), nil
}

// Write replaces a file, all at once, and gives the number of bytes as a string.
func (e *Extension) Write(ctx context.Context, path, content string) (string, error) {
	at, err := e.locate(path, writing)
	if err != nil {
		return "", err
	}
	data, err := e.encode(at, content, charset.Form{})
	if err != nil {
		return "", err
	}
	return strconv.Itoa(len(data)), at.replace(ctx, data, 0o666)
}

// Append adds to the end of a file, which it creates if need be, and gives the number of bytes
// as a string. A file in UTF-16 stays so.
func (e *Extension) Append(ctx context.Context, path, content string) (string, error) {
	at, err := e.locate(path, writing)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return "", err
	}
	info, err := at.regularOrMissing()
	if err != nil {
		return "", err
	}
	var size int64
	var start []byte
	if info != nil {
		size = info.Size()
		start, _ = at.readUpTo(4) // A file that may only be written is taken for UTF-8.
	}
	data, err := e.encode(at, content, charset.Detect(start))
	if err = cmp.Or(err, at.checkSize(size+int64(len(data)))); err != nil {
		return "", err
	}
	file, err := at.root.OpenFile(at.real, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return "", at.failed(err)
	}
	_, err = file.Write(data)
	return strconv.Itoa(len(data)), at.failed(cmp.Or(err, file.Close()))
}

// Copy copies a file within its mount, byte for byte.
func (e *Extension) Copy(ctx context.Context, src, dest string) error {
	from, to, err := e.locateBoth(src, dest, 0)
	if err != nil {
		return err
	}
	info, err := from.regular()
	if err != nil {
		return err
	}
	data, err := from.readAll()
	if err != nil {
		return err
	}
	return to.replace(ctx, data, info.Mode().Perm())
}

// Move renames a file within its mount.
func (e *Extension) Move(ctx context.Context, src, dest string) error {
	from, to, err := e.locateBoth(src, dest, linkItself)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	if _, err := from.regular(); err != nil {
		return err
	}
	return to.failed(to.root.Rename(from.real, to.real))
}

// Remove deletes a file, and tells whether there was one.
func (e *Extension) Remove(ctx context.Context, path string) (bool, error) {
	at, err := e.locate(path, writing|linkItself)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return false, err
	}
	if info, err := at.root.Lstat(at.real); err == nil && info.IsDir() {
		return false, at.notAFile()
	}
	if err = at.root.Remove(at.real); isMissing(err) {
		return false, nil
	}
	return err == nil, at.failed(err)
}

func (e *Extension) locateBoth(src, dest string, needs need) (from, to location, err error) {
	if from, err = e.locate(src, needs|reading); err != nil {
		return from, to, err
	}
	to, err = e.locate(dest, needs|writing)
	if to.mount != nil && to.mount != from.mount {
		err = to.fail(call.InvalidInput, "cross_mount", "is not in the mount of %q; read the one and write the other", src)
	}
	return from, to, err
}

func (e *Extension) encode(at location, content string, form charset.Form) ([]byte, error) {
	if e.page == nil || form != (charset.Form{}) {
		return form.Encode(content), nil
	}
	data, ok := e.page.Encode(content)
	if !ok {
		return nil, at.fail(call.InvalidInput, "invalid_encoding", "cannot hold the text: the configured encoding lacks one of its characters")
	}
	return data, nil
}

// regularOrMissing describes a regular file, or returns nil if it is missing. It refuses anything else, because
// opening a pipe or a device could block for ever.
func (at location) regularOrMissing() (fs.FileInfo, error) {
	info, err := at.root.Stat(at.real)
	switch {
	case isMissing(err):
		return nil, nil
	case err == nil && !info.Mode().IsRegular():
		return nil, at.notAFile()
	}
	return info, at.failed(err)
}

func (at location) regular() (fs.FileInfo, error) {
	info, err := at.regularOrMissing()
	if info == nil && err == nil {
		err = at.failed(fs.ErrNotExist)
	}
	return info, err
}

func (at location) notAFile() error {
	return at.fail(call.InvalidInput, "not_a_file", "is not a file")
}

func (at location) checkSize(size int64) error {
	if size > at.MaxFileSize {
		return at.fail(call.InvalidInput, "size_limit_exceeded", "would be over the %d bytes of maxFileSize", at.MaxFileSize)
	}
	return nil
}

func (at location) readAll() ([]byte, error) {
	if _, err := at.regular(); err != nil {
		return nil, err
	}
	data, err := at.readUpTo(at.MaxFileSize + 1)
	return data, cmp.Or(at.failed(err), at.checkSize(int64(len(data))))
}

func (at location) readUpTo(limit int64) ([]byte, error) {
	file, err := at.root.Open(at.real)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, limit))
	return data, cmp.Or(err, file.Close())
}

// replace writes beside the file and renames, so that the file is never seen half written. A
// file that exists keeps its permissions.
func (at location) replace(ctx context.Context, data []byte, perm fs.FileMode) error {
	old, err := at.regularOrMissing()
	if err = cmp.Or(ctx.Err(), err, at.checkSize(int64(len(data)))); err != nil {
		return err
	}
	if old != nil {
		perm = old.Mode().Perm()
		if perm&0o222 == 0 {
			return at.failed(fs.ErrPermission)
		}
	}
	draft := path.Join(path.Dir(at.real), unfinished+rand.Text())
	file, err := at.root.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return at.failed(err)
	}
	if old != nil {
		_ = file.Chmod(perm) // Undoes the umask, on a file system that has permissions.
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = at.root.Rename(draft, at.real)
	}
	if err != nil {
		return errors.Join(at.failed(err), at.failed(at.root.Remove(draft)))
	}
	return nil
}
