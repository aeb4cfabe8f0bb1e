package testrun

import (
	"cmp"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// After test::clock, a test runs on virtual time. That stands still while any task can go on, and jumps to the
// next timer once all of them are waiting. So a long backoff takes no real time, and waits that overlap in a
// real run overlap here too. A goroutine detects that moment by asking Go's scheduler whether any other
// goroutine is runnable. Under a journal the sleeping tasks move the clock themselves; see sleepInTurns.

// clock is the virtual time of a test, with its pending timers.
type clock struct {
	mu sync.Mutex
	// now is what the script reads, and test::clock may set it back. Timers go by elapsed, which only grows.
	now      time.Time
	elapsed  time.Duration
	timers   []*timer // the next to fire is last
	sleepers int
	driven   bool
	waking   int // under a journal, the sleepers whose time has come
}

type timer struct {
	due  time.Duration
	fire func()
}

// Clock implements test::clock. It switches the test to virtual time, and sets that. Moving it forward fires the
// timers that become due.
func Clock(_ core.Thread, now core.Value) (bool, *core.Halt) {
	s, to := current, core.NativeTime(now)
	if s.clock == nil {
		// With one processor, the scheduler's count of goroutines that are ready is exact.
		runtime.GOMAXPROCS(1)
		s.clock = &clock{now: to}
		s.options.NoJitter = true
	}
	s.clock.set(to)
	return true, nil
}

// Sleep implements test::sleep. It waits for a duration, in virtual time if the test has a clock.
func Sleep(t core.Thread, duration core.Value) (bool, *core.Halt) {
	length, h := core.NativeDuration(duration)
	if h != nil {
		return false, h
	}
	return true, current.Sleep(t, length)
}

func (c *clock) read() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

func (c *clock) set(to time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.elapsed, c.now = c.after(to.Sub(c.now)), to
	for len(c.timers) > 0 && c.timers[len(c.timers)-1].due <= c.elapsed {
		c.fireNext()
	}
}

// after returns what elapsed will be once d has passed, without overflowing.
func (c *clock) after(d time.Duration) time.Duration {
	return c.elapsed + min(max(d, 0), 1<<63-1-c.elapsed)
}

// schedule sets a timer. Those that are due together fire in the order that they were set.
func (c *clock) schedule(d time.Duration, fire func()) (stop func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	set := &timer{c.after(d), fire}
	at, _ := slices.BinarySearchFunc(c.timers, set, func(a, b *timer) int { return cmp.Compare(b.due, a.due) })
	c.timers = slices.Insert(c.timers, at, set)
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if at := slices.Index(c.timers, set); at >= 0 {
			c.timers = slices.Delete(c.timers, at, at+1)
		}
	}
}

func (c *clock) sleep(t core.Thread, d time.Duration) *core.Halt {
	woken := make(chan struct{})
	stop := c.schedule(d, func() { close(woken) })
	c.countSleeper(t, 1)
	t.BeginWait()
	select {
	case <-woken:
	case <-t.Context().Done():
	}
	stop()
	c.countSleeper(t, -1)
	return t.EndWait()
}

// minRealTimeout is the least real time that a timeout gives its body, so a slow machine fails no test.
const minRealTimeout = time.Second

// deadline is a timeout's timer. Real time ends it too, as a body that only computes never
// moves the clock.
type deadline struct {
	clock      *clock
	fire, stop func()
	real       core.Timer
}

func (d *deadline) start(length time.Duration) *deadline {
	d.stop = d.clock.schedule(length, d.fire)
	return d
}

func (d *deadline) Stop() bool {
	d.stop()
	return d.real.Stop()
}

func (d *deadline) Reset(length time.Duration) bool {
	d.stop()
	d.start(length)
	return d.real.Reset(max(length, minRealTimeout))
}

func (c *clock) countSleeper(t core.Thread, change int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sleepers += change
	if c.sleepers > 0 && !c.driven {
		c.driven = true
		go c.drive(t)
	}
}

// drive advances the clock to the next timer whenever nothing else can run. It returns once no task is asleep.
func (c *clock) drive(t core.Thread) {
	ready := []metrics.Sample{{Name: "/sched/goroutines/runnable:goroutines"}}
	for driven := true; driven; {
		runtime.Gosched()
		c.mu.Lock()
		metrics.Read(ready)
		if ready[0].Value.Uint64() == 0 && t.Resting() && c.sleepers > 0 && len(c.timers) > 0 {
			c.fireNext()
		}
		driven = c.sleepers > 0
		c.driven = driven
		c.mu.Unlock()
	}
}

func (c *clock) fireNext() {
	next := c.timers[len(c.timers)-1]
	c.timers = c.timers[:len(c.timers)-1]
	if wait := next.due - c.elapsed; wait > 0 {
		c.elapsed, c.now = next.due, c.now.Add(wait)
	}
	next.fire()
}
