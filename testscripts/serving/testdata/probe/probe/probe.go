// Package probe is a host that misbehaves on request.
package probe

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"time"
)

type Config struct{ Key string }

type Probe struct {
	key      string
	released chan struct{}
}

func NewProbe(config Config) *Probe {
	fmt.Println("probe opened")
	return &Probe{config.Key, make(chan struct{})}
}

func (p *Probe) Close() { fmt.Fprintln(os.Stderr, "probe closed") }

func (p *Probe) Key() string { return p.key }

func (p *Probe) Fail() error { return fmt.Errorf("open /srv/private/%s: %w", p.key, fs.ErrNotExist) }

func (p *Probe) Panic(text string) { panic("/srv/private " + text) }

// Wait ends with its context, or at Release.
func (p *Probe) Wait(ctx context.Context) {
	select {
	case <-ctx.Done():
	case <-p.released:
	}
}

// Stick ignores its context.
func (p *Probe) Stick() { <-p.released }

func (p *Probe) Release() { close(p.released) }

func (p *Probe) Nap(ms int) { time.Sleep(time.Duration(ms) * time.Millisecond) }
