package regex

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	rilltext "github.com/rillc/rillc/runtime/internal/lib/text"
)

func inRun(run func(core.Thread)) {
	_, h := core.Run(context.Background(), &core.Options{}, func(t core.Thread) (bool, *core.Halt) {
		run(t)
		return true, nil
	})
	if h != nil {
		panic(h.Message())
	}
}

func pick(r *rand.Rand, words string) string {
	all := strings.Fields(words)
	return all[r.IntN(len(all))]
}

func randomPattern(r *rand.Rand, depth int) string {
	var source strings.Builder
	for range 1 + r.IntN(4) {
		switch n := r.IntN(12); {
		case n == 0:
			source.WriteString(pick(r, `^ $ \b \B | |`))
			continue
		case n <= 3 && depth > 0:
			source.WriteString(pick(r, "( ( (?:") + randomPattern(r, depth-1) + ")")
		default:
			source.WriteString(pick(r, `a a b ab é , . \s \S \w \d [ab] [^a] [^,] [^\n] [Aa] [Éé] [aé] [é-😀] [^] []`))
		}
		if r.IntN(2) == 0 {
			source.WriteString(pick(r, `* + ? * + ? *? +? ?? {2} {0} {1} {0,2} {1,3} {2,3} {2,} {1,2}? {2,}?`))
		}
	}
	return source.String()
}

func randomText(r *rand.Rand) string {
	alphabet := []rune("aaabbA1,, \néÉ😀\u00a0")
	text := make([]rune, r.IntN(14))
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return string(text)
}

func compiled(source string) *linear {
	l := &linear{source: source}
	l.once.Do(l.compile)
	return l
}

// allSpans gives the offsets of every match with its groups, and then without.
func allSpans(t core.Thread, l *linear, text string) (all []int) {
	l.EachWithGroups(t, text, func(spans []int) bool {
		all = append(all, spans...)
		return true
	})
	l.Each(t, text, func(start, end int) bool {
		all = append(all, start, end)
		return true
	})
	return all
}

func TestProgramsAgreeWithPackageRegexp(t *testing.T) {
	inRun(func(th core.Thread) {
		r, matched := rand.New(rand.NewPCG(1, 2)), 0
		for range 8000 {
			source := randomPattern(r, 2)
			if !IsLinear(source) {
				continue
			}
			quick, plain := compiled(source), compiled(source)
			if plain.program = nil; quick.program == nil {
				t.Errorf("%s has no program", source)
			}
			for range 20 {
				text := randomText(r)
				got, want := allSpans(th, quick, text), allSpans(th, plain, text)
				if matched += min(len(want), 1); !slices.Equal(got, want) {
					t.Errorf("%s on %q gives %v, want %v", source, text, got, want)
					return
				}
			}
		}
		if matched < 20_000 {
			t.Errorf("only %d texts have a match", matched)
		}
	})
}

func TestWorkIsLinearInTheText(t *testing.T) {
	inRun(func(th core.Thread) {
		text := "ab " + strings.Repeat("a", 5000) + " ab"
		for _, source := range []string{`(?:a+)+b`, `(?:a|aa)+b`, `\w\w*?\w*b|ab`, `a(?:a|\w)*b`} {
			l := compiled(source)
			if c, _ := l.program.search(th, text, rilltext.MatchCursor{At: 2}, nil); c.Start != gaveUp {
				t.Errorf("%s does not give up", source)
			}
			if got, want := allSpans(th, l, text), []int{0, 2, 5004, 5006}; !slices.Equal(got, slices.Concat(want, want)) {
				t.Errorf("%s gives %v", source, got)
			}
		}
	})
}

func TestAVeryLargePatternStillMatches(t *testing.T) {
	inRun(func(th core.Thread) {
		l := compiled(`(?:a\d|b,){900}`)
		if found, _ := l.Test(th, strings.Repeat("a1b,", 450)); !found || l.program != nil {
			t.Errorf("found: %v, with a program: %v", found, l.program != nil)
		}
	})
}

const (
	logPattern = `^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d+) (\d+)`
	logLine    = `192.0.2.7 - - [12/Mar/2026:10:07:00 +0000] "GET /api/v2/items/12 HTTP/1.1" 200 5120 "-" "agent/5.0"`
)

func TestOnlyResultsAreAllocated(t *testing.T) {
	inRun(func(th core.Thread) {
		l, missing, line := compiled(logPattern), compiled(`\w+@\w+`), core.String(logLine)
		var buffer rilltext.Buffer
		for name, c := range map[string]struct {
			want float64
			run  func()
		}{
			"is_match":               {0, func() { rilltext.IsMatch(th, line, l) }},
			"match":                  {1, func() { rilltext.Match(th, line, l) }},
			"match in a buffer":      {0, func() { buffer.Match(th, line, l) }},
			"no match":               {0, func() { rilltext.Match(th, line, missing) }},
			"nothing to be replaced": {0, func() { rilltext.ReplaceAll(th, line, missing, line) }},
		} {
			if got := testing.AllocsPerRun(10, c.run); got != c.want {
				t.Errorf("%s allocates %v times", name, got)
			}
		}
	})
}

func BenchmarkMatch(b *testing.B) {
	for _, engine := range []string{"program", "regexp"} {
		b.Run(engine, func(b *testing.B) {
			l := compiled(logPattern)
			if engine == "regexp" {
				l.program = nil
			}
			inRun(func(th core.Thread) {
				for b.Loop() {
					rilltext.Match(th, core.String(logLine), l)
				}
			})
		})
	}
}
