package prompt

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"
)

const sample = "---\ndescription: Hilser på.\nparams:\n  - a: list(dict(b: string))\n  - \"n: number = 2\"\n---\n@@ system\n{{{n}}}\n\n@@ user\n{a}\n"

func TestAPromptIsTheSameHoweverItIsSaved(t *testing.T) {
	want, err := parse("p", "p", []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	windows := "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n")
	var wide []byte
	for _, unit := range utf16.Encode([]rune(windows)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, data := range [][]byte{[]byte(windows), wide} {
		if got, err := parse("p", "p", data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v", data, got, err)
		}
	}
}

func TestADamagedPromptIsReadOrNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	marks := []string{"", "", "\n", "---\n", "{", "}", ":", "=", "|", "(", ")", "\"", "'", "- ", "@@ ", "#", "&x ", "*x", "[", "\r", "\xff"}
	for range 5000 {
		text := sample
		for range 1 + random.IntN(3) {
			at := random.IntN(len(text) + 1)
			text = text[:at] + marks[random.IntN(len(marks))] + text[min(at+random.IntN(6), len(text)):]
		}
		fn, err := parse("p.md", "p", []byte(text))
		if err != nil && !strings.HasPrefix(err.Error(), "p.md:") || err == nil && len(fn.Template.Messages) == 0 {
			t.Fatalf("%q gives %v", text, err)
		}
	}
}
