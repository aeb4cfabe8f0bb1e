package setup

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/charset"
)

// dotenv is a parsed .env file. It is not read with a library, because its errors must quote nothing of the
// file.
type dotenv struct {
	path    string
	entries map[string]dotenvEntry
}

type dotenvEntry struct {
	value string
	line  int
}

// readDotenv reads the .env file in dir. If dir is "", it tries the working directory and then the binary's
// folder. A missing file is an empty one, and the result is not nil even after an error.
func readDotenv(dir string) (*dotenv, error) {
	dirs := []string{dir}
	if binary, err := os.Executable(); err == nil && dir == "" {
		dirs = append(dirs, filepath.Dir(binary))
	}
	for _, dir := range dirs {
		path := filepath.Join(dir, ".env")
		data, err := os.ReadFile(path)
		if err == nil {
			return parseDotenv(path, data)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return &dotenv{}, err
		}
	}
	return &dotenv{}, nil
}

// lookup returns a variable's value, and an error if that is not UTF-8. Other lines of the file may be in any
// code page, since they do not affect the result.
func (d *dotenv) lookup(name string) (value string, found bool, err error) {
	entry, found := d.entries[name]
	if !utf8.ValidString(entry.value) {
		err = fmt.Errorf("%s: line %d: the value of %s is not UTF-8; save the file as UTF-8", d.path, entry.line, name)
	}
	return entry.value, found, err
}

// parseDotenv reads lines of NAME=value, as the dotenv package of Node does.
func parseDotenv(path string, data []byte) (*dotenv, error) {
	d := &dotenv{path, map[string]dotenvEntry{}}
	rest := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(charset.ToUTF8(data)))
	if strings.Contains(rest, "\x00") {
		return d, fmt.Errorf("%s: is not UTF-8 or UTF-16; save the file as UTF-8", path)
	}
	for line := 1; rest != ""; {
		after := rest
		if name, right, assigns := cutName(rest); assigns {
			var value string
			value, after = cutValue(right)
			d.entries[name] = dotenvEntry{unquote(value), line}
		}
		_, after, _ = strings.Cut(after, "\n")
		line += strings.Count(rest[:len(rest)-len(after)], "\n")
		rest = after
	}
	return d, nil
}

// isBlank reports whether r is white space other than a line end. A byte-order mark counts, because concatenated
// files have them in the middle.
func isBlank(r rune) bool { return r != '\n' && (unicode.IsSpace(r) || r == '\uFEFF') }

func skipBlanks(s string) string { return strings.TrimLeftFunc(s, isBlank) }

// cutName takes `NAME=` or `NAME: ` from the start of a line, after any `export`.
func cutName(line string) (name, rest string, assigns bool) {
	line = skipBlanks(line)
	if exported, ok := strings.CutPrefix(line, "export"); ok && skipBlanks(exported) != exported {
		name, rest, assigns = cutName(exported)
		if assigns {
			return name, rest, true
		}
	}
	rest = strings.TrimLeftFunc(line, func(r rune) bool { return isNameRune(r) || r == '.' || r == '-' })
	name = line[:len(line)-len(rest)]
	if value, ok := strings.CutPrefix(rest, ":"); ok {
		return name, value, name != "" && skipBlanks(value) != value
	}
	rest, assigns = strings.CutPrefix(skipBlanks(rest), "=")
	return name, rest, assigns && name != ""
}

const quotes = "\"'`"

// cutValue splits off a value, with its quotes if it has any. A quoted value may span lines, and may start on a
// later line than its name.
func cutValue(s string) (value, rest string) {
	quoted := strings.TrimLeftFunc(s, unicode.IsSpace)
	if end := quotedLength(quoted); end > 0 {
		return quoted[:end], quoted[end:]
	}
	end := strings.IndexAny(s, "#\n")
	if end < 0 {
		end = len(s)
	}
	return strings.TrimFunc(s[:end], isBlank), s[end:]
}

// quotedLength measures the longest quoted text that s starts with, or gives 0. Each quote inside
// it has a backslash before it, and only a comment may follow it on its line.
func quotedLength(s string) (length int) {
	if s == "" || !strings.Contains(quotes, s[:1]) {
		return 0
	}
	for i := 1; i < len(s); i++ {
		if s[i] != s[0] {
			continue
		}
		if rest := skipBlanks(s[i+1:]); rest == "" || rest[0] == '\n' || rest[0] == '#' {
			length = i + 1
		}
		if s[i-1] != '\\' {
			break
		}
	}
	return length
}

// unquote drops a pair of quotes. In double quotes, \n and \r are the only escapes.
func unquote(value string) string {
	escapes := strings.HasPrefix(value, `"`)
	if last := len(value) - 1; last > 0 && value[0] == value[last] && strings.Contains(quotes, value[:1]) {
		value = value[1:last]
	}
	if escapes {
		return strings.NewReplacer(`\n`, "\n", `\r`, "\r").Replace(value)
	}
	return value
}
