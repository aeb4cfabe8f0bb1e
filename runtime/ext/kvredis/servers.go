package kvredis

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/redis/go-redis/v9"
)

// servers is the server of the url, or the masters of the cluster that it belongs to. Commands go to a master's
// own client, since the cluster's client would send one again whose answer was lost.
type servers struct {
	first   *redis.Client
	cluster *redis.ClusterClient
	// sharded is nil until the server has been asked whether it has only some of the keys.
	sharded atomic.Pointer[bool]
}

func newServers(options *redis.Options) *servers {
	forMaster := func(master *redis.Options) *redis.Client {
		own := *options
		own.Addr = master.Addr
		return redis.NewClient(&own)
	}
	// Neither connects until it is used.
	cluster := redis.NewClusterClient(&redis.ClusterOptions{
		Addrs: []string{options.Addr}, NewClient: forMaster, MaintNotificationsConfig: options.MaintNotificationsConfig,
	})
	return &servers{first: forMaster(options), cluster: cluster}
}

func (s *servers) close() {
	// Every write has been answered, so a connection that is broken loses nothing.
	_, _ = s.first.Close(), s.cluster.Close()
}

func (s *servers) isSharded(ctx context.Context) (bool, error) {
	if known := s.sharded.Load(); known != nil {
		return *known, nil
	}
	slots, err := s.first.ClusterSlots(ctx).Result() //nolint:staticcheck // Redis 6 lacks its successor, CLUSTER SHARDS.
	// A server that is no cluster refuses the command, and some proxies hang up at it.
	if errors.Is(err, io.EOF) {
		err = s.first.Ping(ctx).Err()
	}
	mayPass := redis.IsAuthError(err) || redis.IsLoadingError(err) || redis.IsMaxClientsError(err) || redis.HasErrorPrefix(err, "BUSY")
	if err != nil && (mayPass || !errors.As(err, new(redis.Error))) {
		return false, err
	}
	masters := map[string]bool{}
	for _, slot := range slots {
		if len(slot.Nodes) > 0 {
			masters[slot.Nodes[0].Addr] = true
		}
	}
	s.sharded.Store(new(len(masters) > 1))
	return len(masters) > 1, nil
}

// of gives the server that has a key.
func (s *servers) of(ctx context.Context, key string) (*redis.Client, error) {
	if sharded, err := s.isSharded(ctx); !sharded {
		return s.first, err
	}
	return s.cluster.MasterForKey(ctx, key)
}

// all gives the servers that have all keys between them.
func (s *servers) all(ctx context.Context) ([]*redis.Client, error) {
	if sharded, err := s.isSharded(ctx); !sharded {
		return []*redis.Client{s.first}, err
	}
	var mu sync.Mutex
	var masters []*redis.Client
	err := s.cluster.ForEachMaster(ctx, func(_ context.Context, master *redis.Client) error {
		mu.Lock()
		defer mu.Unlock()
		masters = append(masters, master)
		return nil
	})
	slices.SortFunc(masters, func(a, b *redis.Client) int { return strings.Compare(a.Options().Addr, b.Options().Addr) })
	return masters, err
}

// relocated tells whether a command was refused because its key has moved, or is moving, to another master. After
// any failure of a cluster it has the map of the masters read again.
func (s *servers) relocated(ctx context.Context, err error) bool {
	if sharded := s.sharded.Load(); err == nil || sharded == nil || !*sharded {
		return false
	}
	s.cluster.ReloadState(ctx)
	_, moved := redis.IsMovedError(err)
	_, moving := redis.IsAskError(err)
	return moved || moving || redis.IsTryAgainError(err)
}
