package maths

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

// big.Rat rounds halves away from zero, and reads a decimal exactly.
func TestRoundingFollowsTheWrittenDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		digits := strconv.FormatInt(random.Int64N(1<<random.IntN(55)), 10) + []string{"", "5", "49", "995"}[random.IntN(4)]
		x, _ := strconv.ParseFloat([]string{"", "-"}[random.IntN(2)]+digits+"e"+strconv.Itoa(3-random.IntN(14)), 64)
		places := random.IntN(12)
		written, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', -1, 64))
		want := written.FloatString(places)
		if strings.Trim(want, "-0.") == "" {
			want = strings.TrimPrefix(want, "-")
		}
		if got, h := Fixed(core.Number(x), float64(places)); h != nil || got.Text() != want {
			t.Fatalf("fixed(%v, %d) is %v, want %s", x, places, got, want)
		}
		nearest, _ := strconv.ParseFloat(want, 64)
		if got, h := Round(x, core.Number(float64(places))); h != nil || core.Number(got) != core.Number(nearest) {
			t.Fatalf("round(%v, %d) is %v, want %s", x, places, got, want)
		}
	}
}
