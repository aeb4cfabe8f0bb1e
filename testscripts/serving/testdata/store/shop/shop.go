// Package shop is the mount of a server in code mode.
package shop

import (
	"io/fs"
	"sync/atomic"
)

// Shop counts its refunds.
type Shop struct{ refunds atomic.Int64 }

// NewShop opens one.
func NewShop() *Shop { return new(Shop) }

// Order may lead to another.
type Order struct {
	ID    string   `json:"id"`
	Cents int      `json:"cents"`
	Tags  []string `json:"tags"`
	Next  *Order   `json:"next,omitempty"`
}

// Orders lists the open orders.
func (*Shop) Orders() []Order { return []Order{{ID: "a", Cents: 250}, {ID: "b", Cents: 900}} }

// Refund pays an order back.
func (s *Shop) Refund(id string) (int, error) {
	if id == "lost" {
		return 0, fs.ErrNotExist
	}
	s.refunds.Add(1)
	return 250, nil
}

// Update changes an order.
func (*Shop) Update(order Order) Order { return order }

// Refunds counts them.
func (s *Shop) Refunds() int { return int(s.refunds.Load()) }
