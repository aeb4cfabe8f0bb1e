// Package transcript compares what kept Go does today with what it did with its release's runtime.
package transcript

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// Transcript gathers what scripts log and give.
type Transcript struct{ text strings.Builder }

// Printf adds a line.
func (tr *Transcript) Printf(format string, args ...any) {
	tr.text.WriteString(fmt.Sprintf(format, args...) + "\n")
}

// Is compares the transcript with a file that the release wrote.
func (tr *Transcript) Is(t *testing.T, file string) {
	t.Helper()
	recorded, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	got, want := strings.Split(tr.text.String(), "\n"), strings.Split(string(recorded), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] == want[i] {
			continue
		}
		t.Errorf("%s:%d is now\n%s\nbut the release gave\n%s", file, i+1, got[i], want[i])
		if len(got) != len(want) {
			break // The lines after it are out of step.
		}
	}
	if len(got) != len(want) {
		t.Errorf("%s: there are now %d lines, but the release gave %d", file, len(got), len(want))
	}
}
