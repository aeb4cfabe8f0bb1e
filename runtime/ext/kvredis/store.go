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
	// patience is how long a merge keeps losing to others, and a call waits for a server that is loading its data.
	patience = 30 * time.Second
	// batch is the count of keys in one command.
	batch = 1000
)

// store is the kv.Store of one mount.
type store struct {
	config.RedisPrefix
	name   string
	client *redis.Client
	// turns makes this process's merges of one key wait for each other, as all but one would lose anyway.
	turns [64]chan struct{}
}

func newStore(name string, c config.RedisPrefix, client *redis.Client) *store {
	s := &store{RedisPrefix: c, name: name, client: client}
	for i := range s.turns {
		s.turns[i] = make(chan struct{}, 1)
	}
	return s
}

func (s *store) Get(ctx context.Context, key string) ([]byte, error) {
	return ask(ctx, s, func() ([]byte, error) { return s.get(ctx, s.client, key) })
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
	keys, err := ask(ctx, s, func() ([]string, error) { return s.scan(ctx, s.client) })
	for i, key := range keys {
		keys[i] = strings.TrimPrefix(key, s.Prefix)
	}
	return keys, err
}

func (s *store) All(ctx context.Context) (map[string][]byte, error) {
	return ask(ctx, s, func() (map[string][]byte, error) {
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

// checkRoom counts the mount's keys only if the whole database has enough of them to fill it.
func (s *store) checkRoom(ctx context.Context, from redis.Cmdable) error {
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
	return tell(ctx, s, func() error {
		if replaced, err := s.client.SetXX(ctx, s.Prefix+key, value, s.lifetime()).Result(); replaced || err != nil {
			return err
		}
		if err := s.checkRoom(ctx, s.client); err != nil {
			return err
		}
		return s.client.Set(ctx, s.Prefix+key, value, s.lifetime()).Err()
	})
}

func (s *store) Update(ctx context.Context, key string, change func([]byte) ([]byte, error)) error {
	turn := s.turns[crc32.ChecksumIEEE([]byte(key))%uint32(len(s.turns))]
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	attempt := func(tx *redis.Tx) error {
		value, err := s.get(ctx, tx, key)
		if err == nil && value == nil {
			err = s.checkRoom(ctx, tx)
		}
		if err == nil {
			value, err = change(value)
		}
		if err == nil {
			_, err = tx.TxPipelined(ctx, func(queue redis.Pipeliner) error { return queue.Set(ctx, s.Prefix+key, value, s.lifetime()).Err() })
		}
		return err
	}
	return tell(ctx, s, func() error { return s.client.Watch(ctx, attempt, s.Prefix+key) })
}

func (s *store) Delete(ctx context.Context, key string) (bool, error) {
	count, err := ask(ctx, s, func() (int64, error) { return s.client.Del(ctx, s.Prefix+key).Result() })
	return count > 0, err
}

func (s *store) Clear(ctx context.Context) error {
	return tell(ctx, s, func() error {
		keys, err := s.scan(ctx, s.client)
		for some := range slices.Chunk(keys, batch) {
			if err == nil {
				err = s.client.Del(ctx, some...).Err()
			}
		}
		return err
	})
}

func tell(ctx context.Context, s *store, commands func() error) error {
	_, err := ask(ctx, s, func() (struct{}, error) { return struct{}{}, commands() })
	return err
}

// ask runs commands until the server takes them. It returns as soon as ctx ends, though the client
// goes on waiting for a reply until its own timeout.
func ask[T any](ctx context.Context, s *store, commands func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- call.Protected(func() (err error) {
			start := time.Now()
			for wait := time.Millisecond; ; wait = min(2*wait, 64*time.Millisecond) {
				result, err = commands()
				if putOff := errors.Is(err, redis.TxFailedErr) || redis.IsLoadingError(err); !putOff || time.Since(start) > patience {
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
