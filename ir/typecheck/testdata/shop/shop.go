package shop

import (
	"iter"
	"time"
)

type Page struct {
	Limit  int `json:"limit,omitempty"`
	Offset int `json:"offset,omitempty"`
}
type Address struct {
	Street, City string
	Zip          int
}
type Line struct {
	SKU      string `json:"sku"`
	Quantity int
}
type Query struct {
	Page
	Status string `json:"status"`
	Since  *time.Time
	Ship   *Address
	Lines  []Line
	ByName map[string]Line
	ID     int64 `json:"id,string,omitempty"`
}
type Customer struct {
	Name    string
	Address Address
	Orders  []struct {
		Lines []Line
		Total float64
	}
	Boss   *Customer
	Values []int
}

func Count(q Query) int                 { return q.Limit }
func Ship(a Address, lines ...Line) int { return 0 }
func Find(id string) (*Customer, error) { return nil, nil }
func All() iter.Seq[Customer]           { return nil }
func Each(f func(Customer) Line)        {}
func Save(c Customer)                   {}
