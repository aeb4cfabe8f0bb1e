package promises

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const apiFile = "testdata/api.txt"

var release = flag.Bool("release", false, "add today's API to "+apiFile+", which promises it for good")

// promised is runtime/rill, and the packages of the core runtime that generated Go imports.
var promised = []string{"rill", "rt", "rt/bind", "rt/regex", "rt/backtrack", "app", "app/handler", "setup"}

func TestTheReleasedAPIIsStillThere(t *testing.T) {
	data, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	kept, today := slices.Collect(strings.Lines(string(data))), exportedAPI(t)
	for _, line := range kept {
		if !slices.Contains(today, line) {
			t.Errorf("this has gone or changed: %s", line)
		}
	}
	if *release && !t.Failed() {
		slices.Sort(today)
		if err := os.WriteFile(apiFile, []byte(strings.Join(today, "")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// exportedAPI gives a line for each exported name, field and method.
func exportedAPI(t *testing.T) (lines []string) {
	var paths []string
	for _, name := range promised {
		paths = append(paths, "github.com/rillc/rillc/runtime/"+name)
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, paths...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the runtime does not load: ", err)
	}
	for _, pkg := range loaded {
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); object.Exported() {
				for _, fact := range factsOf(object) {
					lines = append(lines, pkg.Name+"."+name+fact+"\n")
				}
			}
		}
	}
	return lines
}

func factsOf(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		// Generated Go holds the values of some, such as the kinds.
		return []string{fmt.Sprintf(" const %s = %s", typeText(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + typeText(object.Type())}
	case *types.TypeName:
		return append(structureOf(object.Type()), methodsOf(object.Type())...)
	default:
		return withNarrowerConstraints(" " + typeText(object.Type()))
	}
}

var lastTerm = regexp.MustCompile(` \| \w+\}`)

// withNarrowerConstraints lets a constraint gain types at its end, which breaks no caller.
func withNarrowerConstraints(fact string) []string {
	if narrower := lastTerm.ReplaceAllString(fact, "}"); narrower != fact {
		return append(withNarrowerConstraints(narrower), fact)
	}
	return []string{fact}
}

func structureOf(typ types.Type) []string {
	fields, isStruct := typ.Underlying().(*types.Struct)
	if !isStruct {
		return []string{" type " + typeText(typ.Underlying())}
	}
	facts := []string{" type struct"}
	for field := range fields.Fields() {
		if field.Exported() {
			facts = append(facts, "."+field.Name()+" field "+typeText(field.Type()))
		}
	}
	return facts
}

// methodsOf lists a method of a value for the pointer too, so that it may move from the one to
// the other only in the way that breaks no caller.
func methodsOf(typ types.Type) (facts []string) {
	for receiver, of := range map[string]types.Type{"method": typ, "pointer method": types.NewPointer(typ)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, "."+method.Obj().Name()+" "+receiver+" "+typeText(method.Type()))
			}
		}
	}
	return facts
}

// typeText leaves out the names of a function's parameters, which no caller depends on.
func typeText(typ types.Type) string {
	signature, isFunc := typ.(*types.Signature)
	if !isFunc {
		return types.TypeString(typ, (*types.Package).Name)
	}
	text := "func"
	for param := range signature.TypeParams().TypeParams() {
		text += "[" + typeText(param) + " " + typeText(param.Constraint().Underlying()) + "]"
	}
	text += tupleText(signature.Params())
	if signature.Variadic() {
		text += "..."
	}
	return text + " " + tupleText(signature.Results())
}

func tupleText(tuple *types.Tuple) string {
	var texts []string
	for v := range tuple.Variables() {
		texts = append(texts, typeText(v.Type()))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
