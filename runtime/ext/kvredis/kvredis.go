// Package kvredis is the extension kv-redis: keys and values on a Redis server or cluster. In its format, "kv-redis
// strings", each value is a Redis string of JSON text, whose name is the mount's prefix followed by the key.
package kvredis

import (
	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

// The client's log is turned off because it shows the server's address. Each failure is returned by its call
// anyway.
func init() { logging.Disable() }

// Extension is one mount of kv-redis in a project. Its own config mounts one or more prefixes.
type Extension struct {
	kv.Functions
	mounts  *kv.Mounts
	config  config.Redis
	servers *servers
}

// New makes a mount from its config. It does not connect until a function is called, and reconnects by itself
// after an outage.
func New(data []byte) (*Extension, error) {
	var c config.Redis
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	options, err := redis.ParseURL(c.URL)
	if err != nil { // Its text quotes the URL.
		return nil, &config.Error{Field: "url", Message: "must be redis://USER:PASSWORD@HOST:PORT/DATABASE, where the database is a number, with only options that go-redis knows"}
	}
	// A command that the server may have run is never sent again.
	options.MaxRetries = -1
	options.ContextTimeoutEnabled, options.DisableIdentity = true, true
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}

	e := &Extension{config: c, servers: newServers(options), mounts: kv.NewMounts(kv.Dialect{
		NoMount: kv.Invalid("unknown_mount"), ReadOnly: kv.Invalid("readonly_mount"), Undeclared: kv.Invalid("schema_violation"),
		WrongType: kv.Fault{Atom: call.TypeMismatch, Kind: "type_mismatch"}, NotDict: kv.Invalid("merge_non_dict"),
	})}
	e.Functions = e.mounts.Functions()
	for name, m := range c.Mounts {
		e.mounts.Add(kv.Mount{
			Name: name, Mode: m.Mode, Schema: m.Schema, MaxEntries: m.MaxEntries, MaxValueSize: m.MaxValueSize,
			Store: newStore(name, m, e.servers),
		})
	}
	return e, nil
}

// Close closes the connections.
func (e *Extension) Close() error {
	e.mounts.Close()
	e.servers.close()
	return nil
}

// Mount describes a mounted prefix. Its TTL is in seconds, and 0 for none.
type Mount struct {
	kv.Summary
	Prefix string `json:"prefix"`
	TTL    int64  `json:"ttl"`
}

// Mounts lists the mounted prefixes.
func (e *Extension) Mounts() []Mount {
	var list []Mount
	for _, summary := range e.Functions.Mounts() {
		m := e.config.Mounts[summary.Name]
		list = append(list, Mount{summary, m.Prefix, m.TTL})
	}
	return list
}
