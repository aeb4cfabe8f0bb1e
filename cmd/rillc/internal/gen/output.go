package gen

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/mod/modfile"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/ir/host"
)

// output is a file to be generated, and the package around it. The package is only parsed, since
// it may not compile until the file is there.
type output struct {
	path string
	old  []byte
	// dir and root, its module's folder or "", are absolute.
	dir, root       string
	pkg, importPath string
	taken           map[string]bool
	lacksRuntime    bool
}

func openOutput(file, pkg string) (out *output, err error) {
	out = &output{path: file, taken: map[string]bool{}}
	if out.old, err = os.ReadFile(file); err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	if len(out.old) > 0 && !bytes.Contains(out.old, []byte(host.GeneratedLine)) {
		return nil, fmt.Errorf("%s was not written by rillc, so it is left alone; remove it, or choose another file with -o", file)
	}
	if out.dir, err = filepath.Abs(filepath.Dir(file)); err != nil {
		return nil, err
	}
	if err := out.readPackage(pkg); err != nil {
		return nil, err
	}
	return out, out.readModule()
}

func (o *output) readPackage(wanted string) error {
	entries, _ := os.ReadDir(o.dir) // a folder that is not there yet has no files
	var files []*ast.File
	var written, generated string
	for _, entry := range entries {
		name := entry.Name()
		if name == filepath.Base(o.path) || filepath.Ext(name) != ".go" || name[0] == '_' || name[0] == '.' {
			continue
		}
		// What can be read of a file with a syntax error still counts.
		file, _ := parser.ParseFile(token.NewFileSet(), filepath.Join(o.dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if file == nil {
			continue
		}
		files = append(files, file)
		switch built, _ := build.Default.MatchFile(o.dir, name); {
		case !built:
		case ast.IsGenerated(file), strings.HasSuffix(name, "_test.go"):
			generated = cmp.Or(generated, strings.TrimSuffix(file.Name.Name, "_test"))
		default:
			written = cmp.Or(written, file.Name.Name)
		}
	}
	if wanted != "" && written != "" && strings.TrimSuffix(wanted, "_test") != written {
		return fmt.Errorf("--package %s: the files of %s are in package %s", wanted, filepath.Dir(o.path), written)
	}
	o.pkg = cmp.Or(wanted, written, generated, packageName(filepath.Base(o.dir)))
	for _, file := range files {
		if file.Name.Name == o.pkg {
			o.noteNames(file)
		}
	}
	return nil
}

// packageName makes one from a folder's name.
func packageName(folder string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, folder)
	if !token.IsIdentifier(name) {
		return "rill" + name
	}
	return name
}

func (o *output) noteNames(file *ast.File) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			o.taken[node.Name.Name] = o.taken[node.Name.Name] || node.Recv == nil
		case *ast.TypeSpec:
			o.taken[node.Name.Name] = true
		case *ast.ValueSpec:
			for _, name := range node.Names {
				o.taken[name.Name] = true
			}
		}
		return false
	})
}

func (o *output) readModule() error {
	o.importPath, o.lacksRuntime = "_/"+o.pkg, true
	o.root = toolchain.ModuleRoot(o.dir)
	if o.root == "" {
		return nil
	}
	name := filepath.Join(o.root, "go.mod")
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := modfile.ParseLax(name, data, nil)
	if err != nil {
		return err
	}
	module := modfile.ModulePath(data)
	o.importPath = path.Join(module, filepath.ToSlash(strings.TrimPrefix(o.dir, o.root)))
	if strings.HasSuffix(o.pkg, "_test") {
		o.importPath += "_test"
	}
	o.lacksRuntime = module != embedded.Module &&
		!slices.ContainsFunc(file.Require, func(r *modfile.Require) bool { return r.Mod.Path == embedded.Module })
	return nil
}

// relative names a file from the output's folder.
func (o *output) relative(name string) string {
	absolute, _ := filepath.Abs(name)
	short, err := filepath.Rel(o.dir, absolute)
	if err != nil {
		return filepath.Base(name) // on another volume
	}
	return filepath.ToSlash(short)
}

// holds allows for a checkout that has turned line ends into CRLF.
func (o *output) holds(text []byte) bool {
	return bytes.Equal(bytes.ReplaceAll(o.old, []byte("\r\n"), []byte("\n")), text)
}

// write replaces the file in one step, as the go command may be reading it.
func (o *output) write(text []byte) error {
	beside := filepath.Join(o.dir, ".rillc-"+rand.Text())
	defer func() { _ = os.Remove(beside) }()
	err := os.MkdirAll(o.dir, 0o777)
	if err == nil {
		err = os.WriteFile(beside, text, 0o666)
	}
	if err == nil {
		err = os.Rename(beside, o.path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", o.path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}
