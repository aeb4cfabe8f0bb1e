package kvfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
)

// Several processes may share a store. A writer locks a file beside it, reads the store again, writes the whole
// new text to a temporary file, and renames that into place. Readers take no lock, since they always see one
// whole version. The parsed document is cached, and a read trusts the cache if the file's identity, size and
// time are unchanged. That is safe only for a file that was older than the resolution of its time when it was
// read, so a younger one is always read again.

const (
	// lockTimeout is how long a call waits for another process to finish its write.
	lockTimeout = 30 * time.Second
	// mtimeResolution is the coarsest step of modification times among file systems. A file that is younger than
	// this can change again without a change of its time.
	mtimeResolution = 2 * time.Second
	maxLinks        = 40
)

// store is the kv.Store of one mount.
type store struct {
	config.FileStore
	name, path string
	// writeLock is held while a call of this process writes. It is a channel so that a cancelled call can stop
	// waiting.
	writeLock chan struct{}

	mu   sync.Mutex
	data []byte
	doc  document
	// cachedInfo describes the file that data was read from. It is nil if the cache must not be trusted.
	cachedInfo fs.FileInfo
}

func open(name string, c config.FileStore) (*store, error) {
	s := &store{FileStore: c, name: name, writeLock: make(chan struct{}, 1)}
	path, err := filepath.Abs(c.Store)
	s.path = linkTarget(path)
	if err == nil && c.Mode.Writes() {
		err = os.MkdirAll(filepath.Dir(s.path), 0o777)
	}
	if err != nil {
		return nil, s.failed(err)
	}
	_, err = s.read(true)
	return s, err
}

// linkTarget resolves the links in a path, even to a file that does not exist yet. Without that, a write's
// rename would replace the link itself.
func linkTarget(path string) string {
	for range maxLinks {
		if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(dir, filepath.Base(path))
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return path
}

// read returns what the file holds now. With force, it reads the file even if its time and size are unchanged.
func (s *store) read(force bool) (document, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	began := time.Now()
	info, err := os.Stat(s.path)
	var data []byte
	if err == nil {
		if old := s.cachedInfo; !force && old != nil && os.SameFile(old, info) && old.Size() == info.Size() && old.ModTime().Equal(info.ModTime()) {
			return s.doc, nil
		}
		if !info.Mode().IsRegular() {
			return document{}, s.failed(errors.New("it is not a file"))
		}
		data, err = os.ReadFile(s.path)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return document{}, s.failed(err)
	}
	if !bytes.Equal(data, s.data) {
		doc, err := parse(data)
		if err != nil {
			return doc, call.Fail(call.Unavailable, "store_corrupt", "the store of mount %s is damaged, and is left as it is: %v", s.name, err)
		}
		s.data, s.doc = data, doc
	}
	s.cachedInfo = nil
	if err == nil && began.Sub(info.ModTime()) > mtimeResolution {
		s.cachedInfo = info
	}
	return s.doc, nil
}

// write applies a change to the store. It holds the lock from its read until its rename, so that no other write
// is lost.
func (s *store) write(ctx context.Context, change func(document) (document, error)) error {
	unlock, err := s.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	doc, err := s.read(true)
	if err == nil {
		doc, err = change(doc)
	}
	if err != nil {
		return err
	}
	data := doc.text()
	if err := replace(s.path, data); err != nil {
		return s.failed(err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.data, s.doc, s.cachedInfo = data, doc, nil
	return nil
}

// lock takes the lock of this process, and then that of all processes. The latter is on a separate file, since
// each write replaces the store's own. The system frees it if the process is killed.
func (s *store) lock(ctx context.Context) (unlock func(), err error) {
	select {
	case s.writeLock <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	waiting, stop := context.WithTimeout(ctx, lockTimeout)
	defer stop()
	file := flock.New(s.path+".lock", flock.SetPermissions(0o666))
	if _, err = file.TryLockContext(waiting, time.Millisecond); err == nil {
		return func() {
			_ = file.Close() // The write is done, and closing the file frees the lock in any case.
			<-s.writeLock
		}, nil
	}
	<-s.writeLock
	if waiting.Err() == nil {
		return nil, s.failed(err)
	}
	return nil, cmp.Or[error](ctx.Err(), call.Fail(call.Unavailable, "store_locked",
		"the store of mount %s failed: another process has held its lock for %v", s.name, lockTimeout))
}

// replace writes a file atomically, so that a crash leaves either the old content or the new. The file keeps its
// permissions.
func replace(path string, data []byte) error {
	unfinished := path + ".tmp"
	_ = os.Remove(unfinished) // A killed process may have left one.
	file, err := os.OpenFile(unfinished, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old, statErr := os.Stat(path); statErr == nil {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = file.Write(data)
	}
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(unfinished, path)
	}
	if err != nil {
		_ = os.Remove(unfinished) // The first error is the one to tell.
		return err
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = dir.Sync(), dir.Close() // Not every system can sync a folder.
	}
	return nil
}

func (s *store) failed(err error) error {
	return call.Fail(call.Unavailable, "io_error", "the store of mount %s failed: %v", s.name, call.Cause(err))
}
