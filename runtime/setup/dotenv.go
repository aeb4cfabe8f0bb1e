package setup

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// readDotenv never gives a nil map. It is no error that there is no file.
func readDotenv(dir string) (map[string]string, error) {
	dirs := []string{dir}
	if binary, err := os.Executable(); err == nil && dir == "" {
		dirs = append(dirs, filepath.Dir(binary))
	}
	values := map[string]string{}
	for _, dir := range dirs {
		path := filepath.Join(dir, ".env")
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return values, err
		}
		if err := parseDotenv(string(data), values); err != nil {
			return values, fmt.Errorf("%s: %w", path, err)
		}
		break
	}
	return values, nil
}

// parseDotenv reads lines of NAME=value, as the dotenv package of Node does. Its errors quote
// nothing, which is why no library does this.
func parseDotenv(text string, values map[string]string) error {
	if strings.Contains(text, "\x00") {
		return errors.New("is not UTF-8; save it as that, not as UTF-16")
	}
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\uFEFF"), "\r\n", "\n")
	for rest := text; rest != ""; {
		start := len(text) - len(rest)
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		name, value, assigns := strings.Cut(line, "=")
		name = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(name), "export "))
		if !assigns || strings.HasPrefix(name, "#") {
			continue
		}
		value = strings.TrimLeft(value, " \t")
		if value == "" || !strings.Contains("\"'`", value[:1]) {
			value, _, _ = strings.Cut(value, "#")
			values[name] = strings.TrimSpace(value)
			continue
		}
		// A quoted value may span lines.
		quoted, after, closed := cutQuoted(text[start+len(line)-len(value):])
		if !closed {
			return fmt.Errorf("line %d: the quote is never closed", 1+strings.Count(text[:start], "\n"))
		}
		if value[0] == '"' {
			quoted = strings.NewReplacer(`\n`, "\n", `\r`, "\r").Replace(quoted)
		}
		values[name] = quoted
		_, rest, _ = strings.Cut(after, "\n")
	}
	return nil
}

// cutQuoted splits text at the quote that matches its first byte. That is the first one with
// nothing but a comment after it on its line, so a value may hold quotes of its own.
func cutQuoted(text string) (quoted, after string, closed bool) {
	for i := 1; i < len(text); i++ {
		if text[i] != text[0] {
			continue
		}
		if rest := strings.TrimLeft(text[i+1:], " \t"); rest == "" || rest[0] == '\n' || rest[0] == '#' {
			return text[1:i], rest, true
		}
	}
	return "", "", false
}
