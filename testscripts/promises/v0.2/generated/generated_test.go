package generated

import (
	"context"
	"errors"
	"maps"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/testscripts/promises/v0.2/host"
	"github.com/rillc/rillc/testscripts/promises/v0.2/transcript"
)

var noon = time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)

var input = map[string]any{
	"n": 7, "text": "Héllo wide world", "yes": true, "reserved": "keys", "numbers": []int{3, 1, 2, 4},
	"pairs": [][]int{{2, 1}, {1, 5}}, "path": []string{"p", "q"}, "table": map[string]int{"seed": 1},
	"rows": []map[string]int{{"price": 1}, {"cost": 0, "price": 2}, {"weight": 3}, {"price": 4}},
}

type recorder struct{ transcript.Transcript }

func (r *recorder) options(more ...rill.Option) []rill.Option {
	return append(more,
		rill.WithLog(func(line string) { r.Printf("%s", line) }),
		rill.WithClock(func() time.Time { return noon }),
		rill.WithZone(time.FixedZone("", 90*60)))
}

func (r *recorder) add(result any, err error) {
	failure, failed := errors.AsType[*rill.Error](err)
	if !failed {
		r.Printf("%T %+v %v", result, result, err)
		return
	}
	r.Printf("#%s from %s: %s %v", failure.Code, failure.Provider, failure.Message, failure.Payload)
	for _, frame := range failure.Trace {
		r.Printf("  %s:%d:%d %s %s", frame.File, frame.Line, frame.Column, frame.Kind, frame.Fn)
	}
}

type script func(context.Context, any, ...rill.Option) (rill.Value, error)

func hosted(run func(context.Context, *host.App, any, ...rill.Option) (rill.Value, error)) script {
	return func(ctx context.Context, input any, options ...rill.Option) (rill.Value, error) {
		return run(ctx, &host.App{}, input, options...)
	}
}

func TestScripts(t *testing.T) {
	for name, run := range map[string]script{
		"library": hosted(RunLibrary), "language": hosted(RunLanguage), "kinds": hosted(RunKinds), "hosts": hosted(RunHosts),
		"parts": hosted(RunParts), "numbers": RunNumbers, "updates": RunUpdates, "plain": RunPlain,
	} {
		t.Run(name, func(t *testing.T) {
			// The second run shows whether the first has changed a constant.
			for range 2 {
				var r recorder
				r.add(run(t.Context(), input, r.options(rill.WithMaxIterations(1<<20))...))
				r.Is(t, "testdata/"+name+".txt")
			}
		})
	}
}

func TestHalts(t *testing.T) {
	const cases = 64
	var r recorder
	options := r.options(rill.WithMaxIterations(100), rill.WithMaxDepth(50), rill.WithMaxSize(1<<16))
	chosen := maps.Clone(input)
	for i := 1; i <= cases; i++ {
		chosen["case"] = i
		r.Printf("case %d", i)
		r.add(RunHalts(t.Context(), &host.App{}, chosen, options...))
	}
	r.Is(t, "testdata/halts.txt")
}

func TestTypedClosures(t *testing.T) {
	var r recorder
	ctx := t.Context()
	s, err := LoadTyped(ctx, r.options()...)
	if err != nil {
		t.Fatal(err)
	}
	r.add(s.Summarize(ctx, []Line{{SKU: "a"}}, map[string]float64{"a": 2}))
	r.add(s.Later(ctx, noon, time.Hour))
	r.add(s.Norm(ctx, []float32{3, 4}))
	r.add(s.Either(ctx, "x", true))
	r.add(s.Either(ctx, true, true))
	r.add(s.Same(ctx, []int{1}))
	r.add(s.Positive(ctx, -1))
	positive, err := s.Positive(ctx, 5)
	r.add(positive != nil && *positive == 5, err)
	r.add(s.Checked(ctx, 2))
	r.add(s.Checked(ctx, -2))
	r.add(s.Sentence(ctx, func(yield func(string, error) bool) { _ = yield("a", nil) && yield("b", nil) }))
	for n, err := range s.Count(ctx, 2) {
		r.add(n, err)
	}
	r.add(s.Twice(ctx, func(n float64) float64 { return n * 3 }, 2))
	r.add(s.Twice(ctx, func(float64) (float64, error) { return 0, errors.New("refused") }, 2))
	r.add(s.Twice(ctx, "no func", 2))
	r.add(nil, s.Close())
	r.add(s.Checked(ctx, 1))
	r.Is(t, "testdata/typed.txt")
}
