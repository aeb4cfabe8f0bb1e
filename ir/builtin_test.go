package ir

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

func allBuiltins() []*Builtin {
	return slices.Concat(dataFunctions, sourceFunctions, builtinMethods, sourceMethods)
}

func goTypeOfKinds(kinds Kinds) string {
	switch kinds {
	case Number:
		return "float64"
	case Bool:
		return "bool"
	default:
		return "rt.Value"
	}
}

// promisedSignature gives the types that the calling convention derives from a row.
func promisedSignature(row *Builtin) (params, results []string) {
	if row.Effects&Threaded != 0 {
		params = append(params, "rt.Thread")
	}
	if row.On != 0 {
		params = append(params, "rt.Value")
	}
	for _, param := range row.Params {
		if param.Pattern {
			params = append(params, "rt.Pattern")
		} else {
			params = append(params, goTypeOfKinds(param.Kinds))
		}
	}
	results = append(results, goTypeOfKinds(row.Result.Kinds))
	if row.Effects&Halts != 0 {
		results = append(results, "*rt.Halt")
	}
	return params, results
}

func typeNames(tuple *types.Tuple) (names []string) {
	for v := range tuple.Variables() {
		names = append(names, types.TypeString(v.Type(), (*types.Package).Name))
	}
	return names
}

func TestBuiltinsMatchTheirGoFunctions(t *testing.T) {
	const runtime = "github.com/rillc/rillc/runtime/rt"
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, runtime, runtime+"/regex", runtime+"/backtrack")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the runtime does not load: ", err)
	}
	scopes := map[string]*types.Scope{}
	for _, pkg := range loaded {
		scopes[pkg.Name] = pkg.Types.Scope()
	}
	check := func(goName string, params, results []string) {
		pkg, name, qualified := strings.Cut(goName, ".")
		if !qualified {
			pkg, name = "rt", goName
		}
		function, ok := scopes[pkg].Lookup(name).(*types.Func)
		if !ok {
			t.Errorf("there is no function %s", goName)
			return
		}
		got := function.Signature()
		if !slices.Equal(typeNames(got.Params()), params) || !slices.Equal(typeNames(got.Results()), results) {
			t.Errorf("%s is %s, but its row says %v to %v", goName, got, params, results)
		}
	}
	for _, row := range allBuiltins() {
		params, results := promisedSignature(row)
		check(row.Go, params, results)
		if row.WithClosure != nil {
			params, results = promisedSignature(row.WithClosure)
			check(row.WithClosure.Go, params, results)
		}
	}
	for _, literal := range []string{"a", "a+", "(?=a)"} {
		check(patternConstructor(literal, true), []string{"rt.Value"}, []string{"rt.Pattern"})
	}
	check(patternConstructor("", false), []string{"rt.Value"}, []string{"rt.Pattern"})
}

func TestBuiltinsOfOneNameDoNotOverlap(t *testing.T) {
	rows := allBuiltins()
	for i, a := range rows {
		for _, b := range rows[:i] {
			if a.Name == b.Name && (a.On&b.On != 0 || a.On|b.On == 0) {
				t.Errorf("%s and %s are both %s for one receiver", a.Go, b.Go, a.Name)
			}
		}
	}
}

func TestLiteralPatternsGetTheLightestEngine(t *testing.T) {
	for want, literals := range map[string][]string{
		"PlainPattern":      {"-", "user name", "é"},
		"regex.Linear":      {"", `\s+`, `^(\w+)=(.*)$`, `(?<year>\d{4})`, `(?:ab)+`, `\p{L}`, `a(x)?b`},
		"backtrack.Literal": {`a(?=b)`, `(?<!a)b`, `(a)\1`, `(a*)*`, `(?:(a)|b)+`, `a{2000}`, `(`},
	} {
		for _, literal := range literals {
			if got := patternConstructor(literal, true); got != want {
				t.Errorf("%q gets %s, want %s", literal, got, want)
			}
		}
	}
}
