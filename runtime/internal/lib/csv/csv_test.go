package csv

import (
	standard "encoding/csv"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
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

// dictType returns a type such as dict(a: number), given pairs of a name and a type's name.
func dictType(pairs ...string) core.Value {
	var fields []core.Value
	for pair := range slices.Chunk(pairs, 2) {
		fields = append(fields, coretest.Succeeded(core.TypeArg(pair[0], core.NamedType(pair[1]), core.Unset(), core.Unset())))
	}
	return coretest.Succeeded(core.ParamType("dict", fields...))
}

// someOptions returns the options of reading that the bits of a number choose.
func someOptions(bits uint16) core.Value {
	choices := []struct {
		name  string
		value core.Value
	}{
		{"type", dictType("a", "number")}, {"type", dictType("a", "datetime", "b", "number")}, {"header", core.Bool(false)},
		{"header", core.Number(2)}, {"decimal", core.String(",")}, {"totals", core.Bool(false)}, {"footer", core.Bool(true)},
		{"footer", core.Number(1)}, {"pad", core.Bool(true)}, {"dates", core.String("dmy")}, {"trim", core.Bool(false)},
		{"missing", core.UniformList(core.String("-"))}, {"separator", core.String("§")},
	}
	var pairs []core.Value
	for i, choice := range choices {
		isRepeat := len(pairs) > 0 && pairs[len(pairs)-2].Text() == choice.name
		if bits>>i&1 == 1 && !isRepeat {
			pairs = append(pairs, core.String(choice.name), choice.value)
		}
	}
	return optionsOf(pairs...)
}

// checkAnyText holds that, whatever the text, parse and rows agree, and a refusal names a line.
func checkAnyText(t *testing.T, text string, given core.Value) {
	whole, failed := inRun(t, func(th core.Thread) (core.Value, *core.Halt) { return Parse(th, core.String(text), given) })
	streamed, alike := inRun(t, func(th core.Thread) (core.Value, *core.Halt) {
		var lines []core.Value
		for line := range strings.Lines(text) {
			if !strings.Contains(line, "\r") {
				line = strings.TrimSuffix(line, "\n")
			}
			lines = append(lines, core.String(line))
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

func TestAnyTextIsReadAlikeOrRefusedByLine(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{
		"a", "b", "1", "200", ".", "-", "(", ")", "€", " ", ",", ",", ";", "|", "\t", `"`, "\n", "\n", "\r\n", "#", ":",
		"sep=", "Total", "name", "1/2/30", "pm", "EUR", "a,b\n", "x,1\n",
	}
	for range 6000 {
		checkAnyText(t, randomText(random, pieces, 24), someOptions(uint16(random.Uint32()&random.Uint32())))
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{
		"a,b\n1,\"x\"\"\ny\"\n", "Report\n\nb;a\nx;1,5\ny;- 2 EUR\nTotal;-0,5\n\nMade on 1 May\n", "```\n|a|b|\n|-|-|\n|1|2|\n```",
		"sep=§\na§b\n1.2.30 5:30 pm UTC§R$ 8.25\n", "b,a\nTotal,3\nx,1\ny,2\n\nb,a\nz,4\nSubtotal,4\n",
	} {
		for _, bits := range []uint16{0, 0x1, 0x21, 0x40, 0x202} {
			f.Add(text, bits)
		}
	}
	f.Fuzz(func(t *testing.T, text string, bits uint16) {
		if !utf8.ValidString(text) {
			t.Skip("every string of a script is UTF-8")
		}
		checkAnyText(t, text, someOptions(bits))
	})
}
