package config

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// sample has a field for each kind and each tag that the decoder knows.
type sample struct {
	common
	Name  string          `json:"name" required:""`
	Color string          `json:"color" oneof:"red green" default:"\"red\""`
	Wait  Milliseconds    `json:"wait" default:"5" min:"1"`
	Ratio *float64        `json:"ratio"`
	On    bool            `json:"on" default:"true"`
	Tags  []string        `json:"tags"`
	Spans map[string]span `json:"spans"`
	Extra any             `json:"extra"`
}

type common struct {
	Count int64 `json:"count"`
}

type span struct {
	From int64 `json:"from"`
	To   int64 `json:"to" default:"10"`
}

func (s span) validate(p cursor) {
	if s.To < s.From {
		p.key("to").fail("is before from")
	}
}

func TestDecodeFillsFields(t *testing.T) {
	for text, want := range map[string]sample{
		`{"name": "n"}`: {Name: "n", Color: "red", Wait: 5, On: true},
		`{"name": "n", "color": null, "wait": null, "ratio": null, "on": null, "tags": null}`: {Name: "n", Color: "red", Wait: 5, On: true},
		`{"name": "n", "color": "green", "wait": 1e3, "count": 2.0, "ratio": 0, "on": false, "tags": [], "spans": {"a.b": {}}, "extra": [9007199254740993]}`: {
			common: common{2}, Name: "n", Color: "green", Wait: 1000, Ratio: new(0.0), Tags: []string{},
			Spans: map[string]span{"a.b": {To: 10}}, Extra: []any{json.Number("9007199254740993")},
		},
	} {
		var got sample
		if err := Decode([]byte(text), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\ngot  %+v, %v\nwant %+v", text, got, err, want)
		}
	}
}

func TestAHugeWaitStillFitsADuration(t *testing.T) {
	var got sample
	if err := Decode([]byte(`{"name": "n", "wait": 1e300}`), &got); err != nil || got.Wait.Duration().Hours() < 100*365*24 {
		t.Errorf("got %v, %v", got.Wait.Duration(), err)
	}
}

func TestDecodeReportsEveryFaultByItsPath(t *testing.T) {
	for text, want := range map[string]string{
		``:                              "name: is required",
		" \n":                           "name: is required",
		`null`:                          "name: is required",
		`[]`:                            "must be an object",
		`{"name": "n"`:                  "is not valid JSON",
		`{"name": "n"} {}`:              "is not valid JSON",
		`{"name": ""}`:                  "name: must not be empty",
		`{"name": "n", "color": ""}`:    "color: must be one of red, green",
		`{"name": "n", "wait": 0}`:      "wait: must be a whole number, 1 or more",
		`{"name": "n", "count": -1}`:    "count: must be a whole number, 0 or more",
		`{"name": "n", "count": 1.5}`:   "count: must be a whole number, 0 or more",
		`{"name": "n", "count": "1"}`:   "count: must be a whole number, 0 or more",
		`{"name": "n", "ratio": 1e999}`: "ratio: must be a number",
		`{"name": 1, "on": "true", "tags": ["a", null], "spans": []}`: "name: must be a string\non: must be true or false\ntags[1]: must be a string\nspans: must be an object",
		`{"Name": "n"}`: "name: is required\nName: unknown key; the keys are count, name, color, wait, ratio, on, tags, spans, extra",
		`{"name": "n", "spans": {"b": {"from": 11}, "a": null}}`: "spans.a: must be an object\nspans.b.to: is before from",
		// A struct is validated only if its fields are well formed, and an unknown key does not prevent that.
		`{"name": "n", "spans": {"a": {"from": 11, "to": "x"}}}`: "spans.a.to: must be a whole number, 0 or more",
		`{"name": "n", "spans": {"a": {"from": 11, "x": 1}}}`:    "spans.a.x: unknown key; the keys are from, to\nspans.a.to: is before from",
	} {
		err := Decode([]byte(text), new(sample))
		if fmt.Sprint(err) != want || !errors.As(err, new(*Error)) {
			t.Errorf("%s:\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestAVariablePassesOnlyUntilItIsResolved(t *testing.T) {
	text := []byte(`{"name": "n", "color": "${COLOR}"}`)
	if err := Inspect[sample](text).Err; err != nil {
		t.Errorf("at compile time: %v", err)
	}
	if Decode(text, new(sample)) == nil {
		t.Error("at start-up, a value that looks like a variable was accepted")
	}
	if Inspect[sample]([]byte(`{"name": "n", "wait": "${WAIT}"}`)).Err == nil {
		t.Error("a variable was accepted for a number")
	}
}

// The decoder drops a default that is not JSON, and takes a field of a kind that it does not know for an any.
func TestEveryDeclaredFieldIsOneThatTheDecoderHandles(t *testing.T) {
	var check func(reflect.Type)
	check = func(typ reflect.Type) {
		switch typ.Kind() {
		case reflect.Pointer, reflect.Map, reflect.Slice:
			check(typ.Elem())
		case reflect.Struct:
			for field := range typ.Fields() {
				if text, has := field.Tag.Lookup("default"); has {
					var found findings
					tree, err := jsontree.Parse([]byte(text))
					cursor{findings: &found}.fill(reflect.New(field.Type).Elem(), tree, field.Tag)
					if err != nil || found.faults != nil {
						t.Errorf("the default of %s.%s: %v, %v", typ, field.Name, err, found.faults)
					}
				}
				if !field.Anonymous && field.Tag.Get("json") == "" {
					t.Errorf("%s.%s has no key", typ, field.Name)
				}
				check(field.Type)
			}
		case reflect.String, reflect.Bool, reflect.Float64, reflect.Int64, reflect.Interface:
		default:
			t.Errorf("the decoder cannot fill a %s", typ)
		}
	}
	for _, config := range []any{Anthropic{}, Crypto{}, Exec{}, Fetch{}, Files{}, FileStores{}, MCP{}, OpenAI{}, Prompts{}, Redis{}, Store{}} {
		check(reflect.TypeOf(config))
	}
}

func TestInspectListsFunctionsAndWarnings(t *testing.T) {
	report := Inspect[Fetch]([]byte(`{"baseUrl": "${URL}", "endpoints": {"b": {"method": "GET", "path": "/"},
		"a": {"method": "POST", "path": "/", "params": [{"name": "item", "type": "dict", "location": "body"}]}}}`))
	if report.Err != nil || fmt.Sprint(report.Functions) != "[a b]" || !report.Endpoints["a"].Params[0].Required {
		t.Errorf("got %+v", report)
	}
	if len(report.Warnings) != 1 || report.Warnings[0].Field != "endpoints.a" {
		t.Errorf("the warnings are %v", report.Warnings)
	}
}

func TestFileStoresInheritTheLimitsThatTheyLack(t *testing.T) {
	for text, want := range map[string]FileStore{
		`{"store": "s", "maxEntries": 3}`: {Mode: "read-write", Store: "s", MaxEntries: 3, MaxValueSize: 102400, MaxStoreSize: 10485760},
		`{"maxEntries": 3, "maxValueSize": 4, "mounts": {"default": {"mode": "read", "store": "s", "maxValueSize": 5}}}`: {
			Mode: "read", Store: "s", MaxEntries: 3, MaxValueSize: 5, MaxStoreSize: 10485760,
		},
	} {
		var c FileStores
		if err := Decode([]byte(text), &c); err != nil || !reflect.DeepEqual(c.All(), map[string]FileStore{"default": want}) {
			t.Errorf("%s: got %+v, %v", text, c.All(), err)
		}
	}
}

func TestFillPathReplacesWholeNames(t *testing.T) {
	for path, want := range map[string]string{"": "", "/a": "/a", "/:id/:id_2.json": "/ID/ID_2.json", "/:a-:b?x=:c": "/A-B?x=C"} {
		if got := FillPath(path, strings.ToUpper); got != want {
			t.Errorf("%q: got %q, want %q", path, got, want)
		}
	}
}
