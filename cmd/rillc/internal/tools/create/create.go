// Package create is `rillc new`.
package create

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
)

//go:embed template
var template embed.FS

// Command makes the subcommand.
func Command() *cobra.Command {
	return &cobra.Command{
		Use:   "new DIR",
		Short: "Make a small project with a passing test",
		Long:  "Make a small project with a passing test in DIR, which may exist already. No file is replaced.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return cli.Usage("name one folder, as in: rillc new hello")
			}
			absolute, err := filepath.Abs(args[0])
			if err != nil {
				return err
			}
			name := filepath.Base(absolute)
			if err := create(args[0], name); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Made %s, main.rill and main_test.rill. Next:\n\n  cd %s\n  rillc test\n  rillc build && %s --name Ada\n",
				project.FileName, shellWord(args[0]), shellWord("./"+name))
			return err
		},
	}
}

func create(dir, name string) error {
	files, err := projectFiles(name)
	if err != nil {
		return err
	}
	for _, file := range files {
		if _, err := os.Lstat(filepath.Join(dir, file.Name)); err == nil && file.Name != ignoreFile {
			return fmt.Errorf("%s is there already; name another folder", filepath.Join(dir, file.Name))
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, file := range files {
		if err := writeNew(filepath.Join(dir, file.Name), file.Data); err != nil && (file.Name != ignoreFile || !errors.Is(err, fs.ErrExist)) {
			return err
		}
	}
	return nil
}

// ignoreFile keeps the binary, the keys and the store of durable runs out of git. One that is there already stays as it is.
const ignoreFile = ".gitignore"

func projectFiles(name string) ([]embedded.File, error) {
	quoted, err := json.Marshal(name)
	if err != nil {
		return nil, err
	}
	pattern := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "\n", "?").Replace(name)
	files := []embedded.File{{Name: ignoreFile, Data: []byte(".env\nrill-runs.db*\n/" + pattern + "\n")}}
	for _, file := range []string{project.FileName, "main.rill", "main_test.rill"} {
		data, err := template.ReadFile("template/" + file)
		if err != nil {
			return nil, err
		}
		files = append(files, embedded.File{Name: file, Data: bytes.ReplaceAll(data, []byte(`"NAME"`), quoted)})
	}
	return files, nil
}

func writeNew(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

// shellWord quotes a path for the commands that the user is told to type.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if strings.Trim(path, `abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./`) == "" {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
