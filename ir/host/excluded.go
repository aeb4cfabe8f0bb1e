package host

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/rillc/rillc/runtime/rt/goname"
)

// excludedFile is a Go file that the build leaves out of its package.
type excludedFile struct {
	syntax      *ast.File
	why, remedy string
}

func excludedFiles(pkg *packages.Package) []excludedFile {
	var files []excludedFile
	for _, path := range pkg.IgnoredFiles {
		if filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			continue
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil || pkg.Name != "" && syntax.Name.Name != pkg.Name {
			continue
		}
		name, lines := filepath.Base(path), comments([]*ast.File{syntax})
		file := excludedFile{syntax, name + " is, by its name, for another platform", "build for that one with GOOS and GOARCH"}
		if at := slices.IndexFunc(lines, func(c *ast.Comment) bool { return c.Pos() < syntax.Package && constraint.IsGoBuild(c.Text) }); at >= 0 {
			file.why, file.remedy = fmt.Sprintf("%s has `%s`", name, lines[at].Text), "set build tags with GOFLAGS=-tags=NAME, and a platform with GOOS and GOARCH"
		} else if slices.ContainsFunc(syntax.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"C"` }) {
			file.why, file.remedy = name+" needs cgo", "set CGO_ENABLED=1"
		}
		files = append(files, file)
	}
	return files
}

// declarations lists the file's functions, constants and types. A method is Type.Name.
func (f excludedFile) declarations() (callable, typeNames []string) {
	for _, declaration := range f.syntax.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			callable = append(callable, receiverOf(d)+d.Name.Name)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if named, ok := spec.(*ast.TypeSpec); ok {
					typeNames = append(typeNames, named.Name.Name)
				} else if values, ok := spec.(*ast.ValueSpec); ok && d.Tok == token.CONST {
					for _, name := range values.Names {
						callable = append(callable, name.Name)
					}
				}
			}
		}
	}
	return callable, typeNames
}

// receiverOf gives "Type." for a method, and "" for a function.
func receiverOf(d *ast.FuncDecl) string {
	if d.Recv == nil || len(d.Recv.List) == 0 {
		return ""
	}
	for node := range ast.Preorder(d.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name + "."
		}
	}
	return "."
}

// addExcluded keeps what build constraints hide, so that a script which uses it is told why.
func (b *Binding) addExcluded() {
	prefix := ""
	if b.spec.Type != "" {
		prefix = b.spec.Type + "."
	}
	for _, file := range excludedFiles(b.Package) {
		callable, _ := file.declarations()
		for _, declared := range callable {
			goName, ok := strings.CutPrefix(declared, prefix)
			if name := goname.Snake(goName); ok && token.IsIdentifier(goName) && token.IsExported(goName) && !b.has(name) {
				fn := unbindable(name, "it is not in this build, as "+file.why)
				fn.Remedy = file.remedy
				b.Host.Funcs = append(b.Host.Funcs, fn)
			}
		}
	}
}

// whereExcluded continues the message for a missing function or type, or is "".
func whereExcluded(pkg *packages.Package, name string) string {
	for _, file := range excludedFiles(pkg) {
		if callable, typeNames := file.declarations(); slices.Contains(callable, name) || slices.Contains(typeNames, name) {
			return fmt.Sprintf("; %s is not in this build, as %s; %s", name, file.why, file.remedy)
		}
	}
	return ""
}
