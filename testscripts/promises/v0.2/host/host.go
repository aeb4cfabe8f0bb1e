// Package host is what the scripts of release 0.2 call. It has a function for each way in which a
// value can pass between Go and a script.
package host

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/netip"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

// These are functions without parameters to a script.
const (
	Motto = "ahoy"
	Crew  = 12
)

// Config is the config of a mount of App.
type Config struct {
	Greeting string
	Times    int `json:"times,omitempty"`
}

// App is a host with an instance.
type App struct{ config Config }

// NewApp makes the instance of a binary.
func NewApp(_ context.Context, config Config) (*App, error) { return &App{config}, nil }

// Close says that the binary has called it.
func (*App) Close() error {
	_, err := fmt.Println("the host is closed")
	return err
}

// Greet shows the config.
func (a *App) Greet(name string) string {
	return strings.Repeat(a.config.Greeting+" ", a.config.Times) + name
}

// Shout is a function of the package.
func Shout(text string) string { return strings.ToUpper(text) }

// Load fails in three ways.
func (*App) Load(_ context.Context, key string) (string, error) {
	switch key {
	case "missing":
		return "", fs.ErrNotExist
	case "busy":
		return "", rill.Errorf("RATE_LIMIT", "slow down").With("retry_after", rill.Duration(time.Millisecond))
	case "broken":
		panic("broken")
	}
	return key, nil
}

// Base is embedded by a pointer.
type Base struct{ Rank int }

// Item has a field of each sort, and one that only Go sees.
type Item struct {
	*Base
	ID     int64    `json:"id,string"`
	Price  float64  `json:"price,string,omitempty"`
	Name   string   `json:"title"`
	Note   *string  `json:"note,omitempty"`
	Tags   []string `json:"tags"`
	Sizes  [2]uint8 `json:"sizes,omitzero"`
	Ready  bool     `json:"ready,string,omitempty"`
	Spare  bool     `json:"spare,omitempty"`
	Rates  map[string]float32
	visits int
}

// Renew takes a struct, and gives a pointer.
func (*App) Renew(item Item) *Item {
	item.ID++
	item.visits++
	return &item
}

// Copy takes a pointer, and gives a struct.
func (*App) Copy(item *Item) Item { return *item }

// Visits shows whether a dict has remembered its struct.
func (*App) Visits(item Item) int32 { return int32(item.visits) }

// Tree is a recursive struct.
type Tree struct {
	Name     string
	Children []Tree
}

// Nest is a recursive type that is no struct.
type Nest []Nest

// Graft takes and gives a recursive struct.
func (*App) Graft(tree Tree) Tree { return Tree{"root", []Tree{tree, tree}} }

// Wrap takes and gives a recursive slice.
func (*App) Wrap(nest Nest) Nest { return Nest{nest, nil} }

// Sum is variadic.
func (*App) Sum(numbers ...int) (sum int) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}

// Next takes and gives an integer that a float64 would round.
func (*App) Next(n int64) int64 { return n + 1 }

// Ratio can give what is not finite.
func (*App) Ratio(a, b float64) float64 { return a / b }

// Find may find nothing.
func (*App) Find(key string) (string, bool) { return key, key != "" }

// Later takes and gives a time.
func (*App) Later(at time.Time, wait time.Duration) time.Time { return at.Add(wait) }

// Twice gives a duration.
func (*App) Twice(wait time.Duration) time.Duration { return 2 * wait }

// Embed gives a vector.
func (*App) Embed(text string) []float32 { return []float32{float32(len(text)), 4} }

// Flip takes a vector.
func (*App) Flip(v []float32) []float32 { return []float32{v[1], v[0]} }

// Echo takes and gives anything.
func (*App) Echo(x any) any { return x }

// Kinds takes invalid values too.
func (*App) Kinds(values []rill.Value) (kinds []string) {
	for _, v := range values {
		kinds = append(kinds, string(v.Kind()))
	}
	return kinds
}

// Enclose takes and gives JSON.
func (*App) Enclose(raw json.RawMessage) json.RawMessage {
	return json.RawMessage("[" + string(raw) + "]")
}

// Neighbour takes and gives a type that is its text.
func (*App) Neighbour(address netip.Addr) netip.Addr { return address.Next() }

// Code is an array that is its text, and so takes a list too.
type Code [2]byte

// MarshalText gives the two bytes.
func (c Code) MarshalText() ([]byte, error) { return c[:], nil }

// UnmarshalText takes two bytes.
func (c *Code) UnmarshalText(text []byte) error {
	if copy(c[:], text) != len(text) {
		return errors.New("too long")
	}
	return nil
}

// Swap takes and gives a Code.
func (*App) Swap(c Code) Code { return Code{c[1], c[0]} }

// Ticket has a text, and cannot be made from it.
type Ticket struct{ number int }

// MarshalText gives the text.
func (t Ticket) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "ticket %d", t.number), nil }

// Issue gives a Ticket.
func (*App) Issue(number int) Ticket { return Ticket{number} }

// Redeem takes a Ticket back.
func (*App) Redeem(t Ticket) int { return t.number }

// Begin gives a handle.
func (*App) Begin() map[int]string { return map[int]string{7: "seven"} }

// Commit takes a handle.
func (*App) Commit(handle map[int]string) string { return handle[7] }
