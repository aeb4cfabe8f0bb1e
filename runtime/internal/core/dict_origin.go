package core

import (
	"reflect"
	"slices"
)

// Origin is the Go struct that a dict was made from. It is kept so that a dict which goes back to Go does not
// lose what it cannot show, such as unexported fields. It follows the dict through spreads and updates.
type Origin struct {
	// Go is the struct, or the pointer to it.
	Go any
	// Private is set if the struct has fields that the dict lacks.
	Private bool
	// Dict is the dict as it was made.
	Dict Value
}

// shapeWithOrigins is what the head of a dict with origins points at, in place of a plain Shape. That head is
// marked with headHasOrigins.
type shapeWithOrigins struct {
	Shape
	origins []*Origin // the latest spread is last
}

// WithOrigin records that a dict was made from the Go value x, and returns the dict. It changes the block in
// place, so the caller must have just made it with Dict.
func WithOrigin(dict Value, x any, private bool) Value {
	all := &struct {
		shape  shapeWithOrigins
		origin Origin
		only   [1]*Origin
	}{origin: Origin{x, private, dict}}
	all.only[0] = &all.origin
	if len(ShapeOf(dict).keys) > smallDict {
		ShapeOf(dict).hashed() // so that the dicts of one Go type share an index
	}
	return all.shape.head(dict, all.only[:])
}

// head puts s in place of the shape of a dict that was just made.
func (s *shapeWithOrigins) head(dict Value, origins []*Origin) Value {
	s.keys, s.origins = ShapeOf(dict).keys, origins
	s.index.Store(ShapeOf(dict).index.Load())
	BlockOf(dict)[0] = pointingAt(KindNumber, s, headHasOrigins)
	return dict
}

// hasOrigins tells whether v is a dict that was made from a Go value, or from such a dict.
func (v Value) hasOrigins() bool {
	return v.Is(KindDict) && !IsTable(v) && (*Value)(v.p).n == headHasOrigins
}

// Origins gives the structs that a dict was made from, one of each Go type, with the latest last.
func (v Value) Origins() []*Origin {
	if !v.hasOrigins() {
		return nil
	}
	return (*shapeWithOrigins)((*Value)(v.p).p).origins
}

// Unchanged tells whether dict has, under every key of the origin, the very value that it was given.
func (o *Origin) Unchanged(dict Value) bool {
	if dict == o.Dict {
		return true
	}
	keys, _ := o.Dict.Entries()
	return !slices.ContainsFunc(keys, func(key Value) bool { return !o.Gave(key.Text(), dict.Get(key)) })
}

// Gave tells whether value is the very one that the origin's dict had under a key, or an equal string. For a
// key that it lacked, that value is Unset.
func (o *Origin) Gave(key string, value Value) bool {
	given := o.Dict.Lookup(key)
	return given == value || given.Is(KindString) && value.Is(KindString) && given.Text() == value.Text()
}

// MaxKeysWithOrigins is the most keys of a dict that takes over origins, and is more than any struct has. A
// dict with origins is copied whole at each update, which a large one must not be just because a struct was
// once spread into it.
const MaxKeysWithOrigins = 1024

// withOriginsOf returns dict, or a copy of it, with the origins of source added. Where both have an origin of
// one Go type, that of source wins.
func withOriginsOf(dict, source Value) Value {
	if !source.hasOrigins() || !dict.Is(KindDict) || dict.EntryCount() > MaxKeysWithOrigins {
		return dict
	}
	if dict.hasOrigins() && ShapeOf(dict) == ShapeOf(source) {
		return dict
	}
	origins := source.Origins()
	for _, own := range dict.Origins() {
		if !slices.ContainsFunc(origins, func(o *Origin) bool { return reflect.TypeOf(o.Go) == reflect.TypeOf(own.Go) }) {
			origins = append([]*Origin{own}, origins...)
		}
	}
	keys, values := dict.Entries()
	copied := Dict(append([]Value{NewShape(keys...).Head()}, values...)...)
	return BindMethods(new(shapeWithOrigins).head(copied, origins))
}
