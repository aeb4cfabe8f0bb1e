package generated

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

// transcript gathers what scripts log and give.
type transcript struct{ strings.Builder }

var noon = time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)

func (tr *transcript) options() []rill.Option {
	return []rill.Option{
		rill.WithLog(func(line string) { tr.WriteString(line + "\n") }),
		rill.WithClock(func() time.Time { return noon }),
		rill.WithMaxIterations(100), rill.WithMaxDepth(100), rill.WithMaxSize(1 << 20),
	}
}

// add leaves out an error's message, whose wording is not promised.
func (tr *transcript) add(result any, err error) {
	if failure, ok := errors.AsType[*rill.Error](err); ok {
		_, _ = fmt.Fprintf(tr, "#%s from %s, missing: %v\n", failure.Code, failure.Provider, errors.Is(err, fs.ErrNotExist))
	} else {
		_, _ = fmt.Fprintf(tr, "%T %+v %v\n", result, result, err)
	}
}

// is compares the transcript with the one that the release's runtime gave.
func (tr *transcript) is(t *testing.T, name string) {
	t.Helper()
	recorded, err := os.ReadFile("testdata/" + name + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	got, want := strings.Split(tr.String(), "\n"), strings.Split(string(recorded), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Errorf("line %d is\n%s\nbut the release gave\n%s", i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Errorf("there are %d lines, but the release gave %d", len(got), len(want))
	}
}

func TestValues(t *testing.T) {
	var tr transcript
	input := map[string]any{"n": 7, "text": "tide", "numbers": []int{1, 2, 4}}
	tr.add(RunValues(t.Context(), &App{}, input, tr.options()...))
	tr.is(t, "values")
}

func TestControl(t *testing.T) {
	var tr transcript
	tr.add(RunControl(t.Context(), &App{}, nil, tr.options()...))
	tr.is(t, "control")
}

func TestTypedClosures(t *testing.T) {
	var tr transcript
	ctx := t.Context()
	s, err := LoadTyped(ctx, &App{}, tr.options()...)
	if err != nil {
		t.Fatal(err)
	}
	tr.add(s.Summarize(ctx, []Line{{SKU: "a"}}, map[string]float64{"a": 2}))
	tr.add(s.Later(ctx, noon, time.Hour))
	tr.add(s.Norm(ctx, []float32{3, 4}))
	tr.add(s.Either(ctx, "x", true))
	tr.add(s.Either(ctx, true, true))
	tr.add(s.Same(ctx, []int{1}))
	tr.add(s.Positive(ctx, -1))
	tr.add(s.Checked(ctx, 2))
	tr.add(s.Checked(ctx, -2))
	tr.add(s.Load(ctx, "missing"))
	tr.add(s.Sum(ctx, 100))
	tr.add(s.Sum(ctx, 101))
	// This Go knows only plain numbers, so it must not be handed a big integer where it was not.
	tr.add(s.IDOf(ctx, `{"id": 1234567890123456789}`))
	tr.add(s.Large(ctx))
	tr.add(s.Sentence(ctx, func(yield func(string, error) bool) { _ = yield("a", nil) && yield("b", nil) }))
	for n, err := range s.Count(ctx, 2) {
		tr.add(n, err)
	}
	_ = s.Close()
	tr.add(s.Sum(ctx, 1))
	tr.is(t, "typed")
}
