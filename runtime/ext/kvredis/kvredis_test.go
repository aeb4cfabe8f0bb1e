package kvredis_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvredis"
	"github.com/rillc/rillc/runtime/rill"
)

const oneMount = `{"url": %q, "mounts": {"m": {"mode": "read-write", "prefix": "app[1]:"}}}`

// TestMain runs the tests, or else merges fields into a store if a test has started this binary as a child.
func TestMain(m *testing.M) {
	args := x.ChildArgs()
	if args == nil {
		os.Exit(m.Run())
	}
	e, err := kvredis.New(fmt.Appendf(nil, oneMount, args[0]))
	if err != nil {
		log.Fatal(err)
	}
	x.Merge(e.Merge, args[1], args[2])
}

// server is a redis-server of the test's own, which has a password and keeps its data.
type server struct {
	url   string
	raw   *redis.Client
	start func()
	kill  func()
}

func newServer(t testing.TB) *server {
	t.Helper()
	program, port, dir := x.Need(t, "redis-server", "Debian's package redis-server"), x.FreePort(t), t.TempDir()
	s := &server{url: "redis://:" + x.Secret + "@127.0.0.1:" + port, raw: redis.NewClient(&redis.Options{Addr: "127.0.0.1:" + port, Password: x.Secret})}
	t.Cleanup(func() { x.Check(t, s.raw.Close()) })
	s.start = func() {
		s.kill = x.StartServer(t, port, exec.Command(program, "--bind", "127.0.0.1", "--port", port, "--dir", dir,
			"--requirepass", x.Secret, "--save", "", "--appendonly", "yes", "--appendfsync", "no"))
	}
	s.start()
	return s
}

func TestTheFormatIsReadAndWritten(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	data, err := os.ReadFile("testdata/strings.json")
	var fixture map[string]string
	x.Check(t, errors.Join(err, json.Unmarshal(data, &fixture)))
	e := x.Open(t, kvredis.New, oneMount, s.url)
	x.Call(e.Keys(ctx, "m")).Gives(t, `null`)
	x.Check(t, s.raw.MSet(ctx, fixture).Err())
	x.Check(t, s.raw.Set(ctx, "app1:other", "1", 0).Err()) // The prefix would fit this as a glob.
	x.Call(e.Keys(ctx, "m")).Gives(t, `["id", "name", "user:7"]`)
	all, err := e.GetAll(ctx, "m")
	x.Check(t, errors.Join(err, e.Clear(ctx, "m")))
	x.Call(s.raw.Keys(ctx, "*").Result()).Gives(t, `["app1:other"]`)
	for key, value := range all.Entries() {
		x.Check(t, e.Set(ctx, "m", key.Text(), value))
	}
	for key, want := range fixture {
		if got := s.raw.Get(ctx, key).Val(); got != want {
			t.Errorf("%s: got %s, want %s", key, got, want)
		}
	}
	x.Call(e.Delete(ctx, "m", "id")).Gives(t, `true`)
	x.Call(e.Delete(ctx, "m", "id")).Gives(t, `false`)
	x.Call(e.Get(ctx, "m", "id")).Gives(t, `""`)
	x.Do(e.Merge(ctx, "m", "name", nil)).Fails(t, "INVALID_INPUT merge_non_dict")
	x.Check(t, errors.Join(s.raw.Set(ctx, "app[1]:text", "", 0).Err(), s.raw.LPush(ctx, "app[1]:list", 1).Err()))
	x.Call(e.Get(ctx, "m", "text")).Fails(t, "UNAVAILABLE store_corrupt")
	x.Call(e.Get(ctx, "m", "list")).Fails(t, "TYPE_MISMATCH type_mismatch")
}

func TestSchemasLimitsAndLifetimes(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	e := x.Open(t, kvredis.New, `{"url": %q, "mounts": {
		"d": {"mode": "write", "prefix": "d:", "schema": {"n": {"type": "number", "default": 5}}},
		"r": {"mode": "read", "prefix": "r:"},
		"t": {"mode": "read-write", "prefix": "t:", "ttl": 600, "maxEntries": 2}}}`, s.url)
	x.Call(e.Get(ctx, "d", "n")).Gives(t, `5`)
	x.Call(e.GetOr(ctx, "d", "n", rill.Number(1))).Gives(t, `1`)
	x.Check(t, e.Clear(ctx, "d"))
	x.Call(e.Has(ctx, "d", "n")).Gives(t, `true`)
	x.Do(e.Set(ctx, "d", "n", rill.Bool(true))).Fails(t, "TYPE_MISMATCH type_mismatch")
	x.Do(e.Set(ctx, "d", "other", rill.Bool(true))).Fails(t, "INVALID_INPUT schema_violation")
	x.Do(e.Clear(ctx, "r")).Fails(t, "INVALID_INPUT readonly_mount")
	x.Do(e.Clear(ctx, "x")).Fails(t, "INVALID_INPUT unknown_mount")
	for range 2 {
		x.Check(t, errors.Join(e.Set(ctx, "t", "a", rill.Number(1)), e.Merge(ctx, "t", "b", x.Fields(`{"x": 1}`))))
		for _, key := range []string{"t:a", "t:b"} {
			if left := s.raw.TTL(ctx, key).Val(); left <= 0 || left > 600*time.Second {
				t.Errorf("%s has %v left", key, left)
			}
			x.Check(t, s.raw.Persist(ctx, key).Err())
		}
	}
	x.Do(e.Set(ctx, "t", "c", rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
	x.Do(e.Merge(ctx, "t", "c", nil)).Fails(t, "INVALID_INPUT entry_limit_exceeded")
	x.Call(e.Mounts()[2], nil).Gives(t, `{"name": "t", "mode": "read-write", "schema": "open", "max_entries": 2, "max_value_size": 102400, "prefix": "t:", "ttl": 600}`)
}

func TestKeysOfManyPages(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	stored, names := map[string]string{}, []string{}
	for i := range 3500 {
		names = append(names, fmt.Sprint(i))
		stored["app[1]:"+names[i]] = "1"
	}
	x.Check(t, s.raw.MSet(ctx, stored).Err())
	e := x.Open(t, kvredis.New, oneMount, s.url)
	x.Call(e.GetAll(ctx, "m")).Has(t, names, len(names))
	x.Check(t, e.Clear(ctx, "m"))
	x.Call(s.raw.DBSize(ctx).Result()).Gives(t, `0`)
}

func TestTwoProcessesMergeAtOnce(t *testing.T) {
	s := newServer(t)
	written := x.MergeAtOnce(t, s.url, 200, "a", "b")
	x.Call(x.Open(t, kvredis.New, oneMount, s.url).Get(t.Context(), "m", "shared")).Has(t, written, 400)
}

func TestTheServerIsRestarted(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	e := x.Open(t, kvredis.New, oneMount, s.url)
	x.Check(t, e.Merge(ctx, "m", "k", x.Fields(`{"a": 1}`)))
	s.kill()
	s.start()
	x.Check(t, e.Merge(ctx, "m", "k", x.Fields(`{"b": 2}`)))
	s.kill()
	if err := x.Call(e.Get(ctx, "m", "k")).Fails(t, "UNAVAILABLE connection_failed"); strings.Contains(err.Message, "127.0.0.1") {
		t.Error(err)
	}
	s.start()
	x.Call(e.Get(ctx, "m", "k")).Gives(t, `{"a": 1, "b": 2}`)
}

func TestAWrongPassword(t *testing.T) {
	s := newServer(t)
	for _, login := range []string{"", ":" + x.Secret + "2@"} {
		e := x.Open(t, kvredis.New, oneMount, strings.Replace(s.url, ":"+x.Secret+"@", login, 1))
		x.Call(e.Get(t.Context(), "m", "k")).Fails(t, "AUTH authentication_failed")
	}
}

func TestASilentServer(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	x.Check(t, err)
	defer func() { x.Check(t, silent.Close()) }()
	url := "redis://" + silent.Addr().String()
	x.Call(x.Open(t, kvredis.New, oneMount, url+"?read_timeout=20ms").Get(t.Context(), "m", "k")).Fails(t, "TIMEOUT request_timeout")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	if _, err := x.Open(t, kvredis.New, oneMount, url+"?read_timeout=-1").Get(ctx, "m", "k"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
