package promises

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

const (
	declared = `
type Kind uint8
const KindList Kind = 3
type Value struct{ Kind Kind }
func (v Value) Items() []Value { return nil }
type Converter[T any] func(Value) T
type Int = int64
type Frame struct{}
var ByGuard *Frame
func Add(a, b Int) Value { return Value{} }
func Slice[T any](c Converter[T], more ...Value) map[Kind]T { return nil }
`
	forwarded = `
import "` + modulePath + `runtime/internal/core"
type Kind = core.Kind
const KindList = core.KindList
type Value = core.Value
type Converter[T any] = core.Converter[T]
type Int = core.Int
var ByGuard = core.ByGuard
func Add(x, y int64) core.Value { return core.Add(x, y) }
func Slice[T any](c core.Converter[T], more ...Value) map[core.Kind]T { return core.Slice(c, more...) }
`
)

// onePackage answers every import with itself.
type onePackage struct{ *types.Package }

func (p onePackage) Import(string) (*types.Package, error) { return p.Package, nil }

func checked(t *testing.T, path, source string, imported *types.Package) *types.Package {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", "package "+path[strings.LastIndex(path, "/")+1:]+source, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := (&types.Config{Importer: onePackage{imported}}).Check(modulePath+path, files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

func TestANameMayMoveButNotChangeItsShape(t *testing.T) {
	released := newAPI([]*types.Package{checked(t, "runtime/rt", strings.ReplaceAll(declared, "Frame", "frame"), nil)}).facts()
	for _, change := range []struct{ old, new, broken string }{
		{"", "", ""},
		{"KindList Kind = 3", "KindList Kind = 4", "rt.KindList"},
		{"Items() []Value", "Items() []Kind", "rt.Value.Items"},
		{"struct{ Kind Kind }", "struct{ kind Kind }", "rt.Value.Kind"},
		{"type Kind = core.Kind", "type Kind core.Kind", "rt.KindList rt.Slice rt.Value.Kind"},
		{"(x, y int64) core.Value { return core.Add(x, y) }", "(x int64) core.Value { return core.Add(x, x) }", "rt.Add"},
		{"var ByGuard = core.ByGuard", "", "rt.ByGuard"},
	} {
		core := checked(t, "runtime/internal/core", strings.Replace(declared, change.old, change.new, 1), nil)
		today := newAPI([]*types.Package{checked(t, "runtime/rt", strings.Replace(forwarded, change.old, change.new, 1), core)})
		facts, broken := today.facts(), []string(nil)
		for fact := range released {
			if !facts[today.respell(fact)] {
				broken = append(broken, strings.Fields(fact)[0])
			}
		}
		slices.Sort(broken)
		if got := strings.Join(slices.Compact(broken), " "); got != change.broken {
			t.Errorf("with %q for %q, the broken promises are %q, not %q", change.new, change.old, got, change.broken)
		}
	}
}
