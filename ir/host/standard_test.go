package host

import (
	"go/types"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/rt/goname"
)

// With -v this prints the figures in docs/go-api.md.
func TestStandardPackagesBindButForSeveralResults(t *testing.T) {
	var specs []Spec
	for _, path := range []string{"strings", "strconv", "math", "path", "net/url", "time"} {
		specs = append(specs, Spec{Name: strings.ReplaceAll(path, "/", "_"), Package: path})
	}
	bindings, _, err := Load(t.Context(), Config{Dir: "."}, specs, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range bindings {
		exported := map[string]bool{}
		for _, name := range b.Package.Types.Scope().Names() {
			if fn, ok := b.Package.Types.Scope().Lookup(name).(*types.Func); ok && fn.Exported() {
				exported[goname.Snake(name)] = true
			}
		}
		var refused []string
		for _, fn := range b.Host.Funcs {
			if !exported[fn.Name] || fn.Unbindable == "" {
				continue
			}
			if refused = append(refused, fn.Name); !strings.Contains(fn.Unbindable, "several results") {
				t.Errorf("%s::%s: %s", b.Host.Name, fn.Name, fn.Unbindable)
			}
		}
		t.Logf("%s: %d of %d; not %v", b.Package.PkgPath, len(exported)-len(refused), len(exported), refused)
	}
}
