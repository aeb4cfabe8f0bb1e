package csv

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

var rounds = flag.Int("rounds", 3000, "how many random tables each property is tried on")

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func parsed(t *testing.T, text string, pairs ...core.Value) (core.Value, *core.Halt) {
	return inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
		return Parse(th, core.String(text), optionsOf(pairs...))
	})
}

// misleading has pieces of cells that look like titles, comments, totals, dates and other separators.
var misleading = []string{
	"a", "b", "name", "amount", "Total", "Sales report", "1", "20", "2030-01-02", "é", " ", ",", ", ", ";", "\t", "|", `"`, "\n",
	"#", "# ", ":", "sep=", fence, "-", "\uFEFF", "\r", "=", "'",
}

// randomTable returns rows of text, of which the first can be a header: its names differ, and are not empty.
func randomTable(random *rand.Rand) [][]string {
	table := make([][]string, 1+random.IntN(pick(random, 5, 5, 5, 80)))
	for width := 1 + random.IntN(4); len(table[0]) < width; {
		name := randomText(random, misleading, 3)
		if keyOf(name) != "" && !slices.ContainsFunc(table[0], func(other string) bool { return keyOf(other) == keyOf(name) }) {
			table[0] = append(table[0], name)
		}
	}
	// Columns are more misleading if their cells are alike.
	pieces := pick(random, misleading, misleading[:9], []string{"a;b", "1;2"}, []string{"a|b", "x\ty", "1"})
	for i := 1; i < len(table); i++ {
		for range table[0] {
			table[i] = append(table[i], randomText(random, pieces, pick(random, 1, 3)))
		}
	}
	// Below rows that start with a date, one that does not looks like a summary.
	if random.IntN(4) == 0 {
		for _, row := range table[1:] {
			for at := range row {
				row[at] += "a"
			}
			row[0] = "2030-01-02"
		}
		for range 1 + random.IntN(2) {
			var row []string
			for range table[0] {
				row = append(row, pick(random, "", "", "", "Closing balance", "End, at last", "Average", "93"))
			}
			table = append(table, row)
		}
	}
	return table
}

// withLF and keyOf make the changes that the manual allows a cell and a name.
var withLF = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace

func keyOf(name string) string { return strings.TrimSpace(withLF(name)) }

func listOf(cells []string) core.Value {
	var items []core.Value
	for _, cell := range cells {
		items = append(items, core.String(cell))
	}
	return core.List(items)
}

func TestParseGivesBackWhatFormatWrote(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range *rounds {
		table, hasHeader := randomTable(random), random.IntN(4) > 0
		var shared, rows []core.Value
		if separator := pick(random, "", "", "", ",", ";", "\t", "|", " ", "§", ":"); separator != "" {
			shared = append(shared, core.String("separator"), core.String(separator))
		}
		if mark := pick(random, "", ".", ","); mark != "" {
			shared = append(shared, core.String("decimal"), core.String(mark))
		}
		want, writing := table, []core.Value{core.String("formulas"), core.Bool(true)}
		if hasHeader {
			want, writing = table[1:], append(writing, core.String("columns"), listOf(table[0]))
		} else {
			shared = append(shared, core.String("header"), core.Bool(false))
		}
		for i, cells := range want {
			if !hasHeader && random.IntN(4) == 0 {
				want[i] = cells[:1+random.IntN(len(cells))]
			}
			rows = append(rows, listOf(want[i]))
		}
		text, h := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
			return Format(th, core.List(rows), optionsOf(slices.Concat(shared, writing)...))
		})
		if h != nil {
			t.Fatal(h.Message())
		}
		back, h := parsed(t, text.Text(), shared...)
		if h != nil {
			t.Fatalf("%q with %v is refused: %s", text.Text(), shared, h.Message())
		}
		for _, cells := range want {
			for at, cell := range cells {
				cells[at] = withLF(cell)
			}
		}
		got := [][]string{}
		for _, row := range back.Items() {
			if !hasHeader {
				got = append(got, cellsOf(core.UniformList(row))...)
				continue
			}
			var cells []string
			for _, name := range table[0] {
				cell := row.Lookup(keyOf(name))
				if keys, _ := row.Entries(); len(keys) != len(table[0]) || !cell.Is(core.KindString) {
					t.Fatalf("%q with %v has the row %v", text.Text(), shared, row)
				}
				cells = append(cells, cell.Text())
			}
			got = append(got, cells)
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%q with %v is read as %q", text.Text(), shared, got)
		}
	}
}

func TestNumbersAndFixedTextComeBackUnderEitherMark(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range *rounds {
		places, whole := random.IntN(5), random.IntN(2_000_000)-1_000_000
		text := fmt.Sprintf("%.*f", places, float64(whole)/1000)
		x, _ := core.ParseDecimal(text)
		shared := []core.Value{core.String("separator"), core.String(pick(random, ",", ";", "\t")), core.String("decimal"), core.String(pick(random, ".", ","))}
		written, _ := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
			return Format(th, core.UniformList(optionsOf(core.String("a"), core.Number(x), core.String("b"), core.String(text))), optionsOf(shared...))
		})
		back, h := parsed(t, written.Text(), append(shared, core.String("type"), dictType("a", "number", "b", "number"))...)
		if h != nil || back.Items()[0].Lookup("a").Number() != x || back.Items()[0].Lookup("b").Number() != x {
			t.Fatalf("%s is written as %q, and read as %v", text, written.Text(), back)
		}
	}
}

// A text that starts with its header, however odd that is and though no cell has quotes, loses no row.
func TestNoRowIsMadeTheHeaderWithoutEvidence(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range *rounds {
		separator, inner := pick(random, ",", ";", "\t"), pick(random, "", "", ", ", ",", ";", "|", "\t")
		names := []string{pick(random, "name", "Name", "who", "Who", "who:", "#id", "Full name"), pick(random, "", "what", "what:"), pick(random, "", "where")}
		names = names[:1+random.IntN(3)]
		lines := []string{strings.Join(names, separator)}
		for range 1 + random.IntN(5) {
			cells := make([]string, len(names))
			for at := range cells {
				cells[at] = pick(random, "Ada", "High St", "red")
			}
			if inner != "" {
				cells[len(cells)-1] += inner + pick(random, "Leeds", "blue")
			}
			lines = append(lines, strings.Join(cells, separator))
		}
		text := strings.Join(lines, "\n")
		rows, h := parsed(t, text)
		if h == nil && len(rows.Items()) != len(lines)-1 || h != nil && !strings.Contains(h.Message(), "`separator`") {
			t.Fatalf("%q is read as %v", text, rows)
		}
	}
}

// Reports have sections, totals under many labels, and entries that only look like totals.
func TestEveryEntryOfAReportIsCountedOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for range *rounds {
		labelFirst, entries, all := random.IntN(2) == 0, 0, 0
		line := func(label, amount any) string {
			if labelFirst {
				return fmt.Sprintf("%v,%v\n", label, amount)
			}
			return fmt.Sprintf("%v,%v\n", amount, label)
		}
		text := pick(random, "", "Sales in March\n", "Account:,12\n\n") + line("name", "amount")
		for section := range 1 + random.IntN(12) {
			if section > 0 {
				text += pick(random, "", "\n", "\n"+line("name", "amount"))
			}
			sum := 0
			for range 1 + random.IntN(4) {
				amount := 100 + random.IntN(1_000_000)
				text += line(pick(random, "Ada", "Summers", "Total Wine", "Total", "All Bar One"), amount)
				entries, sum = entries+1, sum+amount
			}
			text, all = text+line(pick(random, "Total", "Subtotal", "Account Total", "TOTAL (2 rows)", "Summe:", "Total for March"), sum), all+sum
		}
		text += pick(random, "", line("Total", all), line("Grand total", all))
		given := []core.Value{core.String("totals"), core.Bool(false), core.String("type"), dictType("amount", "number")}
		if _, h := parsed(t, text, given[2:]...); h == nil || !strings.Contains(h.Message(), "totals: false") {
			t.Fatalf("%q is not refused for its totals", text)
		}
		for _, pairs := range [][]core.Value{given, given[:2]} {
			rows, h := parsed(t, text, pairs...)
			if h != nil {
				t.Fatalf("%q is refused: %s", text, h.Message())
			}
			if len(rows.Items()) != entries {
				t.Fatalf("%q has %d entries, but is read as %v", text, entries, rows)
			}
		}
	}
}
