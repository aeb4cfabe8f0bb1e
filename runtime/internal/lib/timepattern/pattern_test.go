package timepattern

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/coretest"
)

func randomTime(random *rand.Rand) time.Time {
	at := time.Date(1969+random.IntN(100), 1, 1, 0, 0, 0, 0, time.FixedZone("", 15*60*(random.IntN(105)-48)))
	if random.IntN(2) == 0 { // Weeks are hardest around New Year.
		return at.Add(time.Duration(random.IntN(8*24*3600_000)-4*24*3600_000) * time.Millisecond)
	}
	return at.Add(time.Duration(random.Int64N(365*24*3600_000)) * time.Millisecond)
}

// wholePattern has every part of a moment once, in any of its forms and in any order.
func wholePattern(random *rand.Rand) string {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	date := oneOf("YYYY", "YY") + " " + oneOf("M", "MM", "MMM", "MMMM") + " " + oneOf("D", "DD") + oneOf("", " ddd", " GGGG WW")
	clock := oneOf("H:mm", "HH:mm", "Hmm", "h:mm A", "hh.mm A")
	parts := strings.Fields(oneOf(date, date, "GGGG WW "+oneOf("ddd", "dddd")) + " " + clock + " ss SSS ZZ")
	random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	source := ""
	for _, part := range parts {
		source += part + oneOf(" ", "/", ", ", "[ of ]", "日", "T", "")
	}
	return source
}

func TestAPatternReadsBackWhatItWrote(t *testing.T) {
	const rounds = 20_000
	random, refused := coretest.Seeded(), 0
	for range rounds {
		source, at := wholePattern(random), randomTime(random)
		p, err := Compile(source, Use{Reading: true})
		if err != nil || at.Year() < 1969 {
			refused++
			continue
		}
		text := string(p.Append(nil, at))
		if got, err := p.Read(text); err != nil || !got.Equal(at) {
			t.Fatalf("%q writes %v as %q, and reads that as %v, %v", source, at, text, got, err)
		}
	}
	if refused > rounds/10 {
		t.Errorf("%d of %d patterns were not tried", refused, rounds)
	}
}

func TestTokensAgreeWithPackageTime(t *testing.T) {
	p, err := Compile("YYYY YY M MM MMM MMMM D DD ddd dddd HH:mm:ss.SSS h hh A ZZ", Use{})
	if err != nil {
		t.Fatal(err)
	}
	random := coretest.Seeded()
	for range 2000 {
		at := randomTime(random)
		if got, want := string(p.Append(nil, at)), at.Format("2006 06 1 01 Jan January 2 02 Mon Monday 15:04:05.000 3 03 PM -0700"); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestMinutesAndMonthsAreNotMixedUp(t *testing.T) {
	for _, source := range []string{"YYYY-mm-DD", "mm/DD/YYYY", "DD.mm.", "YYYY-mm", "YYYYmmDDHHmmss", "HH:mm:ss mm/DD/YY", "YYYY-mm-DD HH:MM", "HH:MM:ss", "YYYYMMDDHHMM", "h:MM A"} {
		if _, err := Compile(source, Use{}); err == nil {
			t.Errorf("%s is taken", source)
		}
	}
	for _, source := range []string{"mm", "mm:ss", "DD HH:mm", "HH:mm DD.MM.YYYY", "HH MM/DD", "HHMMDD", "YYYY-MM-DD mm", "DD mm:ss", "H[h]mm D"} {
		if _, err := Compile(source, Use{}); err != nil {
			t.Error(err)
		}
	}
}

// FuzzPattern checks that no pattern or text panics, and that a time which was read, or which a pattern with a
// whole date and clock wrote, is never read back as another.
func FuzzPattern(f *testing.F) {
	f.Add("DD/MMM/YYYY:HH:mm:ss ZZ", "07/Mar/2026:09:15:02 +01:00", int64(1e12))
	f.Add("ddd D MMMM YY [at] h:mm A", "tue 5 MARCH 30 at 2:07 pm", int64(-1e12))
	f.Add("GGGG-[W]WW dddd", "2026-W53 Friday", int64(8e15))
	f.Add("[YYYYMMDDHmmssSSS]", "[+0123450229905070001]", int64(-8e15))
	f.Fuzz(func(t *testing.T, source, text string, ms int64) {
		p, err := Compile(source, Use{Reading: true, InUTC: true})
		if err != nil {
			return
		}
		if read, err := p.Read(text); err == nil {
			written := string(p.Append(nil, read))
			if again, err := p.Read(written); err == nil && !again.Equal(read) {
				t.Fatalf("%q is %v, which is written as %q, which is %v", text, read, written, again)
			}
		}
		at := time.UnixMilli(ms % 8.64e15).UTC().Truncate(time.Hour)
		written := string(p.Append(nil, at))
		read, err := p.Read(written)
		if p.has[year] && p.has[month] && p.has[day] && p.has[hour] && (err == nil && !read.Equal(at) || err != nil && at.Year() > 0 && at.Year() < 9999) {
			t.Fatalf("%v is written as %q, which is %v, %v", at, written, read, err)
		}
	})
}
