package testscripts

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

// savedProject reads every sort of file that rillc or a binary does. text.txt is standard input too.
var savedProject = map[string]string{
	"rill-config.json": `{
  "main": "main.rill",
  "extensions": {
    "mounts": {"fs": "@rcrsr/rill-ext-fs-local"},
    "config": {"fs": {"mounts": {"m": {"path": ".", "mode": "read"}}}}
  },
  "context": {
    "schema": {"word": {"type": "string"}, "city": {"type": "string"}},
    "values": {"word": "${SAVED_WORD}", "city": "Zürich"}
  }
}
`,
	"main.rill": `# Grüße
log("{use<context:word>} {use<context:city>}")
log(fs::read("/m/data.json") -> json::parse -> json)
log(fs::read("/m/text.txt").lines -> filter({ !.empty }))
stdio::lines() -> filter({ !.empty }) -> .join("|")
`,
	".env":      "OTHER=1\n\nSAVED_WORD=\"pärt\"\n",
	"data.json": "{\n\n  \"name\": \"Zoë\"\n}\n",
	"text.txt":  "one\n\nZoë\n",
}

const savedOutput = "pärt Zürich\n{\"name\":\"Zoë\"}\nlist[\"one\", \"Zoë\"]\none|Zoë\n"

// runSaved runs the project with each file as save gives it.
func runSaved(t *testing.T, save func(name, text string) string) (stdout, stderr string) {
	run := batch{dir: t.TempDir(), env: shared.env}
	for name, text := range savedProject {
		if err := os.WriteFile(filepath.Join(run.dir, name), []byte(save(name, text)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := run.command(t.Context(), shared.rillc, "run", "--allow", "stdio", ".")
	cmd.Stdin = strings.NewReader(save("text.txt", savedProject["text.txt"]))
	stdout, stderr, err := output(cmd)
	if err != nil {
		t.Fatal(err)
	}
	return stdout, stderr
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestSavedFilesGiveTheCleanResult(t *testing.T) {
	t.Parallel()
	ending := func(text, end string) string { return strings.ReplaceAll(text, "\n", end) }
	for form, save := range map[string]func(_, text string) string{
		"Notepad":         func(_, text string) string { return "\uFEFF" + ending(strings.TrimSpace(text), "\r\n") },
		"PowerShell":      func(_, text string) string { return inUTF16("\uFEFF"+ending(text, "\r\n"), binary.LittleEndian) },
		"unmarked UTF-16": func(_, text string) string { return inUTF16(text, binary.BigEndian) },
		"bare CR":         func(_, text string) string { return ending(text, "\r") },
		"converted twice": func(_, text string) string { return ending("\n"+text+"\n\n", "\r\r\n") },
	} {
		if stdout, stderr := runSaved(t, save); stdout != savedOutput || stderr != "" {
			t.Errorf("%s gives\n%s%s", form, stdout, stderr)
		}
	}
}

func TestAFileInACodePageIsRefusedByLine(t *testing.T) {
	t.Parallel()
	latin1 := strings.NewReplacer("ä", "\xe4", "ë", "\xeb", "ü", "\xfc", "ß", "\xdf")
	for file, place := range map[string]string{
		"main.rill": "main.rill:1:", "rill-config.json": "rill-config.json:9:", ".env": ".env: line 3", "data.json": "line 3",
	} {
		_, stderr := runSaved(t, func(name, text string) string {
			if name == file {
				return latin1.Replace(text)
			}
			return text
		})
		if !strings.Contains(stderr, place) || !strings.Contains(stderr, "UTF-8") {
			t.Errorf("%s gives\n%s", file, stderr)
		}
	}
}

func TestACRThatHidesCodeInACommentIsPointedOut(t *testing.T) {
	t.Parallel()
	_, stderr := runSaved(t, func(_, text string) string { return strings.Replace(text, "Grüße\n", "Grüße\r", 1) })
	if !strings.Contains(stderr, "main.rill:1:8: warning RILL-L002: a bare CR") {
		t.Errorf("got\n%s", stderr)
	}
}
