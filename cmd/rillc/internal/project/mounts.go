package project

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/ext"
	"github.com/rillc/rillc/runtime/setup"
)

const builtInPrefix = "@rcrsr/rill-ext-"

// Mount is a host of a project. A folder in its Spec starts at the project's.
type Mount struct {
	host.Spec
	// Config is its JSON, or "".
	Config string
	// Functions has the functions that the config declares, by name: the endpoints of fetch, or the commands of exec.
	Functions map[string]Function
	// Stores has the mode of each folder or table that the config lists under "mounts".
	Stores map[string]string
	// warnings are about the config of a built-in extension.
	warnings []warning
}

func (p *Project) readExtensions(extensions field) {
	extensions.allow("bindings", "config", "mounts")
	extensions.at("bindings").text()
	mounts, configs := extensions.at("mounts"), extensions.at("config")
	names := mounts.keys()
	for _, name := range configs.keys() {
		if !slices.Contains(names, name) {
			configs.at(name).fail("there is no such mount in extensions.mounts")
		}
	}
	for _, name := range names {
		mount, config := mounts.at(name), configs.at(name)
		if !isMountName(name) {
			mount.fail("a mount's name is words of letters, digits, _ and -, with dots between them")
		}
		if outer := slices.IndexFunc(names, func(other string) bool { return strings.HasPrefix(name, other+".") }); outer >= 0 {
			mount.fail("is inside the mount %s; rename one of them", names[outer])
		}
		target, ok := mount.fixedText()
		if _, isObject := config.object(); ok && isObject {
			p.readMount(name, target, mount, config)
		}
	}
}

func isMountName(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
	return !slices.ContainsFunc(strings.Split(name, "."), func(word string) bool {
		return word == "" || strings.Trim(word, allowed) != ""
	})
}

func (p *Project) readMount(name, target string, mount, config field) {
	// Every @{VAR} becomes ${VAR}, which is the only spelling that the extensions' checks know.
	m := Mount{Config: setup.Expand(config.json(), func(name string) string { return "${" + name + "}" }), Stores: storeModes(config)}
	if entry, ok := builtIn(target); ok {
		functions, err := m.inspect(name, entry)
		if err != nil {
			for _, fault := range setup.ConfigFaults(name, err) {
				*mount.faults = append(*mount.faults, fmt.Errorf("%s: %w", p.File, fault))
			}
		}
		if entry.Package != "" {
			m.Spec = host.Extension(name, entry.Package, functions)
			m.Members = entry.Members
			p.Mounts = append(p.Mounts, m)
		} else if err == nil {
			p.readCompiledMount(name, entry, config)
		}
		return
	}
	if p.isJavaScript(target) {
		mount.fail("%s is a JavaScript extension, which a binary cannot hold. Mount a Go package that has its functions, as in %q, or one of %sNAME where NAME is %s",
			target, "./"+name, builtInPrefix, strings.Join(builtInNames(), ", "))
	}
	m.Spec = host.SpecOf(p.Dir(), name, target)
	p.Mounts = append(p.Mounts, m)
}

// builtIn finds the built-in extension that a mount's target names. It ignores any range of versions, as rillc
// has one version of each.
func builtIn(target string) (ext.Entry, bool) {
	name, ok := strings.CutPrefix(target, builtInPrefix)
	name, _, _ = strings.Cut(name, "@")
	entry, found := ext.Lookup(strings.TrimPrefix(name, "llm-"))
	return entry, ok && found
}

func builtInNames() []string {
	var names []string
	for _, entry := range ext.Catalogue() {
		names = append(names, entry.Name)
	}
	return names
}

func (p *Project) isJavaScript(target string) bool {
	if strings.HasPrefix(target, ".") || filepath.IsAbs(target) {
		entries, err := os.ReadDir(p.path(target))
		has := func(suffix string) bool {
			return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), suffix) })
		}
		if err == nil {
			return !has(".go") && (has("package.json") || has(".js") || has(".ts"))
		}
		return slices.Contains([]string{".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"}, path.Ext(target))
	}
	// An import path has no version or scheme, and one of a single word with a dash is npm's.
	return strings.ContainsAny(target, "@:") || !strings.Contains(target, "/") && strings.Contains(target, "-")
}

// HowToMount is the hint for a script that uses a host which is not there.
func HowToMount(name string) string {
	for _, builtIn := range builtInNames() {
		if first, _, _ := strings.Cut(builtIn, "-"); name == first || name == builtIn || name == "llm" || name == "http" && builtIn == "fetch" {
			return fmt.Sprintf(`mount it in %s, and build the folder: "extensions": {"mounts": {%q: %q}}`, FileName, name, builtInPrefix+builtIn)
		}
	}
	return fmt.Sprintf(`bind a Go package with --host %s=./package, or mount one in %s: "extensions": {"mounts": {%[1]q: "./package"}}`, name, FileName)
}
