package backtrack

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/regex"
	rilltext "github.com/rillc/rillc/runtime/internal/lib/text"
)

// marked gives the text with each match replaced by #, then the first match and its groups.
func marked(ctx context.Context, p rilltext.Pattern, text string) ([]string, *core.Halt) {
	return core.Run(ctx, &core.Options{}, func(t core.Thread) ([]string, *core.Halt) {
		replaced, h := rilltext.ReplaceAll(t, core.String(text), p, core.ASCII("#"))
		if h != nil {
			return nil, h
		}
		spans, h := p.Find(t, text)
		found := []string{replaced.Text()}
		for span := range slices.Chunk(spans, 2) {
			found = append(found, text[max(span[0], 0):max(span[1], 0)])
		}
		return found, h
	})
}

func TestPatternsMeanWhatTheyDoInJavaScript(t *testing.T) {
	for _, c := range [][]string{ // pattern, text, and what marked gives
		{`a*`, "baaa", "#b##", ""},
		{`\b`, "ab c", "#ab# #c#", ""},
		{`^a`, "aaa", "#aa", "a"},
		{`a$`, "a\n", "a\n"},
		{`.`, "\r😀\u2028", "\r#\u2028", "😀"},
		{`\s+`, "a\u00A0\v\uFEFFb", "a#b", "\u00A0\v\uFEFF"},
		{`[^\S\n]`, "a \n", "a#\n", " "},
		{`\w+`, "éa٣", "é#٣", "a"},
		{`[^]`, "\n", "#", "\n"},
		{`a[]`, "a]", "a]"},
		{`[\w-.]+`, "a-b.c d", "# #", "a-b.c"},
		{`[[:a]]`, ":]", "#", ":]"},
		{`a{,2}\-\a`, "a{,2}-a", "#", "a{,2}-a"},
		{`\u00e9\x41\cJ\0\101`, "éA\n\x00A", "#", "éA\n\x00A"},
		{`\uD83D\uDE00\u{1F600}`, "😀😀", "#", "😀😀"},
		{`[\uD800-\uDBFF][\uDC00-\uDFFF]`, "a😀\uE000𝒳", "a#\uE000#", "😀"},
		{`\uD83D[\uDE00-\uDE4F]`, "😀🚀🙏", "#🚀#", "😀"},
		{`[\uD83C\uD83D]\uDF00|x`, "🌀😀", "#😀", "🌀"},
		{`(?:[\uD83C-\uD83E][\uDC00-\uDFFF])+`, "😀🚀𝒳", "#𝒳", "😀🚀"},
		{`[\uD800-\uDBFF][\uDC00-\uDFFF]+`, "😀😀", "##", "😀"},
		{`[\uD800-\uDFFF]{2}`, "😀😀é", "##é", "😀"},
		{`[\uD800-\uDBFF\uDC00-\uDFFF]+`, "-😀\uE000", "-#\uE000", "😀"},
		{`[\u2600-\u27BF\uD83D\uDC00-\uDFFF]+`, "☀😀🌀", "#🌀", "☀😀"},
		{`[^\uD800-\uDFFF]`, "a😀\uE000", "#😀#", "a"},
		{`[\uD83D\uDE00-\uD83D\uDE4F]`, "🙏🚀", "#🚀", "🙏"},
		{`[\uD800-\uDBFF]|\uDC00`, "\uE000\uFFFD", "\uE000\uFFFD"},
		{`\p{Lu}`, "aÉ", "a#", "É"},
		{`(?<n>a)(b)\k<n>\2`, "éabab", "é#", "abab", "a", "b"},
		{`(?<=é)a(?!b)`, "éab éa", "éab é#", "a"},
		{`(?=a)+a`, "ab", "#b", "a"},
		{`(a)?\1b`, "b", "#", "b", ""},
		{`(?:(a)|b)+`, "ab", "#", "ab", ""},
		{`(?i:a)b`, "AB Ab", "AB #", "Ab"},
	} {
		for _, construct := range []func(core.Value) rilltext.Pattern{Dynamic, Literal} {
			if got, h := marked(t.Context(), construct(core.String(c[0])), c[1]); h != nil || !slices.Equal(got, c[2:]) {
				t.Errorf("%s on %q gives %q, want %q", c[0], c[1], got, c[2:])
			}
		}
	}
}

func TestBadPatternsHaltWhenUsed(t *testing.T) {
	for _, source := range []string{
		`(`, `)`, `[a`, `*a`, `a**`, `^*`, `a{2,1}`, `[b-a]`, `a\`, `(?i)a`, `(?<a`, `(?<a>.)\k<b>`, `(?<=a)+`, `\p{Nope}`,
		strings.Repeat(`[\uD800-\uDBFF][\uDC00-\uDC01]`, 1000),
		strings.Repeat("(", 1000) + strings.Repeat(")", 1000), strings.Repeat("a?", regex.MaxSource),
	} {
		if _, h := marked(t.Context(), Dynamic(core.String(source)), "a"); h == nil || h.Code() != core.CodeInvalidInput {
			t.Errorf("%.20s is accepted", source)
		}
	}
}

func randomPattern(r *rand.Rand) string {
	pieces := strings.Fields(`a a b é . \s \w [ab] [^a] \b \B ^ $ | ( ( (?: ) ) ) * + ? *? +? {2} {0,2}`)
	var source strings.Builder
	for range 1 + r.IntN(7) {
		source.WriteString(pieces[r.IntN(len(pieces))])
	}
	return source.String()
}

func TestEnginesAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		source := core.String(randomPattern(r))
		if !regex.IsLinear(source.Text()) {
			continue
		}
		linear, backtracking := regex.Linear(source), Literal(source)
		for _, text := range []string{"", "aab", "b aé\nabab ", "éé ba"} {
			got, _ := marked(t.Context(), linear, text)
			if want, _ := marked(t.Context(), backtracking, text); got == nil || !slices.Equal(got, want) {
				t.Errorf("%s on %q: linear gives %q, backtracking %q", source, text, got, want)
			}
		}
	}
}

func TestLongTexts(t *testing.T) {
	const copies = 30_000
	text, want := strings.Repeat("é ab1 ", copies), strings.Repeat("é # ", copies)
	for _, source := range []string{`ab\d`, `\b\w+`, `(?<= )\w+`} {
		if got, h := marked(t.Context(), Dynamic(core.String(source)), text); h != nil || !slices.Equal(got, []string{want, "ab1"}) {
			t.Errorf("%s goes wrong", source)
		}
	}
}

func TestEndlessBacktrackingHalts(t *testing.T) {
	p, text := Dynamic(core.String(`^(a|aa)+\1(?=b)`)), strings.Repeat("a", 200)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	if _, h := marked(ctx, p, text); h == nil || h.Code() != core.CodeTimeout {
		t.Errorf("with a deadline, got %v", h)
	}
	if _, h := marked(t.Context(), p, text); h == nil || h.Code() != core.CodeLimit {
		t.Errorf("with no deadline, got %v", h)
	}
}
