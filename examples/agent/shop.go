package main

import (
	"slices"
	"sync"

	"github.com/rillc/rillc/eval"
	"github.com/rillc/rillc/runtime/rill"
)

type order struct {
	ID       string `json:"id"`
	Cents    int    `json:"cents"`
	DaysLate int    `json:"days_late"`
}

// shop has a lock, since a script may call its functions from several goroutines.
type shop struct {
	mu   sync.Mutex
	open []order
}

func newShop() *shop {
	return &shop{open: []order{{"a-1", 2500, 0}, {"a-2", 900, 4}, {"a-3", 1200, 11}}}
}

// functions is all that a script can reach.
func (s *shop) functions() []eval.Option {
	return []eval.Option{
		eval.Func("shop::orders", s.orders, "Lists the open orders."),
		eval.Func("shop::refund", s.refund, "Refunds an order, and gives the cents that were paid back.", "id"),
	}
}

func (s *shop) orders() []order {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.open)
}

func (s *shop) refund(id string) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.open, func(o order) bool { return o.ID == id })
	if at < 0 {
		return 0, rill.Errorf("NOT_FOUND", "there is no open order %q", id)
	}
	cents := s.open[at].Cents
	s.open = slices.Delete(s.open, at, at+1)
	return cents, nil
}
