package json

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

func randomDocument(r *rand.Rand, depth int) any {
	const alphabet = "ab\"\\/\n\t\x01é😀"
	switch r.IntN(6+2*min(depth, 1)) - 2 {
	case -2:
		return nil
	case -1:
		return r.Int64() >> r.IntN(12)
	case 0:
		return r.IntN(2) == 0
	case 1:
		return float64(r.IntN(2000) - 1000)
	case 2:
		return r.NormFloat64() * math.Pow(10, float64(r.IntN(60)-30))
	case 3:
		return coretest.RandomText(r, alphabet, r.IntN(6))
	case 4:
		list := make([]any, r.IntN(4))
		for i := range list {
			list[i] = randomDocument(r, depth-1)
		}
		return list
	default:
		dict := map[string]any{}
		for range r.IntN(4) {
			dict[coretest.RandomText(r, alphabet, r.IntN(2))] = randomDocument(r, depth-1)
		}
		return dict
	}
}

func TestJSONAgreesWithTheStandardLibrary(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r, exact := coretest.Seeded(), core.DictOf([]core.Value{core.String("exact")}, []core.Value{core.Bool(true)})
		for range 3000 {
			compact, err := json.Marshal(randomDocument(r, 4))
			var indented bytes.Buffer
			if err != nil || json.Indent(&indented, compact, "", "  ") != nil {
				t.Fatal("no document: ", err)
			}
			v := coretest.Succeeded(ReadJSONWith(th, core.String(indented.String()), exact))
			if got := coretest.Succeeded(CompactJSON(th, v)); got.Text() != string(compact) {
				t.Fatalf("got %s, want %s", got.Text(), compact)
			}
			if got := coretest.Succeeded(PrettyJSON(th, v)); got.Text() != indented.String() {
				t.Fatalf("got %s, want %s", got.Text(), &indented)
			}

			damaged := []rune(string(compact))
			damaged[r.IntN(len(damaged))] = []rune(coretest.RandomText(r, `"\,:[]{}0-.u `, 1))[0]
			var decoded any
			valid := json.Unmarshal([]byte(string(damaged)), &decoded) == nil
			if code := coretest.HaltCode(ReadJSON(th, core.String(string(damaged)))); valid == (code == codeProtocol) {
				t.Fatalf("%s gives %s", string(damaged), code)
			}
		}
	})
}

func TestTheLastOfEqualKeysWins(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r := coretest.Seeded()
		for range 500 {
			// Records in a row share a shape only where their keys and their nulls are alike.
			var records []string
			for range 4 {
				var fields []string
				for range r.IntN(4) {
					fields = append(fields, `"`+coretest.RandomText(r, "ab", 1)+`":`+[]string{"null", "1", "2"}[r.IntN(3)])
				}
				records = append(records, "{"+strings.Join(fields, ",")+"}")
			}
			text := "[" + strings.Join(records, ",") + "]"
			var decoded []map[string]any
			if err := json.Unmarshal([]byte(text), &decoded); err != nil {
				t.Fatal(err)
			}
			for _, record := range decoded {
				maps.DeleteFunc(record, func(_ string, value any) bool { return value == nil })
			}
			want, _ := json.Marshal(decoded)
			if got := coretest.Succeeded(JSON(th, coretest.Succeeded(ReadJSON(th, core.String(text))))); got.Text() != string(want) {
				t.Fatalf("%s gives %s, want %s", text, got, want)
			}
		}
	})
}

func TestLongStringsSurviveJSON(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		for _, size := range []int{core.TextStride - 1, core.TextStride, core.TextStride + 1, 2 * core.TextStride} {
			for _, ending := range []string{"", "\n", "é"} {
				text := strings.Repeat("x", size) + ending
				if back := coretest.Succeeded(ReadJSON(th, coretest.Succeeded(JSON(th, core.String(text))))); back.Text() != text {
					t.Errorf("%d bytes and %q come back as %d", size, ending, core.SizeOf(back))
				}
			}
		}
	})
}
