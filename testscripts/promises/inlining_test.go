package promises

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// runtime/rt/inlining.go says why this matters.
func TestGeneratedCodeCanInlineTheRuntimesMethods(t *testing.T) {
	command := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-m", "./runtime/rt", "./runtime/internal/core", "./runtime/internal/lib/lists", "./runtime/internal/lib/text")
	command.Dir = root
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	found := func(pattern string) (methods []string) {
		for _, match := range regexp.MustCompile(`(?m)`+pattern+`\(?\*?([A-Z]\w*)\)?(\.[A-Z]\w*)$`).FindAllStringSubmatch(string(output), -1) {
			methods = append(methods, match[1]+match[2])
		}
		return methods
	}
	needed, passedOn, checked := neededNames(t), found(`runtime/rt/\S+ inlining call to \w+\.`), 0
	for _, method := range found(`runtime/internal/\S+ can inline `) {
		if receiver, name, _ := strings.Cut(method, "."); needed["rt."+receiver] && needed["."+name] {
			checked++
			if !slices.Contains(passedOn, method) {
				t.Errorf("runtime/rt/inlining.go has to call %s", method)
			}
		}
	}
	if checked == 0 {
		t.Errorf("the output of go build names no method that can be inlined:\n%s", output)
	}
}
