package core

import (
	"fmt"
	"sync/atomic"
)

// A script may catch the same halt again and again, as when a loop guards a division. Each time, the halt
// would need a copy with its site, and a new frame for the construct that caught it.
//
// But halts are immutable, so the same halt at the same site always gives the same result. Each Site
// therefore caches the last two halts that it has derived, by the address of the halt that they came from.
// That can only hit for a halt which is made once and returned many times, so only those that are marked as
// Reusable, and those derived from them, are cached.

// Source is a script's name and the lines that its sites are on.
type Source struct {
	Name  string
	Lines []SourceLine
	// sites is a hash table of the places that have been asked for.
	sites [64]atomic.Pointer[Site]
}

// SourceLine is a line of a script, kept to show where a halt happened.
type SourceLine struct {
	Number int
	Text   string
}

// Site is a place in a script where a halt can start or be caught.
type Site struct {
	Source       *Source
	Line, Column int32
	recent       [2]atomic.Pointer[derivation]
	warned       atomic.Bool
	next         *Site // in its Source's table
}

// derivation records that a site made the halt to out of the halt from. Each Site keeps its last two.
type derivation struct{ from, to *Halt }

func (s *Site) String() string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, s.Line, s.Column)
}

// recall returns the halt that the site last made out of from, or nil.
func (s *Site) recall(from *Halt) *Halt {
	for i := range s.recent {
		if d := s.recent[i].Load(); d != nil && d.from == from {
			return d.to
		}
	}
	return nil
}

// remember caches that the site made to out of from, if from descends from a Reusable halt. It returns to.
func (s *Site) remember(from, to *Halt) *Halt {
	if from.reuse > 0 {
		to.reuse = from.reuse - 1
		s.recent[1].Store(s.recent[0].Swap(&derivation{from, to}))
	}
	return to
}

// Site gives the same Site for the same place. Generated code names a place by its line and
// column, so it needs no table that an edit would renumber.
func (s *Source) Site(line, column int32) *Site {
	bucket := &s.sites[uint32(line*13+column)%uint32(len(s.sites))]
	for {
		first := bucket.Load()
		for site := first; site != nil; site = site.next {
			if site.Line == line && site.Column == column {
				return site
			}
		}
		if site := (&Site{Source: s, Line: line, Column: column, next: first}); bucket.CompareAndSwap(first, site) {
			return site
		}
	}
}

// In places a halt, as At does, at a line and a column of a source. It is kept out of line because generated
// code calls it on every path that halts.
//
//go:noinline
func (h *Halt) In(source *Source, line, column int32) *Halt {
	if h.site != nil {
		return h
	}
	return h.At(source.Site(line, column))
}
