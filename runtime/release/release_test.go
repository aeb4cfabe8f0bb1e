package release

import (
	"os"
	"strings"
	"testing"
)

func TestFilesThatCannotImportTheConstantsAgreeWithThem(t *testing.T) {
	for file, want := range map[string]string{
		"editors/vscode/package.json": `"version": "` + Version + `"`,
		"README.md":                   "rill " + Language,
	} {
		text, err := os.ReadFile("../../" + file)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(strings.Join(strings.Fields(string(text)), " "), want) {
			t.Errorf("%s does not say %s", file, want)
		}
	}
}
