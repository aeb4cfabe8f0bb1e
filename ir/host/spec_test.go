package host

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSpecOf(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "api.V2"), 0o777); err != nil {
		t.Fatal(err)
	}
	for target, want := range map[string][2]string{
		".":                       {".", ""},
		"..":                      {"..", ""},
		".Service":                {".", "Service"},
		".service":                {".", "service"},
		"./tools":                 {"./tools", ""},
		"../tools.Service":        {"../tools", "Service"},
		"./api.V2":                {"./api.V2", ""},
		"./api.V2.Client":         {"./api.V2", "Client"},
		"example.com/a":           {"example.com/a", ""},
		"gopkg.in/yaml.v3":        {"gopkg.in/yaml.v3", ""},
		"gopkg.in/yaml.v3.Parser": {"gopkg.in/yaml.v3", "Parser"},
	} {
		if spec := SpecOf(dir, "app", target); [2]string{spec.Package, spec.Type} != want {
			t.Errorf("%s is package %q and type %q, want %q", target, spec.Package, spec.Type, want)
		}
	}
}
