package kvredis

import (
	"context"
	"errors"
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
}

// noteDeleted makes room for as many new keys.
func (c *capacity) noteDeleted(count int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.added -= count
}

// claimEntry counts one more key, or fails if the mount already has maxEntries.
func (s *store) claimEntry(ctx context.Context) error {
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
	roomy := known && total < s.MaxEntries || time.Since(c.taken) < boundLifetime && c.bound+max(c.added, total-c.size) < s.MaxEntries
	if !roomy {
		bound, err := s.countAtMost(ctx, masters, sizes)
		if err != nil {
			return err
		}
		c.bound, c.size, c.taken, c.added = bound, total, time.Now(), 0
		if bound >= s.MaxEntries {
			return kv.TooMany(s.name, s.MaxEntries)
		}
	}
	c.added++
	return nil
}

// countAtMost gives an upper bound on the mount's keys, which is their count if it reaches maxEntries.
func (s *store) countAtMost(ctx context.Context, masters []*redis.Client, sizes []int64) (int64, error) {
	sum, exact := int64(0), true
	for i, master := range masters {
		bound, counted, err := s.sample(ctx, master, sizes[i], float64(s.MaxEntries)/float64(len(masters)))
		if err != nil {
			return 0, err
		}
		sum, exact = sum+bound, exact && counted
	}
	if exact || sum < s.MaxEntries {
		return sum, nil
	}
	keys, err := s.keys(ctx)
	return int64(len(keys)), err
}

// sample reads a server's keys until it is sure of half of the room that seems to be left below limit, or until
// it has counted all. Size is that of its database, or 0 if that is not known.
func (s *store) sample(ctx context.Context, master *redis.Client, size int64, limit float64) (bound int64, counted bool, err error) {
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
			return int64(len(own)), true, err
		}
		seen += len(keys)
		// The count in a sample follows Poisson's law, and falls this far below its mean less than once in 10⁸.
		found, scale := float64(len(own)), float64(size)/float64(max(seen, 1))
		most := (found + 6*math.Sqrt(found) + 20) * scale
		if scale > 1 && most < (found*scale+limit)/2 {
			return int64(most), false, nil
		}
	}
}
