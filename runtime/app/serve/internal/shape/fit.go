package shape

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
	"github.com/rillc/rillc/runtime/rill"
)

// Misfit is the first place at which JSON does not fit a shape.
type Misfit struct {
	// Path is as in order.lines[2].price.
	Path string
	// problem is "" for a field that is missing.
	problem string
}

// Error words the problem as upstream's agent server does.
func (m *Misfit) Error() string {
	if m.problem == "" {
		return "Missing required parameter: " + m.Path
	}
	return `Parameter "` + m.Path + `" must be ` + m.problem
}

func (m *Misfit) under(step string) *Misfit {
	if m.Path != "" && m.Path[0] != '[' {
		step += "."
	}
	m.Path = step + m.Path
	return m
}

// Arguments gives a value for each parameter from a JSON object, whose other keys it ignores. If a
// parameter keeps order, the JSON must have been read with each object as an ordered.
func Arguments(params []Field, object core.Value) ([]core.Value, *Misfit) {
	values := make([]core.Value, len(params))
	for i := range params {
		var misfit *Misfit
		values[i], misfit = params[i].fit(object.Lookup(params[i].Name))
		if misfit != nil {
			return nil, misfit.under(params[i].Name)
		}
	}
	return values, nil
}

// fit checks and converts the value of a field. Null counts as absent, and an absent field gets its default.
func (f *Field) fit(v core.Value) (core.Value, *Misfit) {
	switch {
	case !v.Is(core.KindUnset) && !core.IsNil(v):
		return f.Shape.fit(v)
	case f.Required():
		return v, &Misfit{}
	case f.Default.Is(core.KindUnset):
		return core.Nil(), nil
	}
	return f.Default, nil
}

// IsObject tells whether v was read from a JSON object.
func IsObject(v core.Value) bool { return v.Is(core.KindDict) || v.Is(core.KindOrdered) }

func (s *Shape) fit(v core.Value) (core.Value, *Misfit) {
	isArray := v.Is(core.KindList)
	switch kind := s.Kind; {
	case kind == rill.KindAny:
		return Plain(v), nil
	case kind == rill.KindString && v.Is(core.KindString), kind == rill.KindNumber && v.Is(core.KindNumber):
		return v, s.choose(v)
	case kind == rill.KindBool && v.Is(core.KindBool):
		return v, nil
	case kind == rill.KindOptional, kind == rill.KindResult:
		if core.IsNil(v) {
			return v, nil
		}
		return s.Elem.fit(v)
	case kind == rill.KindUnion:
		return s.fitMember(v)
	case kind == rill.KindDatetime && v.Is(core.KindString):
		if instant, h := dates.ParseDatetime(v); h == nil {
			return instant, nil
		}
		return v, &Misfit{problem: "a time such as 2024-01-31 or 2024-01-31T09:00:00Z"}
	case kind == rill.KindDuration && (v.Is(core.KindString) || v.Is(core.KindNumber)):
		return fitDuration(v)
	case kind == rill.KindVector && isArray:
		return fitVector(v)
	case kind == rill.KindList && isArray:
		items, misfit := s.fitItems(v.Items())
		return core.List(items), misfit
	case kind == rill.KindTuple && isArray:
		items, misfit := s.fitItems(v.Items())
		return core.Tuple(items...), misfit
	case (kind == rill.KindDict || kind == rill.KindOrdered) && IsObject(v):
		return s.fitObject(v)
	}
	return v, s.wrongKind(v)
}

func (s *Shape) wrongKind(v core.Value) *Misfit {
	wanted, got := s.Name(), "null"
	switch wanted {
	case "list", "dict", "tuple", "vector":
		wanted = "a " + wanted
	}
	switch {
	case v.Is(core.KindBool):
		got = "boolean"
	case v.Is(core.KindList):
		got = "array"
	case IsObject(v):
		got = "object"
	case !core.IsNil(v):
		got = v.Kind().String()
	}
	return &Misfit{problem: wanted + ", got " + got}
}

func (s *Shape) choose(v core.Value) *Misfit {
	same := func(choice core.Value) bool {
		return choice.Kind() == v.Kind() && core.ScalarText(choice) == core.ScalarText(v)
	}
	if len(s.choices) == 0 || slices.ContainsFunc(s.choices, same) {
		return nil
	}
	return &Misfit{problem: "one of " + string(JSON(core.List(s.choices)))}
}

// fitMember converts v to the first member of a union that it fits. If there is none, and only one member is of
// the right kind, it reports that member's misfit, which is the more precise.
func (s *Shape) fitMember(v core.Value) (core.Value, *Misfit) {
	var near []*Misfit
	for _, member := range s.members {
		fitted, misfit := member.fit(v)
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

func fitDuration(v core.Value) (core.Value, *Misfit) {
	length := time.Duration(-1)
	if v.Is(core.KindString) {
		if parsed, err := time.ParseDuration(v.Text()); err == nil {
			length = parsed
		}
	} else if ms := v.Number(); ms >= 0 && ms < float64(math.MaxInt64/time.Millisecond) {
		whole, fraction := math.Modf(ms)
		length = time.Duration(whole)*time.Millisecond + time.Duration(math.Round(fraction*float64(time.Millisecond)))
	}
	if duration, h := core.ForeignDuration(length); h == nil {
		return duration, nil
	}
	return v, &Misfit{problem: "a duration: milliseconds, or a text such as 90s or 1h30m"}
}

func fitVector(v core.Value) (core.Value, *Misfit) {
	data := make([]float32, len(v.Items()))
	for i, item := range v.Items() {
		if !item.Is(core.KindNumber) || math.Abs(item.Number()) > math.MaxFloat32 {
			return v, &Misfit{index(i), "a number that fits in 32 bits"}
		}
		data[i] = float32(item.Number())
	}
	vector, _ := core.ForeignVector(data) // Each number is finite.
	return vector, nil
}

func index(i int) string { return "[" + strconv.Itoa(i) + "]" }

func (s *Shape) fitItems(given []core.Value) ([]core.Value, *Misfit) {
	if s.Fields != nil && len(given) > len(s.Fields) {
		return nil, &Misfit{problem: fmt.Sprintf("an array of at most %d items, got %d", len(s.Fields), len(given))}
	}
	items := make([]core.Value, max(len(given), len(s.Fields)))
	for i := range items {
		var misfit *Misfit
		switch {
		case s.Fields == nil:
			items[i], misfit = s.Elem.fit(given[i])
		case i < len(given):
			items[i], misfit = s.Fields[i].fit(given[i])
		default:
			items[i], misfit = s.Fields[i].fit(core.Unset())
		}
		if misfit != nil {
			return nil, misfit.under(index(i))
		}
	}
	return items, nil
}

// fitObject converts an object to a dict or an ordered. A dict keeps the keys that its type does not list, as it
// does in the language, and an ordered with fields drops them.
func (s *Shape) fitObject(object core.Value) (core.Value, *Misfit) {
	values, misfit := Arguments(s.Fields, object)
	if misfit != nil {
		return object, misfit
	}
	keys := make([]core.Value, len(s.Fields))
	for i := range s.Fields {
		keys[i] = core.String(s.Fields[i].Name)
	}
	givenKeys, given := object.Entries()
	for i, key := range givenKeys {
		value := given[i]
		switch {
		case core.IsNil(value), slices.ContainsFunc(s.Fields, func(f Field) bool { return f.Name == key.Text() }):
			continue
		case s.Fields == nil:
			value, misfit = s.Elem.fit(value)
			if misfit != nil {
				return object, misfit.under("[" + Quote(key.Text()) + "]")
			}
		case s.Kind == rill.KindOrdered:
			continue
		default:
			value = Plain(value)
		}
		keys, values = append(keys, key), append(values, value)
	}
	if s.Kind == rill.KindOrdered {
		return core.OrderedOf(keys, values), nil
	}
	return core.DictOf(keys, values), nil
}

// Plain converts JSON that was read with its objects as ordereds to what json::parse returns by default: dicts,
// without their null fields.
func Plain(v core.Value) core.Value {
	switch {
	case v.Is(core.KindOrdered):
		dict, _ := (&Shape{Kind: rill.KindDict, Elem: &Shape{Kind: rill.KindAny}}).fitObject(v) // Everything fits.
		return dict
	case v.Is(core.KindList):
		items := make([]core.Value, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = Plain(item)
		}
		return core.List(items)
	}
	return v
}

// Quote gives a caller's text for a message, cut short if it is long.
func Quote(text string) string {
	const longest = 64
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}
