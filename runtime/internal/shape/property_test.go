package shape_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/rillc/rillc/runtime/internal/core"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/shape"
)

func must(v core.Value, h *core.Halt) core.Value {
	if h != nil {
		panic(h.Message())
	}
	return v
}

func inRun(body func(core.Thread) (core.Value, *core.Halt)) (core.Value, *core.Halt) {
	return core.Run(context.Background(), new(core.Options), body)
}

// sampled is a type, with a maker of values that mostly fit it.
type sampled struct {
	typ   core.Value
	value func() core.Value
}

type generator struct {
	*rand.Rand
	// native limits it to the kinds that JSON has itself. For the others, JSON cannot tell a tuple from a list,
	// or a duration from a number.
	native bool
}

func (g generator) scalar() sampled {
	scalars := []sampled{
		{core.NamedType("string"), func() core.Value { return core.String([]string{"", "a", "b"}[g.IntN(3)]) }},
		{core.NamedType("number"), func() core.Value { return core.Number(float64(g.IntN(7)-2) / 2) }},
		{core.NamedType("bool"), func() core.Value { return core.Bool(g.IntN(2) == 0) }},
		{core.NamedType("any"), func() core.Value { return g.stray() }},
		{core.NamedType("datetime"), func() core.Value { return must(core.ForeignTime(time.Unix(g.Int64N(1<<31), 0))) }},
		{core.NamedType("duration"), func() core.Value { return []core.Value{core.String("1h30m"), core.Number(5)}[g.IntN(2)] }},
		{core.NamedType("vector"), func() core.Value { return must(core.ForeignVector([]float32{0.1, -2}[:g.IntN(3)])) }},
	}
	if g.native {
		scalars = scalars[:4]
	}
	return scalars[g.IntN(len(scalars))]
}

func (g generator) stray() core.Value { return g.sample(g.IntN(2)).value() }

// mostly gives a value of the type, and now and then another.
func (g generator) mostly(s sampled) core.Value {
	if g.IntN(8) == 0 {
		return g.stray()
	}
	return s.value()
}

func (g generator) sample(depth int) sampled {
	if depth == 0 {
		return g.scalar()
	}
	a, b := g.sample(g.IntN(depth)), g.sample(g.IntN(depth))
	of := func(name string, elems ...sampled) core.Value {
		var args []core.Value
		for _, elem := range elems {
			args = append(args, core.TypeField("", elem.typ))
		}
		return must(core.ParamType(name, args...))
	}
	items := func() []core.Value {
		return []core.Value{g.mostly(a), g.mostly(a), g.mostly(b)}[g.IntN(2) : 1+g.IntN(2)+g.IntN(2)]
	}
	switch choice := g.IntN(7); {
	case choice == 0:
		return sampled{of("list", a), func() core.Value { return core.List(items()) }}
	case choice == 1:
		return sampled{of("dict", a), func() core.Value { return core.DictOf([]core.Value{core.String("k")}, []core.Value{g.mostly(a)}) }}
	case choice == 2:
		return sampled{core.UnionType(a.typ, b.typ), func() core.Value { return g.mostly([]sampled{a, b}[g.IntN(2)]) }}
	case choice == 3 && !g.native:
		return sampled{of("optional", a), func() core.Value { return []core.Value{core.Nil(), g.mostly(a)}[g.IntN(2)] }}
	case choice == 4 && !g.native:
		return sampled{of("tuple", a, b), func() core.Value { return core.List(items()) }}
	}
	return g.record(a, b)
}

func (g generator) record(fields ...sampled) sampled {
	var args []core.Value
	for i, f := range fields {
		fallback, annotations := core.Unset(), core.Unset()
		if kind := core.PartsOf(f.typ).Name; !g.native && (kind == "string" || kind == "number") {
			if g.IntN(2) == 0 {
				fallback = f.value()
			}
			if g.IntN(2) == 0 {
				annotations = core.DictOf([]core.Value{core.String("enum")}, []core.Value{core.String("a, 1, 0.5")})
			}
		}
		args = append(args, must(core.TypeArg(fmt.Sprint("f", i), f.typ, fallback, annotations)))
	}
	return sampled{must(core.ParamType("dict", args...)), func() core.Value {
		keys, values := []core.Value{core.String("other")}, []core.Value{core.Bool(true)}
		for i, f := range fields {
			if g.IntN(10) > 0 {
				keys, values = append(keys, core.String(fmt.Sprint("f", i))), append(values, g.mostly(f))
			}
		}
		return core.DictOf(keys, values)
	}}
}

func validator(t *testing.T, schema shape.Schema) func(instance any) bool {
	t.Helper()
	text, err := json.Marshal(schema)
	// This validator takes a format for a note, as the dialect allows.
	text = []byte(strings.ReplaceAll(string(text), `"format":"date-time"`, `"pattern":"^[0-9-]{10}T[0-9:.]+Z$"`))
	var parsed jsonschema.Schema
	if err == nil {
		err = json.Unmarshal(text, &parsed)
	}
	resolved, resolveErr := parsed.Resolve(nil)
	if err != nil || resolveErr != nil {
		t.Fatalf("%s: %v, %v", text, err, resolveErr)
	}
	return func(instance any) bool { return resolved.Validate(instance) == nil }
}

func instanceOf(v core.Value) (instance any) {
	if err := json.Unmarshal(shape.JSON(v), &instance); err != nil {
		panic(err)
	}
	return instance
}

// withoutNulls drops the null members of objects, which count as absent.
func withoutNulls(instance any) any {
	switch instance := instance.(type) {
	case map[string]any:
		maps.DeleteFunc(instance, func(_ string, member any) bool { return member == nil })
		for _, member := range instance {
			withoutNulls(member)
		}
	case []any:
		for _, item := range instance {
			withoutNulls(item)
		}
	}
	return instance
}

// eachCase calls check for random types and values, and fails unless both verdicts are common.
func eachCase(t *testing.T, native bool, check func(typ core.Value) func(value core.Value) (fits bool)) {
	const types, valuesOfEach = 400, 12
	fitted := 0
	for seed := range uint64(types) {
		g := generator{rand.New(rand.NewPCG(seed, 0)), native}
		record := g.record(g.sample(g.IntN(4)))
		judge := check(record.typ)
		for range valuesOfEach {
			if judge(record.value()) {
				fitted++
			}
		}
	}
	if share := float64(fitted) / (types * valuesOfEach); share < 0.2 || share > 0.8 {
		t.Errorf("%.2f of the values fit, so one verdict is hardly tested", share)
	}
}

func TestAValueFitsATypeExactlyWhenItsJSONFitsTheSchema(t *testing.T) {
	eachCase(t, true, func(typ core.Value) func(core.Value) bool {
		accepts := validator(t, shape.InputSchema(shape.FieldsOf(typ)))
		return func(value core.Value) bool {
			_, h := inRun(func(t core.Thread) (core.Value, *core.Halt) { return core.FitArgument(t, value, typ, "p") })
			if accepts(instanceOf(value)) != (h == nil) {
				t.Errorf("%s as %s: the language says %t, and the validator differs", shape.JSON(value), typ, h == nil)
			}
			return h == nil
		}
	})
}

func TestJSONIsReadExactlyWhenItFitsTheSchema(t *testing.T) {
	eachCase(t, false, func(typ core.Value) func(core.Value) bool {
		fields := shape.FieldsOf(typ)
		accepts := validator(t, shape.InputSchema(fields))
		acceptsResult := validator(t, fields[0].Shape.OutputSchema())
		return func(value core.Value) bool {
			text := shape.JSON(value)
			parsed := must(inRun(func(t core.Thread) (core.Value, *core.Halt) { return rilljson.ReadJSON(t, core.String(string(text))) }))
			args, misfit := new(shape.Reader).Arguments(fields, parsed)
			if misfit != nil {
				if accepts(instanceOf(value)) {
					t.Errorf("%s as %s fits the schema, but: %v", text, typ, misfit)
				}
				return false
			}
			// A null in an array stands for the default of a tuple's position too, but these tuples have none.
			if !accepts(withoutNulls(instanceOf(value))) {
				t.Errorf("%s as %s is read, but does not fit the schema", text, typ)
			}
			read := core.DictOf([]core.Value{core.String("f0")}, args)
			if _, h := inRun(func(t core.Thread) (core.Value, *core.Halt) { return core.FitArgument(t, read, typ, "p") }); h != nil {
				t.Errorf("what is read of %s is no %s: %s", text, typ, h.Message())
			}
			if !acceptsResult(instanceOf(args[0])) {
				t.Errorf("what is read of %s does not fit the schema of a result of %s", text, typ)
			}
			return true
		}
	})
}
