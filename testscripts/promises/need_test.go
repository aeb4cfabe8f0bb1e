package promises

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rillc/rillc/ir/builtin"
)

const root = "../.."

// eachSourceFile parses the Go files below some of the module's folders, but for tests and their data.
func eachSourceFile(t *testing.T, folders []string, visit func(name string, files *token.FileSet, file *ast.File)) {
	t.Helper()
	for _, folder := range folders {
		err := filepath.WalkDir(filepath.Join(root, folder), func(name string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Name() == "testdata" {
				return fs.SkipDir
			}
			if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
				return err
			}
			files := token.NewFileSet()
			file, err := parser.ParseFile(files, name, nil, parser.ParseComments)
			if err == nil {
				visit(strings.TrimPrefix(filepath.ToSlash(name), root+"/"), files, file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

// neededNames gives what today's compiler can generate, and what it calls itself. A name is written
// as rt.Upper or csv.Parse, and a method as .Len, whatever its type.
func neededNames(t *testing.T) map[string]bool {
	needed := map[string]bool{}
	for name := range builtin.RuntimeNames() {
		switch pkg, member, qualified := strings.Cut(name, "."); {
		case !qualified:
			needed["rt."+name] = true
		case pkg == "t":
			needed["."+member] = true
		default:
			needed[name] = true
		}
	}
	eachSourceFile(t, []string{"cmd", "codegen", "ir"}, func(_ string, _ *token.FileSet, file *ast.File) {
		imported := map[string]bool{}
		for _, spec := range file.Imports {
			importPath, _ := strconv.Unquote(spec.Path.Value)
			imported[path.Base(importPath)] = strings.HasPrefix(importPath, modulePath+"runtime/rt")
		}
		for node := range ast.Preorder(file) {
			if selector, ok := node.(*ast.SelectorExpr); ok && imported[types.ExprString(selector.X)] {
				needed[types.ExprString(selector)] = true
			}
		}
	})
	return needed
}

// deprecatedNames gives the names under runtime/rt that are marked so. It fails for one that stands among the others.
func deprecatedNames(t *testing.T) map[string]bool {
	marked := map[string]bool{}
	eachSourceFile(t, []string{"runtime/rt"}, func(name string, _ *token.FileSet, file *ast.File) {
		note := func(doc *ast.CommentGroup, id *ast.Ident) {
			isMarked := strings.Contains(doc.Text(), "Deprecated: ")
			marked[file.Name.Name+"."+id.Name] = isMarked
			if isMarked && file.Name.Name == "rt" && path.Base(name) != "deprecated.go" {
				t.Errorf("%s: %s is deprecated, and belongs in deprecated.go", name, id)
			}
		}
		for _, declaration := range file.Decls {
			switch d := declaration.(type) {
			case *ast.FuncDecl:
				if d.Recv == nil {
					note(d.Doc, d.Name)
				}
			case *ast.GenDecl:
				switch spec := d.Specs[0].(type) {
				case *ast.TypeSpec:
					note(d.Doc, spec.Name)
				case *ast.ValueSpec:
					note(d.Doc, spec.Names[0])
				}
			}
		}
	})
	return marked
}

func promisedNames(t *testing.T) map[string]bool {
	promised := map[string]bool{}
	files, _ := filepath.Glob("testdata/api-*.txt")
	for _, file := range files {
		for _, line := range readLines(t, file) {
			promised[strings.Fields(line)[0]] = true
		}
	}
	return promised
}

func TestEveryNameThatTheCompilerCanGenerateIsThere(t *testing.T) {
	today, _ := load(t)
	methods := map[string]bool{}
	for fact := range today.facts() {
		methods[path.Ext(strings.Fields(fact)[0])] = true
	}
	for name := range neededNames(t) {
		if isMethod := name[0] == '.'; isMethod && !methods[name] || !isMethod && today.lookup(name) == nil {
			t.Errorf("the compiler needs %s, which the runtime lacks", name)
		}
	}
}

// Whatever a release exports stays for good, so nothing is exported for the runtime's own convenience.
func TestNothingUnderRtIsExportedWithoutNeed(t *testing.T) {
	today, _ := load(t)
	needed, promised, deprecated := neededNames(t), promisedNames(t), deprecatedNames(t)
	facts := today.facts()
	for fact := range facts {
		name := strings.Fields(fact)[0]
		parts := strings.Split(name, ".")
		if len(parts) == 1 || !strings.HasPrefix(today.byName[parts[0]].Path(), modulePath+"runtime/rt") {
			continue
		}
		// A member of a type is promised under any of the type's names.
		promisedAs := func(alias string) bool {
			return promised[alias+"."+parts[2]] && declaration(today.lookup(alias)) == declaration(today.lookup(parts[0]+"."+parts[1]))
		}
		switch {
		case len(parts) == 3:
			found := needed["."+parts[2]]
			for alias := range today.exported() {
				found = found || promisedAs(alias)
			}
			if !found {
				t.Errorf("%s is exported, but generated code does not use it; make it a function of its internal package", name)
			}
		case needed[name] && deprecated[name]:
			t.Errorf("%s is deprecated, but the compiler needs it", name)
		case needed[name]:
		case !promised[name]:
			t.Errorf("%s is exported, but neither builtin.RuntimeNames nor the compiler has it", name)
		case !deprecated[name] && !isInSignature(name, facts, needed):
			t.Errorf("only earlier releases need %s, so it is to be marked Deprecated", name)
		}
	}
}

// isInSignature tells whether generated code relies on a type without spelling it, since a function that it calls takes or gives one.
func isInSignature(name string, facts, needed map[string]bool) bool {
	mention := regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\b`)
	for fact := range facts {
		if function, signature, isFunc := strings.Cut(fact, " func"); isFunc && (needed[function] || strings.HasPrefix(function, "bind.Call.")) && mention.MatchString(signature) {
			return true
		}
	}
	return false
}
