package promises

import (
	"flag"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/rillc/rillc"
)

var release = flag.String("release", "", "promise today's API for good, by writing what is new in it to testdata/api-`VERSION`.txt")

// loaded has the types of the runtime, and the checked source of the Go that release 0.2 generated.
// They are loaded together so that a name is the same object in both.
var loaded = sync.OnceValues(func() ([]*packages.Package, error) {
	// With the source in this binary, go test sees that an edit has outdated its cached result.
	runtime.KeepAlive(rillc.Source)
	binaries, err := filepath.Glob("v0.2/binaries/testdata/*")
	if err != nil {
		return nil, err
	}
	patterns := []string{modulePath + "runtime/...", "./v0.2/generated"}
	for _, dir := range binaries {
		patterns = append(patterns, "./"+dir)
	}
	return packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes | packages.NeedTypesInfo | packages.NeedSyntax}, patterns...)
})

func load(t *testing.T) (today *api, generated []*packages.Package) {
	all, err := loaded()
	if err != nil || packages.PrintErrors(all) > 0 {
		t.Fatal("the runtime, or the Go that a release generated, does not compile: ", err)
	}
	var public []*types.Package
	for _, pkg := range all {
		if !strings.HasPrefix(pkg.PkgPath, modulePath+"runtime/") {
			generated = append(generated, pkg)
		} else if !isInternal(pkg.PkgPath) {
			public = append(public, pkg.Types)
		}
	}
	return newAPI(public), generated
}

func readLines(t *testing.T, file string) []string {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
}

func TestTheReleasedAPIIsStillThere(t *testing.T) {
	today, _ := load(t)
	files, _ := filepath.Glob("testdata/api-*.txt")
	if len(files) == 0 {
		t.Fatal("testdata has no promised API")
	}
	facts := today.facts()
	unpromised := maps.Clone(facts)
	for _, file := range files {
		for _, line := range readLines(t, file) {
			fact := today.respell(line)
			if !facts[fact] {
				t.Errorf("%s: this has gone or changed: %s", file, line)
			}
			delete(unpromised, fact)
		}
	}
	if *release == "" || t.Failed() {
		return
	}
	file := filepath.Join("testdata", "api-"+*release+".txt")
	if slices.Contains(files, file) {
		t.Fatalf("%s is there already, and is never written again", file)
	}
	if err := os.WriteFile(file, []byte(strings.Join(slices.Sorted(maps.Keys(unpromised)), "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestTheKeptGoUsesEveryNameThatItsReleaseCouldEmit(t *testing.T) {
	today, generated := load(t)
	used := map[types.Object]bool{}
	for _, pkg := range generated {
		for _, object := range pkg.TypesInfo.Uses {
			used[origin(object)] = true
		}
	}
	for _, name := range readLines(t, "testdata/emitted-0.2.txt") {
		if object := today.lookup(name); object == nil {
			t.Errorf("release 0.2 can emit %s, which has gone", name)
		} else if !used[origin(object)] {
			t.Errorf("release 0.2 can emit %s, which none of the Go in v0.2 uses", name)
		}
	}
}

// origin gives the declared member behind that of a generic type's instance.
func origin(object types.Object) types.Object {
	switch object := object.(type) {
	case *types.Func:
		return object.Origin()
	case *types.Var:
		return object.Origin()
	}
	return object
}
