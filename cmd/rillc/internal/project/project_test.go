package project

import (
	"reflect"
	"strings"
	"testing"
)

func parsed(t *testing.T, config string) *Project {
	t.Helper()
	p, err := Parse(FileName, []byte(config))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMountsCarryWhatTheirConfigsDeclare(t *testing.T) {
	p := parsed(t, `{"main": "m.rill", "extensions": {
		"mounts": {"api": "@rcrsr/rill-ext-fetch", "fs": "@rcrsr/rill-ext-fs-local", "own": "./own", "sh": "@rcrsr/rill-ext-exec"},
		"config": {
			"api": {"baseUrl": "${URL}", "endpoints": {"find": {"method": "GET", "path": "/", "description": "Finds.", "params": [
				{"name": "a", "type": "string", "location": "query", "description": "the first"},
				{"name": "b", "type": "string", "location": "query", "required": false},
				{"name": "c", "type": "list", "location": "query", "defaultValue": ["<", 9007199254740993]},
				{"name": "d", "type": "string", "location": "query", "defaultValue": null}]}}},
			"fs": {"mounts": {"in": {"path": ".", "mode": "read"}, "out": {"path": ".", "mode": "${MODE}"}}},
			"own": {"mounts": ["of", "another", "shape"]},
			"sh": {"commands": {"cat": {"binary": "cat", "stdin": true}}}}}}`)
	api, fs, own, sh := p.Mounts[0], p.Mounts[1], p.Mounts[2], p.Mounts[3]
	want := Function{Description: "Finds.", Params: []Param{
		{Name: "a", Type: "string", Description: "the first", Required: true},
		{Name: "b", Type: "string"},
		{Name: "c", Type: "list", Default: `["<",9007199254740993]`},
		{Name: "d", Type: "string", Required: true}, // To the extension, a default of null is no default.
	}}
	if got := api.Functions["find"]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if got := sh.Functions["cat"]; len(got.Params) != 2 || got.Params[1].Name != "stdin" || !strings.Contains(got.Returns, "exit_code") {
		t.Errorf("the command is %+v", got)
	}
	if !reflect.DeepEqual(fs.Stores, map[string]string{"in": "read"}) || len(own.Stores) > 0 {
		t.Errorf("the stores are %v and %v", fs.Stores, own.Stores)
	}
}

func TestTheHandlerIsFoundOnlyInTheProjectsOwnMain(t *testing.T) {
	const config = `{"build": {"main": "other.rill:go"}, "main" : "go.rill:go"}`
	p := parsed(t, config)
	span, found := p.HandlerSpan(config)
	if !found || config[:span.Start]+"run"+config[span.End:] != `{"build": {"main": "other.rill:go"}, "main" : "go.rill:run"}` {
		t.Errorf("got %v, %v", span, found)
	}
	for _, edited := range []string{``, `{`, `{"main": 1}`, `{"main": "go.rill:ago"}`} {
		if _, found := p.HandlerSpan(edited); found {
			t.Errorf("found a handler in %s", edited)
		}
	}
}
