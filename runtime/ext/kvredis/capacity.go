package kvredis

import (
	"context"
	"errors"
	"maps"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

// To hold a mount to maxEntries its keys must be counted, and Redis can do that only by going through the whole
// database, which others may have filled. A counter in the database would be wrong as soon as a key expired or
// another program wrote one. So a mount keeps an upper bound on its count, and counts only when that reaches the
// limit. The bound is the least of the database's size, and an earlier bound plus the keys added since. SCAN
// goes by the keys' hashes, so its first pages are a fair sample, and mostly give a good bound at once.
// A mount that had to be counted in full keeps its keys' names. When it seems full, it asks for those alone.

// boundLifetime limits how long a bound can miss another writer's keys, which it does if as many other keys of
// the database have gone meanwhile.
const boundLifetime = time.Minute

type capacity struct {
	mu sync.Mutex
	// bound was found at the time taken, when the database had size keys.
	bound, size int64
	taken       time.Time
	// added is the keys that this process has added since, less those that it has deleted.
	added int64
	// names has the keys, with their prefix, that were counted or added. It is nil if bound is from a sample.
	names map[string]bool
}

// noteDeleted makes room for a new key.
func (c *capacity) noteDeleted(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.added--
	delete(c.names, name)
}

// hasRoom tells whether the bound is still below limit, now that the database has size keys.
func (c *capacity) hasRoom(size, limit int64) bool {
	return time.Since(c.taken) < boundLifetime && c.bound+max(c.added, size-c.size) < limit
}

// claimEntry counts one more key, or fails if the mount already has maxEntries.
func (s *store) claimEntry(ctx context.Context, key string) error {
	masters, err := s.servers.all(ctx)
	if err != nil {
		return err
	}
	sizes, total, known := make([]int64, len(masters)), int64(0), true
	for i, master := range masters {
		sizes[i], err = master.DBSize(ctx).Result()
		if err != nil && !errors.As(err, new(redis.Error)) { // A user may lack the right to ask.
			return err
		}
		total, known = total+sizes[i], known && err == nil
	}
	c := &s.capacity
	c.mu.Lock()
	defer c.mu.Unlock()
	roomy := known && total < s.MaxEntries || c.hasRoom(total, s.MaxEntries)
	if !roomy && int64(len(c.names)) >= s.MaxEntries {
		if err := s.forgetMissing(ctx); err != nil {
			return err
		}
		if int64(len(c.names)) >= s.MaxEntries {
			return kv.TooMany(s.name, s.MaxEntries)
		}
		roomy = c.hasRoom(total, s.MaxEntries)
	}
	if !roomy {
		bound, names, err := s.countAtMost(ctx, masters, sizes)
		if err != nil {
			return err
		}
		c.bound, c.size, c.taken, c.added, c.names = bound, total, time.Now(), 0, names
		if bound >= s.MaxEntries {
			return kv.TooMany(s.name, s.MaxEntries)
		}
	}
	c.added++
	if c.names != nil && int64(len(c.names)) < s.MaxEntries {
		c.names[s.Prefix+key] = true
	}
	return nil
}

// forgetMissing takes the keys that have expired or been deleted off the count. The caller holds the lock.
func (s *store) forgetMissing(ctx context.Context) error {
	c := &s.capacity
	queues, answers := map[*redis.Client]redis.Pipeliner{}, map[string]*redis.IntCmd{}
	for name := range c.names {
		server, err := s.servers.of(ctx, name)
		if err != nil {
			return err
		}
		if queues[server] == nil {
			queues[server] = server.Pipeline()
		}
		answers[name] = queues[server].Exists(ctx, name)
	}
	for _, queue := range queues {
		_, err := queue.Exec(ctx)
		if redis.IsPermissionError(err) { // A user without the right to ask must count again.
			c.names = nil
			return nil
		}
		if err != nil {
			return err
		}
	}
	for name, answer := range answers {
		if answer.Val() == 0 {
			c.added--
			delete(c.names, name)
		}
	}
	return nil
}

// countAtMost gives an upper bound on the mount's keys, which is their count if it reaches maxEntries. It gives
// their names too if it has seen them all.
func (s *store) countAtMost(ctx context.Context, masters []*redis.Client, sizes []int64) (int64, map[string]bool, error) {
	// If the samples leave a doubt, the second round has no room to be sure of, and so counts all.
	for limit := float64(s.MaxEntries) / float64(len(masters)); ; limit = 0 {
		sum, exact, names := int64(0), true, map[string]bool{}
		for i, master := range masters {
			bound, own, err := s.sample(ctx, master, sizes[i], limit)
			if err != nil {
				return 0, nil, err
			}
			sum, exact = sum+bound, exact && own != nil
			maps.Copy(names, own)
		}
		if exact {
			return sum, names, nil
		}
		if sum < s.MaxEntries {
			return sum, nil, nil
		}
	}
}

// sample reads a server's keys until it is sure of half of the room that seems to be left below limit, or until
// it has counted all, whose names it then gives. Size is that of its database, or 0 if that is not known.
func (s *store) sample(ctx context.Context, master *redis.Client, size int64, limit float64) (bound int64, names map[string]bool, err error) {
	own, seen := map[string]bool{}, 0
	for cursor, page := uint64(0), int64(batch); ; page = min(2*page, 10*batch) {
		var keys []string
		keys, cursor, err = master.Scan(ctx, cursor, "", page).Result()
		for _, key := range keys {
			if strings.HasPrefix(key, s.Prefix) {
				own[key] = true
			}
		}
		if err != nil || cursor == 0 {
			return int64(len(own)), own, err
		}
		seen += len(keys)
		// The count in a sample follows Poisson's law, and falls this far below its mean less than once in 10⁸.
		found, scale := float64(len(own)), float64(size)/float64(max(seen, 1))
		most := (found + 6*math.Sqrt(found) + 20) * scale
		// Past a quarter of the database it is better to finish, as a count leaves more room than a bound.
		if scale > 4 && most < (found*scale+limit)/2 {
			return int64(most), nil, nil
		}
	}
}
