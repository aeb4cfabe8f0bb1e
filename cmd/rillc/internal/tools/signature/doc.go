package signature

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"unicode"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/ir/host"
)

// Doc gives a function's Go comment on one line, without the Go name that it starts with.
func Doc(binding *host.Binding, fn *host.Func) string {
	object := binding.Package.Types.Scope().Lookup(fn.Name)
	if binding.Receiver != nil && !fn.Constant {
		object, _, _ = types.LookupFieldOrMethod(binding.Receiver, true, binding.Package.Types, fn.Name)
	}
	if object == nil || object.Pkg() == nil || fn.Dispatch != "" {
		return ""
	}
	comment := commentOf(binding.Package.Syntax, func(name *ast.Ident) bool { return name.Pos() == object.Pos() })
	// A built-in extension may embed its methods from another package of the runtime.
	if folder, ours := strings.CutPrefix(object.Pkg().Path(), embedded.Module+"/"); ours && comment == nil {
		line := binding.Package.Fset.Position(object.Pos()).Line
		positions := token.NewFileSet()
		comment = commentOf(parseEmbedded(positions, folder), func(name *ast.Ident) bool {
			return name.Name == fn.Name && positions.Position(name.Pos()).Line == line
		})
	}
	text := strings.Join(strings.Fields(comment.Text()), " ")
	if rest, named := strings.CutPrefix(text, fn.Name+" "); named {
		runes := []rune(strings.TrimPrefix(rest, "is "))
		return string(unicode.ToUpper(runes[0])) + string(runes[1:])
	}
	return text
}

func parseEmbedded(positions *token.FileSet, folder string) []*ast.File {
	var parsed []*ast.File
	files, _ := embedded.Files(folder)
	for _, file := range files {
		if syntax, err := parser.ParseFile(positions, file.Name, file.Data, parser.ParseComments|parser.SkipObjectResolution); err == nil {
			parsed = append(parsed, syntax)
		}
	}
	return parsed
}

// commentOf finds the comment of a function, an interface's method or a constant.
func commentOf(files []*ast.File, wanted func(*ast.Ident) bool) (found *ast.CommentGroup) {
	offer := func(comment *ast.CommentGroup, names ...*ast.Ident) {
		for _, name := range names {
			if wanted(name) {
				found = cmp.Or(found, comment)
			}
		}
	}
	for _, file := range files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				offer(n.Doc, n.Name)
				return false
			case *ast.Field:
				offer(cmp.Or(n.Doc, n.Comment), n.Names...)
			case *ast.GenDecl:
				for _, spec := range n.Specs {
					if value, ok := spec.(*ast.ValueSpec); ok {
						offer(cmp.Or(value.Doc, value.Comment, n.Doc), value.Names...)
					}
				}
			}
			return true
		})
	}
	return found
}
