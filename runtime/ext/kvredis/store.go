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
)

const (
	// retryTimeout is how long a call is retried while its merge conflicts with others, or while the server is
	// loading its data or moving the key.
	retryTimeout = 30 * time.Second
	// batch is the count of keys in one command.
	batch = 1000
)

// store is the kv.Store of one mount.
type store struct {
	config.RedisPrefix
	name     string
	servers  *servers
	capacity capacity
	// keyLocks serialises this process's merges of a key, by the key's hash. Of concurrent transactions on one
	// key, all but one would fail anyway.
	keyLocks [64]chan struct{}
}

func newStore(name string, c config.RedisPrefix, servers *servers) *store {
	s := &store{RedisPrefix: c, name: name, servers: servers}
	for i := range s.keyLocks {
		s.keyLocks[i] = make(chan struct{}, 1)
	}
	return s
}

func (s *store) Get(ctx context.Context, key string) ([]byte, error) {
	return atKey(ctx, s, key, func(server *redis.Client) ([]byte, error) { return s.get(ctx, server, key) })
}

func (s *store) get(ctx context.Context, from redis.Cmdable, key string) ([]byte, error) {
	text, err := from.Get(ctx, s.Prefix+key).Result()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	return append([]byte{}, text...), err
}

var globMarks = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`)

// eachBatch hands on the mount's keys with their prefix, each once, and some of one server's at a time.
func (s *store) eachBatch(ctx context.Context, use func(server *redis.Client, keys []string) error) error {
	masters, err := s.servers.all(ctx)
	for i := 0; i < len(masters) && err == nil; i++ {
		found := masters[i].Scan(ctx, 0, globMarks.Replace(s.Prefix)+"*", batch).Iterator()
		keys := slices.Compact(slices.Sorted(found.Vals(ctx)))
		err = found.Err()
		for some := range slices.Chunk(keys, batch) {
			if err == nil {
				err = use(masters[i], some)
			}
		}
	}
	return err
}

func (s *store) keys(ctx context.Context) (all []string, err error) {
	err = s.eachBatch(ctx, func(_ *redis.Client, keys []string) error {
		for _, key := range keys {
			all = append(all, strings.TrimPrefix(key, s.Prefix))
		}
		return nil
	})
	return all, err
}

func (s *store) Keys(ctx context.Context) ([]string, error) {
	return query(ctx, s, func() ([]string, error) { return s.keys(ctx) })
}

// All asks for each key by itself, in a pipeline, as a cluster refuses a command whose keys are in several slots.
func (s *store) All(ctx context.Context) (map[string][]byte, error) {
	return query(ctx, s, func() (map[string][]byte, error) {
		all := map[string][]byte{}
		return all, s.eachBatch(ctx, func(server *redis.Client, keys []string) error {
			queue, answers := server.Pipeline(), make([]*redis.SliceCmd, len(keys))
			for i, key := range keys {
				answers[i] = queue.MGet(ctx, key) // Unlike GET, it passes over a key of another type.
			}
			_, err := queue.Exec(ctx)
			for i, answer := range answers {
				for _, value := range answer.Val() {
					if text, ok := value.(string); ok { // It may have expired since the scan.
						all[strings.TrimPrefix(keys[i], s.Prefix)] = []byte(text)
					}
				}
			}
			return err
		})
	})
}

func (s *store) lifetime() time.Duration { return time.Duration(s.TTL) * time.Second }

func (s *store) Set(ctx context.Context, key string, value []byte) error {
	_, err := atKey(ctx, s, key, func(server *redis.Client) (string, error) {
		if replaced, err := server.SetXX(ctx, s.Prefix+key, value, s.lifetime()).Result(); replaced || err != nil {
			return "", err
		}
		if err := s.claimEntry(ctx, key); err != nil {
			return "", err
		}
		return server.Set(ctx, s.Prefix+key, value, s.lifetime()).Result()
	})
	return err
}

// errNewKey ends a transaction that has yet to claim its entry. It must not do so while it holds a connection,
// since the claim needs another.
var errNewKey = errors.New("the key is new")

func (s *store) Update(ctx context.Context, key string, change func([]byte) ([]byte, error)) error {
	lock := s.keyLocks[crc32.ChecksumIEEE([]byte(key))%uint32(len(s.keyLocks))]
	select {
	case lock <- struct{}{}:
		defer func() { <-lock }()
	case <-ctx.Done():
		return ctx.Err()
	}
	claimed := false
	attempt := func(tx *redis.Tx) error {
		value, err := s.get(ctx, tx, key)
		if err == nil && value == nil && !claimed {
			err = errNewKey
		}
		if err == nil {
			value, err = change(value)
		}
		if err == nil {
			_, err = tx.TxPipelined(ctx, func(queue redis.Pipeliner) error { return queue.Set(ctx, s.Prefix+key, value, s.lifetime()).Err() })
		}
		return err
	}
	_, err := atKey(ctx, s, key, func(server *redis.Client) (none struct{}, err error) {
		if err = server.Watch(ctx, attempt, s.Prefix+key); !errors.Is(err, errNewKey) {
			return none, err
		}
		if err = s.claimEntry(ctx, key); err != nil {
			return none, err
		}
		claimed = true
		return none, server.Watch(ctx, attempt, s.Prefix+key)
	})
	return err
}

func (s *store) Delete(ctx context.Context, key string) (bool, error) {
	return atKey(ctx, s, key, func(server *redis.Client) (bool, error) {
		count, err := server.Del(ctx, s.Prefix+key).Result()
		if count > 0 {
			s.capacity.noteDeleted(s.Prefix + key)
		}
		return count > 0, err
	})
}

func (s *store) Clear(ctx context.Context) error {
	_, err := query(ctx, s, func() (none struct{}, _ error) {
		return none, s.eachBatch(ctx, func(server *redis.Client, keys []string) error {
			queue := server.Pipeline()
			for _, key := range keys {
				queue.Del(ctx, key)
			}
			_, err := queue.Exec(ctx)
			return err
		})
	})
	return err
}

// atKey is a query of the server that has a key.
func atKey[T any](ctx context.Context, s *store, key string, commands func(server *redis.Client) (T, error)) (T, error) {
	return query(ctx, s, func() (none T, _ error) {
		server, err := s.servers.of(ctx, s.Prefix+key)
		if err != nil {
			return none, err
		}
		return commands(server)
	})
}

// query runs commands, and retries them after a conflict or while the server is not ready. It returns as soon as
// ctx ends, though the client goes on waiting for a reply until its own timeout.
func query[T any](ctx context.Context, s *store, commands func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- call.Protected(func() (err error) {
			start := time.Now()
			for wait := time.Millisecond; ; wait = min(2*wait, 64*time.Millisecond) {
				result, err = commands()
				if retryable := errors.Is(err, redis.TxFailedErr) || redis.IsLoadingError(err) || s.servers.relocated(ctx, err); !retryable || time.Since(start) > retryTimeout {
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
