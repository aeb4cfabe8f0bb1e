package toolchain

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

// addPackage makes a host visible, and gives its import path.
func (m *Module) addPackage(p Package) (string, error) {
	pkg := p.Path
	from, err := filepath.Abs(p.From)
	if err != nil {
		return "", err
	}
	if strings.HasPrefix(pkg, ".") || filepath.IsAbs(pkg) {
		return m.addFolder(pkg, within(from, pkg))
	}
	if err := module.CheckImportPath(pkg); err != nil {
		return "", err
	}
	if isExtension(pkg) {
		return pkg, nil
	}
	if root := m.findUp(from, "go.mod"); root != "" {
		if _, err := m.addModule(root); err != nil {
			return "", err
		}
	}
	if first, _, _ := strings.Cut(pkg, "/"); !strings.Contains(first, ".") {
		return pkg, nil // of the standard library, or of a module with such a name
	}
	for modulePath := range m.required {
		if strings.HasPrefix(pkg+"/", modulePath+"/") {
			return pkg, nil
		}
	}
	return "", fmt.Errorf("no go.mod in or above %s requires package %s; add it with `go get %[2]s`", from, pkg)
}

func (m *Module) addFolder(pkg, dir string) (string, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return "", fmt.Errorf("there is no folder %s", pkg)
	}
	root := m.findUp(dir, "go.mod")
	if root == "" {
		// A folder outside any module becomes one, which can import the standard library and the runtime.
		modulePath := fmt.Sprintf("host%d", len(m.absent))
		if data := m.absent[dir]; data != nil {
			return modfile.ModulePath(data), nil
		}
		m.absent[dir], m.local[modulePath] = bareGoMod(modulePath, m.goVersion), dir
		m.useFolder(modulePath, dir)
		return modulePath, nil
	}
	modulePath, err := m.addModule(root)
	if err != nil {
		return "", err
	}
	rest, err := filepath.Rel(root, dir)
	if err != nil {
		return "", err
	}
	importPath := path.Join(modulePath, filepath.ToSlash(rest))
	if err := module.CheckImportPath(importPath); err != nil {
		return "", fmt.Errorf("folder %s cannot be imported by Go: %w", pkg, err)
	}
	return importPath, nil
}

// findUp gives the nearest folder from dir upward that has the file, or "".
func (m *Module) findUp(dir, name string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := m.options.Inputs.Read(filepath.Join(dir, name)); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// addModule takes over a module of the user's, with its workspace and vendor folder, and gives its path.
func (m *Module) addModule(root string) (string, error) {
	for modulePath, dir := range m.local {
		if dir == root {
			return modulePath, nil
		}
	}
	modulePath, err := m.addMember(root)
	if err != nil {
		return "", err
	}
	workspace, err := m.addWorkspace(root)
	if err != nil {
		return "", err
	}
	m.addVendor(filepath.Join(workspace, "vendor"))
	return modulePath, nil
}

func (m *Module) addMember(root string) (string, error) {
	name := filepath.Join(root, "go.mod")
	data, err := m.options.Inputs.Read(name)
	if err != nil {
		return "", err
	}
	file, err := modfile.Parse(name, data, nil)
	if err != nil {
		return "", err
	}
	if file.Module == nil {
		return "", fmt.Errorf("%s has no module line", name)
	}
	modulePath := file.Module.Mod.Path
	if other := m.local[modulePath]; other != "" && other != root {
		return "", fmt.Errorf("%s and %s are both module %s", other, root, modulePath)
	}
	m.local[modulePath] = root
	m.useFolder(modulePath, root)
	m.needGo(file.Go)
	m.godebug = append(m.godebug, file.Godebug...)
	for _, r := range file.Require {
		m.require(r.Mod)
	}
	for _, e := range file.Exclude {
		m.excluded = append(m.excluded, e.Mod)
	}
	m.replace(root, file.Replace)
	m.addSums(filepath.Join(root, "go.sum"))
	return modulePath, nil
}

func (m *Module) addSums(name string) {
	data, _ := m.options.Inputs.Read(name)
	m.sums = append(append(m.sums, data...), '\n')
}

// addWorkspace takes over the go.work that uses the module at root, and gives its folder. If
// there is none, it gives root: a go.work that is about other modules is no reason to fail.
func (m *Module) addWorkspace(root string) (string, error) {
	name := os.Getenv("GOWORK")
	if name == "" || name == "auto" {
		name = filepath.Join(m.findUp(root, "go.work"), "go.work")
	}
	if !filepath.IsAbs(name) {
		return root, nil
	}
	data, err := m.options.Inputs.Read(name)
	if err != nil {
		return "", fmt.Errorf("GOWORK: %w", err)
	}
	work, err := modfile.ParseWork(name, data, nil)
	if err != nil {
		return "", err
	}
	dir := filepath.Dir(name)
	if !slices.ContainsFunc(work.Use, func(use *modfile.Use) bool { return within(dir, use.Path) == root }) {
		return root, nil
	}
	for _, use := range work.Use {
		if _, err := m.addMember(within(dir, use.Path)); err != nil {
			return "", fmt.Errorf("%s: %w", name, err)
		}
	}
	m.needGo(work.Go)
	m.replace(dir, work.Replace)
	m.addSums(name + ".sum")
	return dir, nil
}

// addVendor makes each vendored module a folder that stands for it. The go command's own vendor
// mode would refuse the runtime, which is not in the folder.
func (m *Module) addVendor(vendor string) {
	data, _ := m.options.Inputs.Read(filepath.Join(vendor, "modules.txt"))
	for _, section := range strings.Split("\n"+string(data), "\n# ")[1:] {
		// The heading is "PATH VERSION", and a note follows as "## explicit; go 1.21".
		words := strings.Fields(section)
		if len(words) < 2 || words[1] == "=>" || m.local[words[0]] != "" {
			continue
		}
		goVersion := "1.16" // the go command's assumption
		if at := slices.Index(words, "go"); at >= 0 && at+1 < len(words) {
			goVersion = words[at+1]
		}
		dir := filepath.Join(vendor, filepath.FromSlash(words[0]))
		m.absent[dir] = bareGoMod(words[0], goVersion)
		m.useFolder(words[0], dir)
		m.require(moduleVersion{Path: words[0], Version: words[1]})
	}
}
