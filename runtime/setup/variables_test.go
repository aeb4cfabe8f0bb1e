package setup

import (
	"maps"
	"strings"
	"testing"
)

func TestExpand(t *testing.T) {
	for text, want := range map[string]string{
		"${A}":             "<${A}>",
		"a${B_1}b@{C}c":    "a<${B_1}>b<${C}>c",
		"$${A}}":           "$<${A}>}",
		"$A ${} ${a b} ${": "$A ${} ${a b} ${",
		"me@example.com $": "me@example.com $",
	} {
		if got := Expand(text, func(name string) string { return "<${" + name + "}>" }); got != want {
			t.Errorf("Expand(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestParseDotenv(t *testing.T) {
	text := "\uFEFFPLAIN=a b # note\r\n" +
		"# SKIPPED=1\n\nno assignment\n" +
		"export  SPACED = c=d \n" +
		"EMPTY=\n" +
		`DOUBLE="x\ny # z" # note` + "\n" +
		`SINGLE='x\ny $PLAIN'` + "\n" +
		`JSON="{"a": 1}"` + "\n" +
		"LINES=\"one\nINNER=two\"\n" +
		"LAST=`end`"
	want := map[string]string{
		"PLAIN": "a b", "SPACED": "c=d", "EMPTY": "", "DOUBLE": "x\ny # z", "SINGLE": `x\ny $PLAIN`,
		"JSON": `{"a": 1}`, "LINES": "one\nINNER=two", "LAST": "end",
	}
	got := map[string]string{}
	if err := parseDotenv(text, got); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestParseDotenvQuotesNothing(t *testing.T) {
	for text, want := range map[string]string{
		"A=1\nB=\"hunter2":          "line 2: the quote is never closed",
		"\xff\xfeA\x00=\x00hunter2": "is not UTF-8",
	} {
		err := parseDotenv(text, map[string]string{})
		if err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestHideTakesTheLongestFirst(t *testing.T) {
	vars := variables{used: map[string]string{"SHORT": "1", "PART": "secret", "WHOLE": "secret-and-more"}}
	if got, want := vars.hide("1 secret secret-and-more"), "1 ${PART} ${WHOLE}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
