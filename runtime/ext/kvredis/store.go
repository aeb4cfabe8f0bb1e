package kvredis

import (
	"context"
	"errors"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

const (
	// retryTimeout is how long a call is retried while its merge conflicts with others, or while the server is
	// loading its data.
	retryTimeout = 30 * time.Second
	// batch is the count of keys in one command.
	batch = 1000
)

// store is the kv.Store of one mount.
type store struct {
	config.RedisPrefix
	name   string
	client *redis.Client
	// keyLocks serialises this process's merges of a key, by the key's hash. Of concurrent transactions on one
	// key, all but one would fail anyway.
	keyLocks [64]chan struct{}
}

func newStore(name string, c config.RedisPrefix, client *redis.Client) *store {
	s := &store{RedisPrefix: c, name: name, client: client}
	for i := range s.keyLocks {
		s.keyLocks[i] = make(chan struct{}, 1)
	}
	return s
}

func (s *store) Get(ctx context.Context, key string) ([]byte, error) {
	return query(ctx, s, func() ([]byte, error) { return s.get(ctx, s.client, key) })
}

func (s *store) get(ctx context.Context, from redis.Cmdable, key string) ([]byte, error) {
	text, err := from.Get(ctx, s.Prefix+key).Result()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	return append([]byte{}, text...), err
}

var globMarks = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`)

// scan gives the mount's keys with their prefix, each once.
func (s *store) scan(ctx context.Context, from redis.Cmdable) ([]string, error) {
	found := from.Scan(ctx, 0, globMarks.Replace(s.Prefix)+"*", batch).Iterator()
	keys := slices.Sorted(found.Vals(ctx))
	return slices.Compact(keys), found.Err()
}

func (s *store) Keys(ctx context.Context) ([]string, error) {
	keys, err := query(ctx, s, func() ([]string, error) { return s.scan(ctx, s.client) })
	for i, key := range keys {
		keys[i] = strings.TrimPrefix(key, s.Prefix)
	}
	return keys, err
}

func (s *store) All(ctx context.Context) (map[string][]byte, error) {
	return query(ctx, s, func() (map[string][]byte, error) {
		keys, err := s.scan(ctx, s.client)
		if err != nil {
			return nil, err
		}
		all := make(map[string][]byte, len(keys))
		for some := range slices.Chunk(keys, batch) {
			values, err := s.client.MGet(ctx, some...).Result()
			if err != nil {
				return nil, err
			}
			for i, value := range values {
				if text, ok := value.(string); ok { // It may have expired since the scan.
					all[strings.TrimPrefix(some[i], s.Prefix)] = []byte(text)
				}
			}
		}
		return all, nil
	})
}

// checkCapacity fails if the mount already has maxEntries keys. Counting them takes a scan, which is skipped if
// the whole database has fewer.
func (s *store) checkCapacity(ctx context.Context, from redis.Cmdable) error {
	if size, err := from.DBSize(ctx).Result(); err == nil && size < s.MaxEntries {
		return nil
	}
	keys, err := s.scan(ctx, from)
	if err == nil && int64(len(keys)) >= s.MaxEntries {
		return kv.TooMany(s.name, s.MaxEntries)
	}
	return err
}

func (s *store) lifetime() time.Duration { return time.Duration(s.TTL) * time.Second }

func (s *store) Set(ctx context.Context, key string, value []byte) error {
	return execute(ctx, s, func() error {
		if replaced, err := s.client.SetXX(ctx, s.Prefix+key, value, s.lifetime()).Result(); replaced || err != nil {
			return err
		}
		if err := s.checkCapacity(ctx, s.client); err != nil {
			return err
		}
		return s.client.Set(ctx, s.Prefix+key, value, s.lifetime()).Err()
	})
}

func (s *store) Update(ctx context.Context, key string, change func([]byte) ([]byte, error)) error {
	lock := s.keyLocks[crc32.ChecksumIEEE([]byte(key))%uint32(len(s.keyLocks))]
	select {
	case lock <- struct{}{}:
		defer func() { <-lock }()
	case <-ctx.Done():
		return ctx.Err()
	}
	attempt := func(tx *redis.Tx) error {
		value, err := s.get(ctx, tx, key)
		if err == nil && value == nil {
			err = s.checkCapacity(ctx, tx)
		}
		if err == nil {
			value, err = change(value)
		}
		if err == nil {
			_, err = tx.TxPipelined(ctx, func(queue redis.Pipeliner) error { return queue.Set(ctx, s.Prefix+key, value, s.lifetime()).Err() })
		}
		return err
	}
	return execute(ctx, s, func() error { return s.client.Watch(ctx, attempt, s.Prefix+key) })
}

func (s *store) Delete(ctx context.Context, key string) (bool, error) {
	count, err := query(ctx, s, func() (int64, error) { return s.client.Del(ctx, s.Prefix+key).Result() })
	return count > 0, err
}

func (s *store) Clear(ctx context.Context) error {
	return execute(ctx, s, func() error {
		keys, err := s.scan(ctx, s.client)
		for some := range slices.Chunk(keys, batch) {
			if err == nil {
				err = s.client.Del(ctx, some...).Err()
			}
		}
		return err
	})
}

func execute(ctx context.Context, s *store, commands func() error) error {
	_, err := query(ctx, s, func() (struct{}, error) { return struct{}{}, commands() })
	return err
}

// query runs commands, and retries them after a conflict or while the server is loading. It returns as soon as
// ctx ends, though the client goes on waiting for a reply until its own timeout.
func query[T any](ctx context.Context, s *store, commands func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- call.Protected(func() (err error) {
			start := time.Now()
			for wait := time.Millisecond; ; wait = min(2*wait, 64*time.Millisecond) {
				result, err = commands()
				if retryable := errors.Is(err, redis.TxFailedErr) || redis.IsLoadingError(err); !retryable || time.Since(start) > retryTimeout {
					return err
				}
				time.Sleep(rand.N(wait)) // At random, so that those who clashed do not meet again.
			}
		})
	}()
	select {
	case err := <-done:
		return result, s.failed(ctx, err)
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
