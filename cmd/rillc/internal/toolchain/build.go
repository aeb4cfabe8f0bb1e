package toolchain

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// filePrefix tells generated files from the user's in the Go compiler's messages.
const filePrefix = "rill_"

// FileName names the generated file of a part. The part is a word of letters and digits.
func FileName(part string) string { return filePrefix + part + ".go" }

// Build links the files of a main package, and gives the binary's path, which is in m.Dir.
// If previous is the binary that would result, the linker is spared.
func (m *Module) Build(ctx context.Context, files []embedded.File, previous string) (string, error) {
	if err := cmp.Or(m.requireFor(files), embedded.Write(m.Dir, files)); err != nil {
		return "", err
	}
	binary := filepath.Join(m.Dir, "app.exe")
	if isOurBinary(previous) {
		_ = copyFile(binary, previous)
	}
	_, err := m.goCommand(ctx, "build", "-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", binary, ".")
	return binary, err
}

// Missing gives the reason if something that the hosts import cannot be found.
func (m *Module) Missing(ctx context.Context) error {
	_, err := m.goCommand(ctx, "list", append([]string{"-deps", "--"}, m.ImportPaths...)...)
	return err
}

// NoteInputs records every file outside the module cache that the hosts are built from.
func (m *Module) NoteInputs(ctx context.Context) error {
	if len(m.local) == 0 {
		return nil
	}
	out, err := m.goCommand(ctx, "list", append([]string{"-e", "-deps",
		"-json=Dir,Module,GoFiles,IgnoredGoFiles,CgoFiles,CFiles,CXXFiles,HFiles,SFiles,SysoFiles,EmbedFiles", "--"}, m.ImportPaths...)...)
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); ; {
		var p struct {
			Dir    string
			Module struct{ Replace *struct{ Version string } }

			GoFiles, IgnoredGoFiles, CgoFiles, CFiles, CXXFiles, HFiles, SFiles, SysoFiles, EmbedFiles []string
		}
		if err := decoder.Decode(&p); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if p.Module.Replace == nil || p.Module.Replace.Version != "" || strings.HasPrefix(p.Dir, m.runtime) {
			continue
		}
		m.options.Inputs.Note(p.Dir)
		for _, name := range slices.Concat(p.GoFiles, p.IgnoredGoFiles, p.CgoFiles, p.CFiles, p.CXXFiles, p.HFiles, p.SFiles, p.SysoFiles, p.EmbedFiles) {
			m.options.Inputs.Note(filepath.Join(p.Dir, name))
		}
	}
}
