package setup

import (
	"maps"
	"slices"
	"testing"
)

func TestSecretsAreOnlyCredentials(t *testing.T) {
	for name, value := range map[string]string{
		"REGION": "europe", "LLM": "plain-words", "MY_TOKEN": "sesame", "TENANT": "9f86d081884c7d659a2f", "DB": "redis://ann:hush%21hush@db/0",
		"WORD": "letmein", "ARG": "swordfish", "PIN": "1234", "RILL_SECRETS": "PIN",
	} {
		t.Setenv(name, value)
	}
	plan := Plan{Dir: t.TempDir(), Hosts: []Host{{Name: "m", Config: `{
		"api_key": "${LLM}", "path": "${REGION}/${MY_TOKEN}/${TENANT}", "url": "${DB}", "baseUrl": "https://bob:${WORD}@h/?api_key=literal&q=public",
		"headers": {"Authorization": "Bearer written"}, "args": ["--token", "${ARG}", "${REGION}"], "key": "customer"}`}}}
	want := map[string]string{
		"LLM": "plain-words", "MY_TOKEN": "sesame", "TENANT": "9f86d081884c7d659a2f", "DB:password": "hush!hush", "WORD": "letmein", "ARG": "swordfish",
		"m.baseUrl:api_key": "literal", "m.headers.Authorization": "written", "PIN": "1234",
	}
	if got := plan.Secrets("PIN"); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestSettingsIgnoreLayout(t *testing.T) {
	settings := func(config string) map[string]string {
		return (&Plan{Hosts: []Host{{Name: "m", Config: config}}}).Settings()
	}
	if first := settings(`{"a": 1, "b": 2}`); !maps.Equal(first, settings(`{"b":2,"a":1}`)) || maps.Equal(first, settings(`{"a":1,"b":3}`)) {
		t.Error("only the values are to count")
	}
}

func TestInMemory(t *testing.T) {
	t.Setenv("DB", ":memory:")
	plan := Plan{Hosts: []Host{{Name: "a", Config: `{"database": "${DB}"}`}, {Name: "b", Config: `{"database": "memory.db"}`}, {Name: "c"}}}
	if got := plan.InMemory(); !slices.Equal(got, []string{"a"}) {
		t.Errorf("got %v", got)
	}
}
