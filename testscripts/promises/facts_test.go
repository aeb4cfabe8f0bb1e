package promises

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

const modulePath = "github.com/rillc/rillc/"

// unnameable stands for a type that no other module can spell, and which may therefore move or be renamed.
const unnameable = "_"

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

// api describes public packages as their users see them. Where a type is declared makes no
// difference to that, so each is spelled by one of its public names, be that an alias.
type api struct {
	byName, byPath map[string]*types.Package
	publicNames    map[*types.TypeName]string
}

func newAPI(public []*types.Package) *api {
	a := &api{map[string]*types.Package{}, map[string]*types.Package{}, map[*types.TypeName]string{}}
	for _, pkg := range public {
		a.byName[pkg.Name()] = pkg
		a.addImported(pkg)
	}
	// A type's own name comes before its aliases, and of those the first in the alphabet is taken.
	exported := a.exported()
	for _, name := range slices.Sorted(maps.Keys(exported)) {
		declared := declaration(exported[name])
		if declared != nil && (declared == exported[name] || a.publicNames[declared] == "") {
			a.publicNames[declared] = name
		}
	}
	return a
}

func (a *api) addImported(pkg *types.Package) {
	if a.byPath[pkg.Path()] == nil {
		a.byPath[pkg.Path()] = pkg
		for _, imported := range pkg.Imports() {
			a.addImported(imported)
		}
	}
}

func (a *api) exported() map[string]types.Object {
	objects := map[string]types.Object{}
	for _, pkg := range a.byName {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				objects[pkg.Name()+"."+name] = pkg.Scope().Lookup(name)
			}
		}
	}
	return objects
}

// lookup finds a name such as rt.Value or rt.Value.Len, or gives nil.
func (a *api) lookup(name string) types.Object {
	parts := strings.Split(name, ".")
	pkg := a.byName[parts[0]]
	if pkg == nil {
		return nil
	}
	object := pkg.Scope().Lookup(parts[1])
	if object != nil && len(parts) > 2 {
		object, _, _ = types.LookupFieldOrMethod(object.Type(), true, pkg, parts[2])
	}
	return object
}

// declaration gives the defined type that an object is another name for, or is itself, and else nil.
func declaration(object types.Object) *types.TypeName {
	if _, isType := object.(*types.TypeName); !isType {
		return nil
	}
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	alias, isAlias := object.Type().(*types.Alias)
	if !isNamed || isAlias && alias.TypeParams().Len() != named.TypeArgs().Len() {
		return nil
	}
	return named.Obj()
}

// spell gives the one spelling of a type's name, whichever alias it is reached by.
func (a *api) spell(object types.Object) string {
	switch declared := declaration(object); {
	case declared == nil:
		return a.typeString(types.Unalias(object.Type()))
	case declared.Pkg() == nil:
		return declared.Name()
	case !strings.HasPrefix(declared.Pkg().Path(), modulePath):
		return declared.Pkg().Name() + "." + declared.Name()
	case a.publicNames[declared] != "":
		return a.publicNames[declared]
	}
	return unnameable
}

var qualifiedName = regexp.MustCompile(`\w[\w./-]*\.\w+`)

func (a *api) typeString(typ types.Type) string {
	return qualifiedName.ReplaceAllStringFunc(types.TypeString(typ, nil), func(name string) string {
		dot := strings.LastIndex(name, ".")
		if pkg := a.byPath[name[:dot]]; pkg != nil && pkg.Scope().Lookup(name[dot+1:]) != nil {
			return a.spell(pkg.Scope().Lookup(name[dot+1:]))
		}
		return name
	})
}

// respell writes the types in a promised fact as facts does today.
func (a *api) respell(fact string) string {
	subject, rest, _ := strings.Cut(fact, " ")
	shape, value, isConst := strings.Cut(rest, " = ")
	shape = qualifiedName.ReplaceAllStringFunc(shape, func(name string) string {
		pkg, member, _ := strings.Cut(name, ".")
		if a.byName[pkg] != nil && !token.IsExported(member) {
			return unnameable
		}
		if object, isType := a.lookup(name).(*types.TypeName); isType {
			return a.spell(object)
		}
		return name
	})
	if isConst {
		shape += " = " + value
	}
	return subject + " " + shape
}

// facts has a line for each package, and for each exported name, field and method.
func (a *api) facts() map[string]bool {
	facts := map[string]bool{}
	for name, pkg := range a.byName {
		facts[name+" package "+strings.TrimPrefix(pkg.Path(), modulePath)] = true
	}
	for name, object := range a.exported() {
		for _, fact := range a.factsOf(object) {
			facts[name+fact] = true
		}
	}
	return facts
}

func (a *api) factsOf(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		// Generated Go holds the values of some, such as the kinds.
		return []string{fmt.Sprintf(" const %s = %s", a.typeText(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + a.typeText(object.Type())}
	case *types.TypeName:
		return append(a.structureOf(object.Type()), a.methodsOf(object.Type())...)
	default:
		return withNarrowerConstraints(" " + a.typeText(object.Type()))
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

func (a *api) structureOf(typ types.Type) []string {
	fields, isStruct := typ.Underlying().(*types.Struct)
	if !isStruct {
		return []string{" type " + a.typeText(typ.Underlying())}
	}
	facts := []string{" type struct"}
	for field := range fields.Fields() {
		if field.Exported() {
			facts = append(facts, "."+field.Name()+" field "+a.typeText(field.Type()))
		}
	}
	return facts
}

// methodsOf lists a method of a value for the pointer too, so that it may move from the one to
// the other only in the way that breaks no caller.
func (a *api) methodsOf(typ types.Type) (facts []string) {
	for receiver, of := range map[string]types.Type{"method": typ, "pointer method": types.NewPointer(typ)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, "."+method.Obj().Name()+" "+receiver+" "+a.typeText(method.Type()))
			}
		}
	}
	return facts
}

// typeText leaves out the names of a function's parameters, which no caller depends on.
func (a *api) typeText(typ types.Type) string {
	signature, isFunc := typ.(*types.Signature)
	if !isFunc {
		return a.typeString(typ)
	}
	text := "func"
	for param := range signature.TypeParams().TypeParams() {
		text += "[" + a.typeText(param) + " " + a.typeText(param.Constraint().Underlying()) + "]"
	}
	text += a.tupleText(signature.Params())
	if signature.Variadic() {
		text += "..."
	}
	return text + " " + a.tupleText(signature.Results())
}

func (a *api) tupleText(tuple *types.Tuple) string {
	var texts []string
	for v := range tuple.Variables() {
		texts = append(texts, a.typeText(v.Type()))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
