package csv

import (
	standard "encoding/csv"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

func inRun(t *testing.T, body func(core.Thread) (core.Value, *core.Halt)) (core.Value, *core.Halt) {
	return core.Run(t.Context(), new(core.Options), body)
}

func optionsOf(pairs ...core.Value) core.Value {
	return core.DictOf(core.OrderedPairs(pairs...).Entries())
}

func randomText(random *rand.Rand, pieces []string, most int) string {
	var text strings.Builder
	for range random.IntN(most + 1) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func randomRecords(random *rand.Rand) (records [][]string, list core.Value) {
	var rows []core.Value
	for range 1 + random.IntN(4) {
		record, cells := []string{"id"}, []core.Value{core.String("id")}
		for range random.IntN(4) {
			cell := randomText(random, []string{"a", "é", " ", ",", ";", "\t", `"`, "\n", "1"}, 5)
			record, cells = append(record, cell), append(cells, core.String(cell))
		}
		records, rows = append(records, record), append(rows, core.List(cells))
	}
	return records, core.List(rows)
}

func cellsOf(rows core.Value) (records [][]string) {
	for _, row := range rows.Items() {
		var record []string
		for _, cell := range row.Items() {
			record = append(record, cell.Text())
		}
		records = append(records, record)
	}
	return records
}

func TestWellFormedTextIsAsEncodingCSVHasIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		records, rows := randomRecords(random)
		separator := []rune{',', ';', '\t', '§'}[random.IntN(4)]
		common := []core.Value{core.String("separator"), core.String(string(separator)), core.String("header"), core.Bool(false)}
		parse := func(text string, trim bool) [][]string {
			got, h := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
				return Parse(th, core.String(text), optionsOf(append(common, core.String("trim"), core.Bool(trim))...))
			})
			if h != nil {
				t.Fatalf("%q: %s", text, h.Message())
			}
			return cellsOf(got)
		}

		var theirs strings.Builder
		writer := standard.NewWriter(&theirs)
		writer.Comma, writer.UseCRLF = separator, random.IntN(2) == 0
		if err := writer.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		if got := parse(theirs.String(), false); !reflect.DeepEqual(got, records) {
			t.Fatalf("%q is read as %q", theirs.String(), got)
		}

		ours, h := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
			return Format(th, rows, optionsOf(append(common, core.String("formulas"), core.Bool(true))...))
		})
		if h != nil {
			t.Fatal(h.Message())
		}
		reader := standard.NewReader(strings.NewReader(ours.Text()))
		reader.Comma, reader.FieldsPerRecord = separator, -1
		if got, err := reader.ReadAll(); err != nil || !reflect.DeepEqual(got, records) || !reflect.DeepEqual(parse(ours.Text(), true), records) {
			t.Fatalf("%q is written as %q: %v", records, ours.Text(), err)
		}
	}
}

// Whatever the text, parse and rows agree, and a refusal names a line.
func TestAnyTextIsReadAlikeOrRefusedByLine(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	field, _ := core.TypeArg("a", core.NamedType("number"), core.Unset(), core.Unset())
	typ, _ := core.ParamType("dict", field)
	choices := []core.Value{
		core.Unset(), optionsOf(core.String("type"), typ), optionsOf(core.String("header"), core.Bool(false)),
		optionsOf(core.String("header"), core.Number(2)), optionsOf(core.String("decimal"), core.String(",")),
		optionsOf(core.String("header"), core.Bool(false), core.String("type"), typ),
	}
	pieces := []string{"a", "b", "1", "200", ".", "-", "(", ")", "€", " ", ",", ",", ";", "\t", `"`, "\n", "\n", "\r\n", "#", ":", "sep=", "Total"}
	for range 6000 {
		text, given := randomText(random, pieces, 24), choices[random.IntN(len(choices))]
		whole, failed := inRun(t, func(th core.Thread) (core.Value, *core.Halt) { return Parse(th, core.String(text), given) })
		streamed, alike := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
			var lines []core.Value
			for line := range strings.Lines(text) {
				lines = append(lines, core.String(strings.TrimRight(line, "\r\n")))
			}
			rows, _ := Rows(core.List(lines), given)
			return core.Settled(th, rows)
		})
		switch {
		case failed == nil && alike == nil:
			differs, _ := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
				differs, h := core.NotEqual(th, whole, streamed)
				return core.Bool(differs), h
			})
			if differs.Bool() {
				t.Fatalf("%q is parsed as %v, and streamed as %v", text, whole, streamed)
			}
		case failed == nil || alike == nil || failed.Message() != alike.Message():
			t.Fatalf("%q is refused in one way only", text)
		case failed.Code() != "PROTOCOL" || !failed.Payload().Lookup("line").IsNumber():
			t.Fatalf("%q with %v is refused with %s: %s", text, given, failed.Code(), failed.Message())
		}
	}
}
