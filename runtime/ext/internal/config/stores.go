package config

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// FileStores configures kv-file, in one of two forms. With Mounts, the other limits are the defaults for those
// mounts. Without it, the other keys describe a single store, whose mount is named default.
type FileStores struct {
	Mounts       map[string]FileStore `json:"mounts"`
	Store        string               `json:"store"`
	Mode         Mode                 `json:"mode" oneof:"read write read-write"`
	Schema       map[string]Key       `json:"schema"`
	MaxEntries   int64                `json:"maxEntries" default:"10000" min:"1"`
	MaxValueSize int64                `json:"maxValueSize" default:"102400" min:"1"`
	MaxStoreSize int64                `json:"maxStoreSize" default:"10485760" min:"1"`
	// WritePolicy changes nothing: every write is on the disk when it returns.
	WritePolicy string `json:"writePolicy" oneof:"dispose immediate"`
}

// FileStore is one mount of kv-file.
type FileStore struct {
	Mode         Mode           `json:"mode" required:"" oneof:"read write read-write"`
	Store        string         `json:"store" required:""`
	Schema       map[string]Key `json:"schema"`
	MaxEntries   int64          `json:"maxEntries" min:"1"`
	MaxValueSize int64          `json:"maxValueSize" min:"1"`
	MaxStoreSize int64          `json:"maxStoreSize" min:"1"`
	WritePolicy  string         `json:"writePolicy" oneof:"dispose immediate"`
}

func (c FileStores) validate(p cursor) {
	if len(c.Mounts) == 0 {
		if c.Store == "" {
			p.key("mounts").fail("must have at least one mount, unless there is a store")
		}
		return
	}
	const misplaced = "is only for a config without mounts; move it into a mount"
	if c.Store != "" {
		p.key("store").fail(misplaced)
	}
	if c.Mode != "" {
		p.key("mode").fail(misplaced)
	}
	if c.Schema != nil {
		p.key("schema").fail(misplaced)
	}
}

// All gives the mounts of either form, with their limits filled in.
func (c FileStores) All() map[string]FileStore {
	all := maps.Clone(c.Mounts)
	if len(all) == 0 {
		all = map[string]FileStore{"default": {Mode: cmp.Or(c.Mode, "read-write"), Store: c.Store, Schema: c.Schema}}
	}
	for name, m := range all {
		m.MaxEntries, m.MaxValueSize = cmp.Or(m.MaxEntries, c.MaxEntries), cmp.Or(m.MaxValueSize, c.MaxValueSize)
		m.MaxStoreSize = cmp.Or(m.MaxStoreSize, c.MaxStoreSize)
		all[name] = m
	}
	return all
}

// Redis configures kv-redis.
type Redis struct {
	URL    string                 `json:"url" required:""`
	Mounts map[string]RedisPrefix `json:"mounts" required:""`
	// MaxStoreSize and WritePolicy change nothing, as in rill's own extension.
	MaxStoreSize int64  `json:"maxStoreSize"`
	WritePolicy  string `json:"writePolicy" oneof:"dispose immediate"`
}

// RedisPrefix is one mount of kv-redis.
type RedisPrefix struct {
	Mode         Mode           `json:"mode" required:"" oneof:"read write read-write"`
	Prefix       string         `json:"prefix" required:""`
	Schema       map[string]Key `json:"schema"`
	MaxEntries   int64          `json:"maxEntries" default:"10000" min:"1"`
	MaxValueSize int64          `json:"maxValueSize" default:"102400" min:"1"`
	// TTL is in seconds, and 0 for none.
	TTL int64 `json:"ttl"`
}

func (c Redis) validate(p cursor) {
	if u, err := url.Parse(c.URL); p.known(c.URL) && (err != nil || u.Host == "" || u.Scheme != "redis" && u.Scheme != "rediss") {
		p.key("url").fail("must be a URL that starts with redis:// or rediss://")
	}
	if len(c.Mounts) == 0 {
		p.key("mounts").fail("must have at least one mount")
	}
	names := slices.Sorted(maps.Keys(c.Mounts))
	for _, name := range names {
		prefix := c.Mounts[name].Prefix
		outer := slices.IndexFunc(names, func(other string) bool { return other != name && strings.HasPrefix(prefix, c.Mounts[other].Prefix) })
		if outer >= 0 && p.known(prefix) {
			p.key("mounts").key(name).key("prefix").fail("starts with the prefix of mount %s, so the two would share keys", names[outer])
		}
	}
}

// maxTTL is a century in seconds, which still fits a time.Duration.
const maxTTL = 100 * 365 * 24 * 60 * 60

func (c RedisPrefix) validate(p cursor) {
	if c.TTL > maxTTL {
		p.key("ttl").fail("is in seconds, and must be at most %d", int64(maxTTL))
	}
}
