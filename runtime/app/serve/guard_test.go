package serve

import (
	"net/http/httptest"
	"strings"
	"testing"
)

// These policies are about addresses that other machines can reach, so nothing listens here.

func settingsOf(variables string) (settings, error) {
	env := map[string]string{}
	for variable := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(variable, "=")
		env[name] = value
	}
	return readSettings(func(name string) string { return env[name] }, 0)
}

func TestAddressesThatNeedAToken(t *testing.T) {
	for variables, refused := range map[string]bool{
		"RILL_SERVE=:80":                       true,
		"RILL_SERVE=0.0.0.0:80":                true,
		"RILL_SERVE=[::]:80":                   true,
		"RILL_SERVE=192.0.2.1:80 RILL_TOKEN=":  true,
		"RILL_SERVE=:80 RILL_ALLOW_NO_TOKEN=0": true,
		"RILL_SERVE=:80 RILL_ALLOW_NO_TOKEN=1": false,
		"RILL_SERVE=:80 RILL_TOKEN=secret":     false,
		"RILL_SERVE=127.0.0.1:80":              false,
		"RILL_SERVE=[::1]:80":                  false,
		"RILL_SERVE=mcp":                       false,
	} {
		if _, err := settingsOf(variables); (err != nil) != refused || refused && !strings.Contains(err.Error(), "RILL_TOKEN") {
			t.Errorf("%s: got %v", variables, err)
		}
	}
}

func TestHostsOfADeployedServer(t *testing.T) {
	for _, c := range []struct {
		variables, url, origin string
		admitted               bool
	}{
		{"RILL_TOKEN=secret", "http://tools/run", "", true},
		{"RILL_TOKEN=secret", "http://tools/run", "http://tools", false},
		{"RILL_TOKEN=secret RILL_HOSTS=tools", "http://tools:80/run", "http://tools:80", true},
		{"RILL_TOKEN=secret RILL_HOSTS=tools", "http://other/run", "", false},
		{"RILL_TOKEN=secret RILL_HOSTS=tools", "http://other/health", "", true},
		{"RILL_ALLOW_NO_TOKEN=1", "http://tools/run", "", false},
		{"RILL_ALLOW_NO_TOKEN=1", "http://192.0.2.1/run", "", true},
		{"RILL_ALLOW_NO_TOKEN=1", "http://192.0.2.1/run", "http://other", false},
	} {
		s, err := settingsOf("RILL_SERVE=:80 " + c.variables)
		if err != nil {
			t.Fatal(err)
		}
		r := httptest.NewRequest("GET", c.url, nil)
		r.Header.Set("Authorization", "Bearer secret")
		r.Header.Set("Origin", c.origin)
		if failure := s.admit(r); (failure == nil) != c.admitted {
			t.Errorf("%+v: got %+v", c, failure)
		}
	}
}
