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

const (
	// patience is how long a call waits for another process to finish its write.
	patience = 30 * time.Second
	// clockGrain is the coarsest step of a file system's times. A file that is younger can change
	// again with no sign of it but its content.
	clockGrain = 2 * time.Second
	maxLinks   = 40
)

// store is the kv.Store of one mount.
type store struct {
	config.FileStore
	name, path string
	// turn has a token while a call of this process writes.
	turn chan struct{}

	mu   sync.Mutex
	data []byte
	doc  document
	// settled describes the file that data is from, unless that was too young to be told from its next version.
	settled fs.FileInfo
}

func open(name string, c config.FileStore) (*store, error) {
	s := &store{FileStore: c, name: name, turn: make(chan struct{}, 1)}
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

// linkTarget follows links, also to a file that is not there yet, as a rename would replace the link itself.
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

// read gives what the file holds now. With thorough, it does not trust the file's time and size.
func (s *store) read(thorough bool) (document, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	began := time.Now()
	info, err := os.Stat(s.path)
	var data []byte
	if err == nil {
		if old := s.settled; !thorough && old != nil && os.SameFile(old, info) && old.Size() == info.Size() && old.ModTime().Equal(info.ModTime()) {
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
	s.settled = nil
	if err == nil && began.Sub(info.ModTime()) > clockGrain {
		s.settled = info
	}
	return s.doc, nil
}

// write holds the lock from its read to its rename.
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
	s.data, s.doc, s.settled = data, doc, nil
	return nil
}

// lock is on a file of its own, since the store's is replaced. The system frees it if the process is killed.
func (s *store) lock(ctx context.Context) (unlock func(), err error) {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	waiting, stop := context.WithTimeout(ctx, patience)
	defer stop()
	file := flock.New(s.path+".lock", flock.SetPermissions(0o666))
	if _, err = file.TryLockContext(waiting, time.Millisecond); err == nil {
		return func() {
			_ = file.Close() // The write is done, and closing the file frees the lock in any case.
			<-s.turn
		}, nil
	}
	<-s.turn
	if waiting.Err() == nil {
		return nil, s.failed(err)
	}
	return nil, cmp.Or[error](ctx.Err(), call.Fail(call.Unavailable, "store_locked",
		"the store of mount %s failed: another process has held its lock for %v", s.name, patience))
}

// replace leaves the old content or the new, whenever it is cut short. The file keeps its permissions.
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
