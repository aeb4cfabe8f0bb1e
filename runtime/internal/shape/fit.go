package shape

import (
	"fmt"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Reader checks and converts the JSON of one request or reply.
type Reader struct {
	// FromModel is set for what a model wrote. An enum then matches in any case, undeclared fields are dropped,
	// a datetime must be RFC 3339, and the members of a union are tried as they were written.
	FromModel bool
	// RefusesNearMisses makes a misfit of an unknown key that is nearly the name of an absent field. The keys
	// in Reserved have a meaning of their own at the top level, and are never near misses there.
	RefusesNearMisses bool
	Reserved          []string
	// Rewrite, unless it is nil, replaces each value before it is held to its shape. Its error says what the
	// value must be.
	Rewrite func(*Shape, core.Value) (core.Value, error)
	// MayGrow, unless it is nil, is asked now and then whether there is memory for more dicts and tuples.
	MayGrow func() bool
	// Exhausted is set once MayGrow has refused. The misfit then says nothing of the JSON.
	Exhausted bool

	made int
	// dropsNothing makes a misfit of an object that has an undeclared key, where that would be dropped.
	dropsNothing bool
}

// Arguments gives a value for each parameter from a JSON object, whose other keys it ignores. If the
// parameters keep order, the JSON must have been read with each object as an ordered.
func (r *Reader) Arguments(params []Field, object core.Value) ([]core.Value, *Misfit) {
	return r.fitFields(params, object, r.Reserved)
}

func (r *Reader) fitFields(fields []Field, object core.Value, reserved []string) ([]core.Value, *Misfit) {
	values, given := make([]core.Value, len(fields)), 0
	for i := range fields {
		values[i] = object.Lookup(fields[i].Name)
		if !IsAbsent(values[i]) {
			given++
		}
	}
	if r.RefusesNearMisses && given < len(fields) && given < object.EntryCount() {
		if misfit := NearMiss(fields, object, reserved); misfit != nil {
			return nil, misfit
		}
	}
	for i := range fields {
		var misfit *Misfit
		values[i], misfit = r.fitField(&fields[i], values[i])
		if misfit != nil {
			return nil, misfit.under(fields[i].Name)
		}
	}
	return values, nil
}

// fitField checks and converts the value of a field. Null counts as absent, and an absent field gets its default.
func (r *Reader) fitField(f *Field, v core.Value) (core.Value, *Misfit) {
	switch {
	case !IsAbsent(v):
		return r.fit(f.Shape, v)
	case f.Required():
		return v, &Misfit{}
	case f.Default.Is(core.KindUnset):
		return core.Nil(), nil
	}
	return f.Default, nil
}

// IsObject tells whether v was read from a JSON object.
func IsObject(v core.Value) bool { return v.Is(core.KindDict) || v.Is(core.KindOrdered) }

// IsAbsent tells whether what was looked up in an object is missing or null.
func IsAbsent(v core.Value) bool { return v.Is(core.KindUnset) || core.IsNil(v) }

func (r *Reader) fit(s *Shape, v core.Value) (core.Value, *Misfit) {
	if r.Rewrite != nil {
		var err error
		if v, err = r.Rewrite(s, v); err != nil {
			return v, &Misfit{problem: err.Error()}
		}
	}
	isArray := v.Is(core.KindList)
	switch kind := s.Kind; {
	case kind == rill.KindString && v.Is(core.KindString), kind == rill.KindNumber && v.Is(core.KindNumber),
		kind == rill.KindBool && v.Is(core.KindBool), kind == rill.KindAny:
		if len(s.choices) > 0 {
			return r.choose(s, v)
		}
		return Plain(v), nil
	case kind == rill.KindOptional, kind == rill.KindResult:
		if core.IsNil(v) {
			return v, nil
		}
		return r.fit(s.Elem, v)
	case kind == rill.KindUnion:
		return r.fitMember(s, v)
	case kind == rill.KindDatetime && v.Is(core.KindString):
		return r.fitDatetime(v)
	case kind == rill.KindDuration && (v.Is(core.KindString) || v.Is(core.KindNumber)):
		return fitDuration(v)
	case kind == rill.KindVector && isArray:
		return fitVector(v)
	case kind == rill.KindList && isArray:
		return r.fitList(s.Elem, v)
	case kind == rill.KindTuple && isArray:
		return r.fitTuple(s, v)
	case (kind == rill.KindDict || kind == rill.KindOrdered) && IsObject(v):
		return r.fitObject(s, v)
	}
	return v, s.wrongKind(v)
}

// fitMember converts v to the first member of a union that it fits. If there is none, and only one member is of
// the right kind, it reports that member's misfit, which is the more precise.
func (r *Reader) fitMember(s *Shape, v core.Value) (core.Value, *Misfit) {
	members := s.preferred
	if r.FromModel {
		members = s.members
	}
	// A member that would drop some of what a model wrote is taken only if no other fits.
	if r.FromModel && !r.dropsNothing {
		r.dropsNothing = true
		fitted, misfit := r.fitMember(s, v)
		r.dropsNothing = false
		if misfit == nil {
			return fitted, nil
		}
	}
	var near []*Misfit
	for _, member := range members {
		fitted, misfit := r.fit(member, v)
		if misfit == nil {
			return fitted, nil
		}
		if *misfit != *member.wrongKind(v) {
			near = append(near, misfit)
		}
	}
	switch len(near) {
	case 0:
		return v, s.wrongKind(v)
	case 1:
		return v, near[0]
	}
	return v, &Misfit{problem: "one of its types (" + s.Name() + "), and fits none"}
}

// fitList copies the list only if an item changes.
func (r *Reader) fitList(elem *Shape, list core.Value) (core.Value, *Misfit) {
	var items []core.Value
	for i, given := range list.Items() {
		item, misfit := r.fit(elem, given)
		if misfit != nil {
			return list, misfit.under(index(i))
		}
		if item != given && items == nil {
			items = slices.Clone(list.Items())
		}
		if items != nil {
			items[i] = item
		}
	}
	if items == nil {
		return list, nil
	}
	return core.List(items), nil
}

func (r *Reader) fitTuple(s *Shape, list core.Value) (core.Value, *Misfit) {
	if s.Fields == nil {
		fitted, misfit := r.fitList(s.Elem, list)
		return core.Tuple(fitted.Items()...), misfit
	}
	given := list.Items()
	if len(given) > len(s.Fields) {
		return list, &Misfit{problem: fmt.Sprintf("an array of at most %d items, got %d", len(s.Fields), len(given))}
	}
	items := make([]core.Value, len(s.Fields))
	for i := range items {
		item := core.Unset()
		if i < len(given) {
			item = given[i]
		}
		var misfit *Misfit
		items[i], misfit = r.fitField(&s.Fields[i], item)
		if misfit != nil {
			return list, misfit.under(index(i))
		}
	}
	return core.Tuple(items...), r.grow()
}

// grow counts a collection that was made. Defaults can make a value many times larger than its JSON.
func (r *Reader) grow() *Misfit {
	const between = 4096
	r.made++
	if r.made%between == 0 && r.MayGrow != nil && !r.Exhausted {
		r.Exhausted = !r.MayGrow()
	}
	if r.Exhausted {
		return &Misfit{problem: "smaller"}
	}
	return nil
}

func declares(fields []Field, name string) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return f.Name == name })
}

// fitObject converts an object to a dict or an ordered. A dict keeps the keys that its type does not list, as it
// does in the language, and an ordered with fields drops them. A dict that needs no change is not copied.
func (r *Reader) fitObject(s *Shape, object core.Value) (core.Value, *Misfit) {
	values, misfit := r.fitFields(s.Fields, object, nil)
	if misfit != nil {
		return object, misfit
	}
	keys, unchanged := make([]core.Value, len(s.Fields)), s.Kind == rill.KindDict && object.Is(core.KindDict)
	for i := range s.Fields {
		keys[i] = core.String(s.Fields[i].Name)
		unchanged = unchanged && values[i] == object.Lookup(s.Fields[i].Name)
	}
	givenKeys, given := object.Entries()
	for i, key := range givenKeys {
		value := given[i]
		switch {
		case declares(s.Fields, key.Text()):
			continue
		case r.dropsNothing && s.Fields != nil && !core.IsNil(value):
			return object, &Misfit{problem: "an object without the key " + Quote(key.Text())}
		case core.IsNil(value), s.Fields != nil && (s.Kind == rill.KindOrdered || r.FromModel):
			value = core.Unset()
		case s.Fields == nil:
			value, misfit = r.fit(s.Elem, value)
			if misfit != nil {
				return object, misfit.under("[" + Quote(key.Text()) + "]")
			}
		default:
			value = Plain(value)
		}
		unchanged = unchanged && value == given[i] && !IsAbsent(value)
		if !IsAbsent(value) {
			keys, values = append(keys, key), append(values, value)
		}
	}
	switch {
	case unchanged:
		return object, nil
	case s.Kind == rill.KindOrdered:
		return core.OrderedOf(keys, values), r.grow()
	}
	return core.DictOf(keys, values), r.grow()
}

var anything = &Shape{Kind: rill.KindAny}

// Plain converts JSON that was read with its objects as ordereds to what json::parse returns by default: dicts,
// without their null fields.
func Plain(v core.Value) core.Value {
	switch {
	case v.Is(core.KindOrdered):
		v, _ = new(Reader).fitObject(&Shape{Kind: rill.KindDict, Elem: anything}, v) // Everything fits.
	case v.Is(core.KindList):
		v, _ = new(Reader).fitList(anything, v)
	}
	return v
}
