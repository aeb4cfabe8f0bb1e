package ext_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/ext"
)

func check(t *testing.T, name, config string) ([]string, error) {
	t.Helper()
	entry, ok := ext.Lookup(name)
	if !ok {
		t.Fatalf("no extension %s", name)
	}
	return entry.Check([]byte(config))
}

func TestFaultsNameTheFieldAndHideTheValue(t *testing.T) {
	const endpoint = `{"baseUrl": "https://example.com", "endpoints": {"e": `
	for _, test := range []struct{ name, config, want string }{
		{"stdio", `{"x": "HUSH"}`, "x: unknown key; this extension has no config"},
		{"crypto", `{"hmackey": "HUSH"}`, "hmackey: unknown key; the keys are defaultAlgorithm, hmacKey"},
		{"crypto", `["HUSH"]`, "must be an object"},
		{"crypto", `{"hmacKey": HUSH`, "is not valid JSON"},
		{"openai", ``, "api_key: is required\nmodel: is required"},
		{"openai", `{"api_key": "", "model": "m"}`, "api_key: must not be empty"},
		{"openai", `{"api_key": "HUSH\n", "model": "m"}`, "api_key: must not hold a line break"},
		{"openai", `{"api_key": "k", "model": "m", "temperature": 3}`, "temperature: must be from 0 to 2"},
		{"openai", `{"api_key": "k", "model": "m", "max_turns": 0}`, "max_turns: must be a whole number, 1 or more"},
		{"anthropic", `{"api_key": "k", "model": "m", "base_url": "HUSH"}`, "base_url: must be a URL"},
		{"anthropic", `{"api_key": "k", "model": "m", "extra": {"stream": false}}`, "extra.stream: is set by the extension"},
		{"fs-local", `{"mounts": {}}`, "mounts: must have at least one"},
		{"fs-local", `{"mounts": {"d": {"path": ".", "mode": "HUSH"}}}`, "mounts.d.mode: must be one of read, write, read-write"},
		{"fs-local", `{"mounts": {"..": {"path": ".", "mode": "read"}}}`, "mounts...: must be a name"},
		{"exec", `{"commands": {"a-b": {"binary": "x"}}}`, "commands.a-b: must be a function name"},
		{"exec", `{"commands": {"commands": {"binary": "x"}}}`, "commands.commands: is the name of the function that lists"},
		{"exec", `{"commands": {"a": {"binary": "x", "allowedArgs": ["ok", 1]}}}`, "commands.a.allowedArgs[1]: must be a string"},
		{"exec", `{"commands": {}, "timeout": "HUSH"}`, "timeout: must be a whole number"},
		{"kv-sqlite", `{"mounts": {"m": {"mode": "read", "database": "d", "table": "HUSH\"; --"}}}`, "mounts.m.table: must be letters"},
		{"kv-sqlite", `{"mounts": {"m": {"mode": "read", "database": "d", "table": "t", "schema": {"n": {"type": "number", "default": "HUSH"}}}}}`, "mounts.m.schema.n.default: must be a number"},
		{"mcp", `{"transport": {"type": "stdio"}}`, "transport.command: is required for the type stdio"},
		{"mcp", `{"transport": {"type": "http", "url": "http://h", "env": {"A": "HUSH"}}}`, "transport.env: is only for the type stdio"},
		{"kv-file", `{}`, "mounts: must have at least one mount, unless there is a store"},
		{"kv-file", `{"store": "HUSH", "mounts": {"m": {"mode": "read", "store": "s"}}}`, "store: is only for a config without mounts"},
		{"kv-redis", `{"url": "http://HUSH", "mounts": {"m": {"mode": "read", "prefix": "p"}}}`, "url: must be a URL that starts with redis://"},
		{"kv-redis", `{"url": "redis://h", "mounts": {"a": {"mode": "read", "prefix": "HUSH"}, "b": {"mode": "read", "prefix": "HUSH:b"}}}`, "mounts.b.prefix: starts with the prefix of mount a"},
		{"fetch", endpoint + `{"method": "GET", "path": "/", "headers": {"X": "HUSH\r\n"}}}}`, "endpoints.e.headers.X: must not hold"},
		{"fetch", endpoint + `{"method": "POST", "path": "/", "body": "whole"}}}`, "endpoints.e.body: is whole, so exactly one"},
		{"fetch", endpoint + `{"method": "POST", "path": "/", "body": "text", "params": [{"name": "a", "type": "dict", "location": "body"}]}}}`, "endpoints.e.body: is text, so its"},
		{"fetch", endpoint + `{"method": "GET", "path": "/", "params": [{"name": "a", "type": "list", "location": "url"}]}}}`, "endpoints.e.params[0].type: must be string"},
		{"fetch", endpoint + `{"method": "GET", "path": "/", "params": [{"name": "a", "type": "list", "location": "query", "nullable": true}]}}}`, "endpoints.e.params[0].nullable: is only for"},
		{"anthropic", `{"api_key": "k", "model": "m", "api": "chat"}`, "api: unknown key"},
		{"fetch", endpoint + `{"method": "GET", "path": "/:ids", "params": [{"name": "id", "type": "string", "location": "path"}]}}}`, "endpoints.e.params[0].name: has no :placeholder"},
		{"fetch", endpoint + `{"method": "GET", "path": "/", "params": [{"name": "a", "type": "string", "location": "body"}]}}}`, "endpoints.e.params[0].location: cannot be body"},
	} {
		_, err := check(t, test.name, test.config)
		if !errors.As(err, new(*ext.ConfigError)) || !strings.HasPrefix(err.Error(), test.want) || strings.Contains(err.Error(), "HUSH") {
			t.Errorf("%s %s:\ngot  %v\nwant %s", test.name, test.config, err, test.want)
		}
	}
}

func TestAnthropicsTemperatureIsDoubted(t *testing.T) {
	for name, want := range map[string]int{"anthropic": 1, "openai": 0} {
		entry, _ := ext.Lookup(name)
		if doubts := entry.Doubts([]byte(`{"api_key": "k", "model": "m", "temperature": 0.7}`)); len(doubts) != want {
			t.Errorf("%s: got %v", name, doubts)
		}
	}
}

func TestCheckListsFunctionsAndLeavesVariablesForLater(t *testing.T) {
	functions, err := check(t, "fetch", `{"baseUrl": "${API}", "responseShape": "${SHAPE}", "endpoints": {
		"listUsers": {"method": "GET", "path": "/users"}, "add": {"method": "POST", "path": "/users"}}}`)
	if err != nil || !slices.Equal(functions, []string{"add", "listUsers"}) {
		t.Errorf("got %v, %v", functions, err)
	}
}
