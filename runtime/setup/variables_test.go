package setup

import (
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

func TestAVariableInACodePageIsRefused(t *testing.T) {
	t.Setenv("WORD", "p\xe4ss")
	if _, err := new(variables).lookup("WORD"); err == nil || !strings.Contains(err.Error(), "WORD in the environment is not UTF-8") {
		t.Errorf("got %v", err)
	}
}

func TestHideTakesTheLongestFirst(t *testing.T) {
	vars := variables{used: map[string]string{"SHORT": "1", "PART": "secret", "WHOLE": "secret-and-more"}}
	if got, want := vars.hide("1 secret secret-and-more"), "1 ${PART} ${WHOLE}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
