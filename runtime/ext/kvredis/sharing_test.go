package kvredis_test

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvredis"
	"github.com/rillc/rillc/runtime/rill"
)

const limitedMount = `{"url": %q, "mounts": {"m": {"mode": "read-write", "prefix": "m:", "maxEntries": %d}}}`

func (s *server) fill(t testing.TB, prefix string, count int) {
	t.Helper()
	x.Check(t, s.raw.Eval(t.Context(), `for i = 1, ARGV[2] do redis.call("set", ARGV[1] .. i, 1) end return 0`, nil, prefix, count).Err())
}

func TestNewKeysBesideThoseOfOthers(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	s.fill(t, "other:", 100_000)
	e := x.Open(t, kvredis.New, oneMount, s.url)
	for i := range 500 {
		x.Check(t, errors.Join(e.Set(ctx, "m", fmt.Sprint("s", i), rill.Number(1)), e.Merge(ctx, "m", fmt.Sprint("m", i), nil)))
	}
	if stats := s.raw.Info(ctx, "commandstats").Val(); !strings.Contains(stats, "cmdstat_scan:calls=1,") {
		t.Errorf("want one page of keys to be read:\n%s", stats)
	}

	// The limit is still exact, also with keys that another program adds and deletes.
	const limit = 2000
	e = x.Open(t, kvredis.New, limitedMount, s.url, limit)
	x.Check(t, e.Set(ctx, "m", "first", rill.Number(1)))
	s.fill(t, "m:", limit-2)
	x.Check(t, e.Set(ctx, "m", "last", rill.Number(1)))
	x.Do(e.Set(ctx, "m", "more", rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
	x.Do(x.Open(t, kvredis.New, limitedMount, s.url, limit).Merge(ctx, "m", "more", nil)).Fails(t, "INVALID_INPUT entry_limit_exceeded")
	x.Check(t, errors.Join(s.raw.Del(ctx, "m:1").Err(), e.Set(ctx, "m", "more", rill.Number(1))))
}

func TestASmallMountThatIsFullIsCountedOnce(t *testing.T) {
	const limit = 5
	s, ctx := newServer(t), t.Context()
	s.fill(t, "other:", 20_000)
	e := x.Open(t, kvredis.New, limitedMount, s.url, limit)
	x.Check(t, errors.Join(e.Set(ctx, "m", "0", rill.Number(1)), s.raw.ConfigResetStat(ctx).Err()))
	for i := 1; i < 40; i++ {
		if i >= limit {
			x.Do(e.Set(ctx, "m", fmt.Sprint(i), rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
			x.Check(t, s.raw.Del(ctx, fmt.Sprint("m:", i-limit)).Err()) // as if it had expired
		}
		x.Check(t, e.Set(ctx, "m", fmt.Sprint(i), rill.Number(1)))
	}
	if stats := s.raw.Info(ctx, "commandstats").Val(); strings.Contains(stats, "cmdstat_scan") {
		t.Errorf("want no further scan:\n%s", stats)
	}

	// Another program takes the room that it has made.
	x.Check(t, s.raw.Rename(ctx, "m:39", "m:theirs").Err())
	x.Do(e.Set(ctx, "m", "more", rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
}

// BenchmarkNewKey adds keys to a mount with the default maxEntries, alone and beside the keys of others. Each
// round has a new connection, as a new process would, and the first key is timed by itself too.
func BenchmarkNewKey(b *testing.B) {
	const keysInRound = 200
	for _, others := range []int{0, 100_000} {
		b.Run(fmt.Sprint("others=", others), func(b *testing.B) {
			s, ctx := newServer(b), b.Context()
			s.fill(b, "other:", others)
			var first, all time.Duration
			for b.Loop() {
				e := x.Open(b, kvredis.New, oneMount, s.url)
				began := time.Now()
				for i := range keysInRound {
					x.Check(b, e.Set(ctx, "m", fmt.Sprint(i), rill.Number(1)))
					if i == 0 {
						first += time.Since(began)
					}
				}
				all += time.Since(began)
				x.Check(b, e.Clear(ctx, "m"))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(first.Microseconds())/float64(b.N), "µs/first-key")
			b.ReportMetric(float64(all.Microseconds())/float64(b.N*keysInRound), "µs/key")
		})
	}
}

func TestRefusalsThatCannotPass(t *testing.T) {
	s, ctx := newServer(t), t.Context()
	x.Check(t, s.raw.Do(ctx, "acl", "setuser", "reader", "on", ">pw", "~*", "+get").Err())
	e := x.Open(t, kvredis.New, oneMount, strings.Replace(s.url, ":"+x.Secret, "reader:pw", 1))
	x.Call(e.Get(ctx, "m", "k")).Gives(t, `""`)
	x.Do(e.Set(ctx, "m", "k", rill.Number(1))).Fails(t, "FORBIDDEN permission_denied")
	x.Call(x.Open(t, kvredis.New, oneMount, s.url+"/99").Get(ctx, "m", "k")).Fails(t, "PROTOCOL unsupported_server")
}

// newCluster gives the URL of one of a cluster's masters.
func newCluster(t *testing.T, masters int) (url string) {
	const slots = 16384
	program, ctx := x.Need(t, "redis-server", "Debian's package redis-server"), t.Context()
	var nodes []*redis.Client
	for i := range masters {
		port, bus := x.FreePort(t), x.FreePort(t)
		x.StartServer(t, port, exec.Command(program, "--bind", "127.0.0.1", "--port", port, "--dir", t.TempDir(), "--save", "",
			"--requirepass", x.Secret, "--cluster-enabled", "yes", "--cluster-port", bus))
		node := redis.NewClient(&redis.Options{Addr: "127.0.0.1:" + port, Password: x.Secret})
		t.Cleanup(func() { x.Check(t, node.Close()) })
		x.Check(t, node.ClusterAddSlotsRange(ctx, i*slots/masters, (i+1)*slots/masters-1).Err())
		if i > 0 {
			x.Check(t, nodes[0].Do(ctx, "cluster", "meet", "127.0.0.1", port, bus).Err())
		}
		nodes, url = append(nodes, node), "redis://:"+x.Secret+"@127.0.0.1:"+port
	}
	for _, node := range nodes {
		for start := time.Now(); !strings.Contains(node.ClusterInfo(ctx).Val(), "cluster_state:ok"); time.Sleep(20 * time.Millisecond) {
			if time.Since(start) > 2*time.Minute {
				t.Fatal("the cluster did not form")
			}
		}
	}
	return url
}

func TestAClusterOfOneOrMoreMasters(t *testing.T) {
	const limit = 40
	for _, masters := range []int{1, 3} {
		t.Run(fmt.Sprint(masters), func(t *testing.T) {
			t.Parallel()
			e, ctx := x.Open(t, kvredis.New, limitedMount, newCluster(t, masters), limit), t.Context()
			var names []string
			for i := range limit {
				names = append(names, fmt.Sprint(i))
				x.Check(t, errors.Join(e.Set(ctx, "m", names[i], x.Value(`{"a": 1}`)), e.Merge(ctx, "m", names[i], x.Fields(`{"b": 2}`))))
			}
			x.Do(e.Set(ctx, "m", "more", rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
			x.Call(e.GetAll(ctx, "m")).Has(t, names, limit)
			x.Call(e.Get(ctx, "m", "7")).Gives(t, `{"a": 1, "b": 2}`)
			x.Check(t, e.Clear(ctx, "m"))
			x.Call(e.Keys(ctx, "m")).Gives(t, `null`)
		})
	}
}
