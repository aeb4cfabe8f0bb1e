package builtin

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/rillc/rillc/ir"
)

func allBuiltins() []*ir.Builtin { return slices.Concat(functions, methods) }

// allPrims lists the primitives, and those of the built-ins that have a Go function.
func allPrims() []*ir.Prim {
	all := append(slices.Clone(prims), PrimOf(RoundWhole, nil))
	for _, row := range allBuiltins() {
		for ; row != nil && !slices.Contains(loopFunctions, row); row = row.WithClosure {
			all = append(all, PrimOf(row, nil))
		}
	}
	return all
}

// goType gives the Go type that holds values of t in a signature, or "" if that is not fixed.
func goType(t *ir.Type) string {
	switch {
	case t == nil || t == generic:
		return ""
	case t == slotType:
		return "rt.Slot"
	case t.Layout() != ir.Native:
		return map[ir.Layout]string{ir.Boxed: "rt.Value", ir.Float: "float64", ir.Int: "int64", ir.Flag: "bool"}[t.Layout()]
	case t.Go == strings.ToLower(t.Go):
		return t.Go
	}
	name := strings.TrimPrefix(t.Go, "*")
	return strings.TrimSuffix(t.Go, name) + "rt." + name
}

// promised gives the Go types that generated code expects a primitive to take and to give. A method's receiver
// comes first.
func promised(p *ir.Prim) (params, results []string) {
	for _, param := range p.Params {
		params = append(params, goType(param.Type))
	}
	if p.Effects&ir.Threaded != 0 && p.Go[0] == '.' {
		params = slices.Insert(params, 1, "rt.Thread")
	} else if p.Effects&ir.Threaded != 0 {
		params = slices.Insert(params, 0, "rt.Thread")
	}
	if !p.Result.Void() {
		results = append(results, goType(p.Result))
	}
	if p.Effects&ir.Halts != 0 {
		results = append(results, "*rt.Halt")
	}
	return params, results
}

func fits(function *types.Func, p *ir.Prim) bool {
	signature := function.Signature()
	name := func(v *types.Var) string {
		// Package rt has an alias of the same name for each type of an internal package.
		asRT := func(*types.Package) string { return "rt" }
		return strings.ReplaceAll(strings.TrimPrefix(types.TypeString(v.Type(), asRT), "[]"), "rt.Int", "int64")
	}
	same := func(v *types.Var, want string) bool { return want == "" || name(v) == want }
	given := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		given = slices.Insert(given, 0, signature.Recv())
	}
	params, results := promised(p)
	return signature.Variadic() == p.Variadic && slices.EqualFunc(given, params, same) &&
		slices.EqualFunc(slices.Collect(signature.Results().Variables()), results, same)
}

// candidates finds the function that a primitive names. A method's row does not name its type, so that gives every
// method of the name.
func candidates(scopes map[string]*types.Scope, goName string) (found []*types.Func) {
	pkg, name, qualified := strings.Cut(goName, ".")
	if !qualified {
		pkg, name = "rt", goName
	}
	if scope := scopes[pkg]; scope != nil {
		if function, ok := scope.Lookup(name).(*types.Func); ok {
			found = append(found, function)
		}
		return found
	}
	objects := []types.Object{scopes["typed"].Lookup("Table")}
	for _, declared := range scopes["rt"].Names() {
		objects = append(objects, scopes["rt"].Lookup(declared))
	}
	for _, object := range objects {
		if t, ok := object.(*types.TypeName); ok {
			method, _, _ := types.LookupFieldOrMethod(t.Type(), true, nil, name)
			if function, ok := method.(*types.Func); ok {
				found = append(found, function)
			}
		}
	}
	return found
}

func TestRowsAndPrimitivesMatchTheirGoFunctions(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, "github.com/rillc/rillc/runtime/rt/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the runtime does not load: ", err)
	}
	scopes := map[string]*types.Scope{}
	for _, pkg := range loaded {
		scopes[pkg.Name] = pkg.Types.Scope()
	}
	for _, p := range allPrims() {
		// Package codegen writes these itself.
		if !RuntimeNames()[p.Go] {
			continue
		}
		found := candidates(scopes, p.Go)
		if !slices.ContainsFunc(found, func(function *types.Func) bool { return fits(function, p) }) {
			params, results := promised(p)
			t.Errorf("%s is said to take %q and give %q, but the runtime has %v", p.Go, params, results, found)
		}
	}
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
			if got := PatternMaker(literal, true).Go; got != want {
				t.Errorf("%q gets %s, want %s", literal, got, want)
			}
		}
	}
}
