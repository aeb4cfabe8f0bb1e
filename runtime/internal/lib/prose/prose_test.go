package prose_test

import (
	"math/rand/v2"
	"mime/quotedprintable"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/prose"
)

// forTexts checks a property of seeded texts.
func forTexts(t *testing.T, holds func(thread core.Thread, text string, n int) bool) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "å", "😀", " ", "\r\n", "=", "=C3", "3D", ".", "@", "com", "http://", "www.", "(", ")", "/", "\t"}
	for range 2000 {
		var text strings.Builder
		for range random.IntN(60) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		ok, h := core.Run(t.Context(), new(core.Options), func(thread core.Thread) (bool, *core.Halt) {
			return holds(thread, text.String(), 1+random.IntN(9)), nil
		})
		if h != nil || !ok {
			t.Fatalf("it does not hold of %q: %v", text.String(), h)
		}
	}
}

func TestQuotedPrintableComesBack(t *testing.T) {
	forTexts(t, func(thread core.Thread, text string, _ int) bool {
		var encoded strings.Builder
		writer := quotedprintable.NewWriter(&encoded)
		_, _ = writer.Write([]byte(text)) // A Builder takes all.
		_ = writer.Close()
		decoded, h := prose.DecodeQuotedPrintable(thread, core.String(encoded.String()))
		return h == nil && decoded.Text() == text
	})
}

func TestWindowsMakeUpTheText(t *testing.T) {
	forTexts(t, func(thread core.Thread, text string, size int) bool {
		pieces, h := prose.Window(thread, core.String(text), float64(size), core.Unset())
		for _, piece := range pieces.Items() {
			rest, starts := strings.CutPrefix(text, piece.Text())
			if !starts || utf8.RuneCountInString(piece.Text()) != min(size, utf8.RuneCountInString(text)) {
				return false
			}
			text = rest
		}
		return h == nil && text == ""
	})
}

func TestLinksAreInTheText(t *testing.T) {
	forTexts(t, func(thread core.Thread, text string, _ int) bool {
		urls, h := prose.ExtractURLs(thread, core.String(text))
		for _, url := range urls.Items() {
			if rest := strings.TrimPrefix(url.Text(), "http://"); rest == "" || !strings.Contains(text, rest) {
				return false
			}
		}
		return h == nil
	})
}
