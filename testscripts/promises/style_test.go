package promises

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

var productFolders = []string{"cmd", "codegen", "eval", "internal", "ir", "parser", "runtime"}

func imports(file *ast.File, part string) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return strings.Contains(spec.Path.Value, part) })
}

func TestFewFilesImportUnsafe(t *testing.T) {
	const most = 15
	var found []string
	eachSourceFile(t, productFolders, func(name string, _ *token.FileSet, file *ast.File) {
		if imports(file, `"unsafe"`) {
			found = append(found, name)
		}
	})
	if len(found) == 0 || len(found) > most {
		t.Errorf("%d files import unsafe, and at most %d may:\n%s", len(found), most, strings.Join(found, "\n"))
	}
}

func TestTheRuntimeImportsOnlyDownward(t *testing.T) {
	eachSourceFile(t, []string{"runtime"}, func(name string, _ *token.FileSet, file *ast.File) {
		if strings.HasPrefix(name, "runtime/internal/core/") && imports(file, "/internal/lib/") {
			t.Errorf("%s imports the library", name)
		}
		if !strings.HasPrefix(name, "runtime/rt/") && imports(file, `/runtime/rt"`) {
			t.Errorf("%s imports package rt, which is only for generated code and the compiler", name)
		}
	})
}

// A reader takes the header of an if or a switch for a test, and misses a change that is made there.
func TestNoHeaderAssigns(t *testing.T) {
	isFailure := func(target ast.Expr) bool {
		name := strings.ToLower(types.ExprString(target))
		return name == "h" || strings.HasSuffix(name, "err") || strings.HasSuffix(name, "halt")
	}
	eachSourceFile(t, productFolders, func(_ string, files *token.FileSet, file *ast.File) {
		for node := range ast.Preorder(file) {
			var header ast.Stmt
			switch s := node.(type) {
			case *ast.IfStmt:
				header = s.Init
			case *ast.SwitchStmt:
				header = s.Init
			}
			assignment, assigns := header.(*ast.AssignStmt)
			if header != nil && (!assigns || assignment.Tok != token.DEFINE && !slices.ContainsFunc(assignment.Lhs, isFailure)) {
				t.Errorf("%s: put this statement before the header", files.Position(header.Pos()))
			}
		}
	})
}
