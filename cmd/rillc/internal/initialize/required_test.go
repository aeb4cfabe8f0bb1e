package initialize

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// serveVersion makes a folder the module proxy, with a stand-in for rillc v0.3.0.
func serveVersion(t *testing.T) {
	goMod := []byte("module " + embedded.Module + "\n\ngo 1.26.0\n")
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, text := range map[string]string{
		"go.mod": string(goMod), "cmd/rillc/main.go": "package main\n\nfunc main() {}\n", "runtime/rt/rt.go": "package rt\n",
	} {
		file, err := w.Create(embedded.Module + "@v0.3.0/" + name)
		must(t, err)
		_, err = file.Write([]byte(text))
		must(t, err)
	}
	must(t, w.Close())
	proxy := t.TempDir()
	must(t, embedded.Write(filepath.Join(proxy, embedded.Module, "@v"), []embedded.File{
		{Name: "list", Data: []byte("v0.3.0\n")},
		{Name: "v0.3.0.info", Data: []byte(`{"Version":"v0.3.0"}`)},
		{Name: "v0.3.0.mod", Data: goMod},
		{Name: "v0.3.0.zip", Data: archive.Bytes()},
	}))
	for name, value := range map[string]string{
		"GOPROXY": "file://" + filepath.ToSlash(proxy), "GOSUMDB": "off", "GONOPROXY": "none", "GOTOOLCHAIN": "local",
		"GOMODCACHE": t.TempDir(), "GOFLAGS": "-modcacherw", "GOWORK": "off",
	} {
		t.Setenv(name, value)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAnInstalledVersionIsRequiredAndNotCopied(t *testing.T) {
	serveVersion(t)
	root := t.TempDir()
	goMod := func() string {
		data, err := os.ReadFile(filepath.Join(root, "go.mod"))
		must(t, err)
		return string(data)
	}
	must(t, embedded.Write(root, []embedded.File{
		{Name: "go.mod", Data: []byte("module example.com/app\n\ngo 1.26.0\n\nreplace " + embedded.Module + " => ./" + folder + "\n")},
		{Name: folder + "/" + readmeName, Data: []byte(readme)},
	}))
	before := goMod()
	if _, err := initialize(t.Context(), root, "v0.4.0", false); err == nil || goMod() != before || !isCopy(filepath.Join(root, folder)) {
		t.Fatalf("a version that cannot be had gave %v, and left\n%s", err, goMod())
	}
	for _, runtimeOnly := range []bool{false, true} {
		_, err := initialize(t.Context(), root, "v0.3.0", runtimeOnly)
		must(t, err)
		got := goMod()
		if !strings.Contains(got, embedded.Module+" v0.3.0") || strings.Contains(got, "replace") || strings.Contains(got, "tool "+compilerTool) == runtimeOnly {
			t.Errorf("with runtimeOnly %v, go.mod is\n%s", runtimeOnly, got)
		}
		if _, err := os.Stat(filepath.Join(root, folder)); err == nil {
			t.Error("the copy is still there")
		}
	}
}
