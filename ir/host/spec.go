package host

import (
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// Spec says what to bind to a name.
type Spec struct {
	Name string
	// Package is an import path, or a folder that is absolute or starts with a dot.
	Package string
	// Type names the type whose methods are bound, or is "" for the package's functions.
	Type string
	// Dispatched names further functions, which go through the type's method
	// Call(ctx, name string, args ...rill.Value).
	Dispatched []string
	// Members names dicts of closures, which the type's method Member(path string) gives.
	Members []string
	// Own binds the package as code generated into it would see it, whatever Config.Into says.
	Own bool

	builtIn bool
}

// Extension is the Spec of a built-in extension, by the convention of package ext.
func Extension(name, importPath string, dispatched []string) Spec {
	return Spec{Name: name, Package: importPath, Type: "Extension", Dispatched: dispatched, builtIn: true}
}

var hostName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`) })

// ParseSpec reads NAME=PACKAGE or NAME=PACKAGE.Type. A folder is relative to dir.
func ParseSpec(dir, text string) (Spec, error) {
	name, target, _ := strings.Cut(text, "=")
	if target == "" {
		return Spec{}, fmt.Errorf("host %q: want NAME=PACKAGE or NAME=PACKAGE.Type, as in app=./tools", text)
	}
	if !hostName().MatchString(name) {
		return Spec{}, fmt.Errorf("host %q: a script cannot write %s::f; use letters, digits and _", text, name)
	}
	return SpecOf(dir, name, target), nil
}

// SpecOf splits PACKAGE or PACKAGE.Type. A folder is relative to dir.
func SpecOf(dir, name, target string) Spec {
	spec := Spec{Name: name, Package: target}
	dot := strings.LastIndexByte(target, '.')
	if dot < 0 || !token.IsIdentifier(target[dot+1:]) {
		return spec
	}
	// The last element of a package may have a dot of its own, as in gopkg.in/yaml.v3.
	if isFolder(target) && exists(folder(dir, target)) || !isFolder(target) && !token.IsExported(target[dot+1:]) {
		return spec
	}
	spec.Package, spec.Type = target[:dot], target[dot+1:]
	if spec.Package == "" {
		spec.Package = "."
	}
	return spec
}

func isFolder(pkg string) bool { return strings.HasPrefix(pkg, ".") || filepath.IsAbs(pkg) }

func folder(dir, pkg string) string {
	if filepath.IsAbs(pkg) {
		return pkg
	}
	return filepath.Join(dir, pkg)
}

func exists(dir string) bool {
	info, err := os.Stat(dir)
	return err == nil && info.IsDir()
}
