package random

import (
	"fmt"
	"strconv"
	"strings"
)

// Parts gives a script that parses JSON and reads some of it, by every way that a value can travel,
// and that splits and matches in loops and keeps some of the results. Each line catches its own
// halt and logs it, so the script nearly always runs to a result.
func Parts(seed uint64) string {
	g := newGenerator(seed)
	// The compiler cannot know that there are no arguments.
	lines := []string{`"{$.len}" => $zero`}
	for range 8 {
		code := g.textLoop()
		if g.IntN(4) > 0 {
			text := strings.NewReplacer("{", "{{", "}", "}}").Replace(strconv.Quote(g.document(3)))
			code = g.reading("json::parse("+text+")", "record", 4)
		}
		name := "$" + g.name()
		lines = append(lines, fmt.Sprintf("guard { %s } => %s\n%[2]s.! ? log(%[2]s.!message) ! log(%[2]s)", code, name))
	}
	return strings.Join(append(lines, "1"), "\n") + "\n"
}

// recordFields has the sort that each field of a document usually is.
var recordFields = [][2]string{{"a", "record"}, {"b", "record"}, {"rows", "records"}, {"n", "number"}, {"m", "number"}}

// document is a record. Now and then a field is null, missing, there twice, or of another sort.
func (g *generator) document(depth int) string {
	var fields []string
	for _, field := range append(recordFields[:len(recordFields):len(recordFields)], pick(g, recordFields)) {
		value := strconv.Itoa(g.IntN(9))
		switch odd := g.IntN(30); {
		case odd == 0 || depth == 0 && field[1] != "number":
			continue
		case odd == 1:
			value = pick(g, []string{"null", `"text"`, `{"n":1,"m":2}`, `[{"n":1},null,[{"m":2}]]`, "{}", "[]"})
		case field[1] == "record":
			value = g.document(depth - 1)
		case field[1] == "records":
			value = "[" + g.document(0) + "," + g.document(depth/2) + "]"
		}
		fields = append(fields, strconv.Quote(field[0])+":"+value)
	}
	return "{" + strings.Join(fields, ",") + "}"
}

// A reading turns X into a value of some sort. In it V is a new name, and R reads on from $.
var readings = map[string][][2]string{
	"record": {
		{"X.a", "record"}, {"X.b", "record"}, {`X["a"]`, "record"}, {"X.rows", "records"}, {"X.rows", "records"}, {"X.n", "number"},
		{"(X.a ?? dict[n: 7])", "record"}, {"(X.m ?? 5)", "number"}, {"X.?b", ""}, {"X.?a&dict", ""}, {"X.len", ""}, {"X.empty", ""}, {"X.keys", ""},
		{`X.("{$zero == "0" ? "a" ! "b"}")`, "record"}, {"X.(b || a)", "record"}, {"X.^type", ""}, {"(X -> seq({ $.key }))", ""},
		{"X[0]", ""}, {"(X[0] ?? 1)", ""}, {"(X[$zero.len] ?? 1)", ""}, {"(X.(0) ?? 1)", ""}, {"X.?(0)", ""}, {"(X[true] ?? 1)", ""}, {"(X ?? 1).len", ""},
		{"(X -> { $ => V\n(V.n > 4) ? V.a ! V.b })", "record"}, {"(X -> { $ => V\nlog(V.m)\nV })", "record"},
		{"(X -> { $ => V\n|| { V.a } => Vf\nVf() })", "record"}, {"(X -> { $ => V\n|x| { $x.b } => Vf\nVf(V) })", "record"},
		{"(X -> { $ => V\n|x| { $x.?a ? (Vf($x.a) + $x.m) ! $x.n } => Vf\nVf(V) })", "number"},
		{"(X -> destruct<a: V> -> { V })", "record"}, {"dict[...X, m: 1]", "record"}, {"dict[held: X].held", "record"},
		{"(X -> { list[$.a, $.b] })", "records"}, {"(X -> while ($.?b) do { $.b })", "record"}, {"(X -> { $.a == $.b })", ""},
	},
	"records": {
		{"X[0]", "record"}, {"X[-1]", "record"}, {"X.head", "record"}, {"X.at(1)", "record"}, {"X.len", ""}, {"X.reverse", "records"},
		{"(X -> seq({ R }))", ""}, {"(X -> fan({ R }))", ""}, {"(X -> fan({ R }, dict[concurrency: 2]))", ""}, {"(X -> seq({ $ }))", "records"},
		{"(X -> filter({ $.n > 2 }))", "records"}, {"(X -> filter({ $.m > 2 }, dict[concurrency: 2]))", "records"},
		{"(X -> sort({ $.m }))", "records"}, {"(X -> take(1))", "records"}, {"(X -> slice<1:>)", "records"},
		{"(X -> fold(list[], { list[...$@, $] }))", "records"}, {"(X -> fold(0, { $@ + $.n }))", "number"}, {"(X -> acc(dict[], { $ }))", "records"},
		{"(X -> seq({ ($.n > 4) ? break\n$ }))", "records"}, {"(X -> enumerate -> seq({ $.value }))", "records"},
	},
}

// reading reads on from code, which gives a value of that sort.
func (g *generator) reading(code, sort string, steps int) string {
	if steps == 0 && sort == "record" && g.IntN(4) > 0 {
		return code + pick(g, []string{".n", ".m"})
	}
	if steps == 0 || readings[sort] == nil {
		return code
	}
	if sort == "record" && g.IntN(3) == 0 {
		// Asking for a field that no document has lets the compiler leave out all that it thinks unread.
		code = strings.NewReplacer("X", code, "V", "$"+g.name()).Replace("(X -> { $ => V\nlog(V.?absent)\nV })")
	}
	next := pick(g, readings[sort])
	fill := strings.NewReplacer("X", code, "V", "$"+g.name(), "R", g.reading("$", "record", min(steps-1, 1)))
	return g.reading(fill.Replace(next[0]), next[1], steps-1)
}

// textLoop makes a list of strings in each step, and reads it or keeps it.
func (g *generator) textLoop() string {
	const line = `"{$zero},{$},{"x,".repeat($ % 3)}"`
	parts := pick(g, []string{line + `.split(",")`, line + `.match("(\\d),(\\d),(x)?").groups`, line + ".match(\"(\\\\d),([13])\") => $m\n$m.groups ?? list[$m.matched ?? \"\"]"})
	if at := strings.LastIndex(parts, "\n"); at >= 0 {
		parts = parts[:at+1] + "(" + parts[at+1:] + ")"
	}
	return "range(0, 5) -> " + strings.ReplaceAll(pick(g, []string{
		"seq({ P => $p\n$p[1] })", "seq({ P => $p\n$p })", "seq({ P => $p\n$p -> take(2) })", "seq({ P => $p\ndict[p: $p, n: $p.len] })",
		"fan({ P => $p\n$p.join(\"-\") }, dict[concurrency: 2])", "seq({ P => $p\n|i| { $p[$i] } }) -> seq(|f| { $f(-1) })", "seq({ P => $p\n$p -> seq({ .len }) })",
		"fold(list[\"\"], { P => $p\nlog(\"{$@[-1]} {$p[-1]} {$@.len}\")\n$p })", "fold(list[\"\"], { P => $p\n($ == 1) ? $p ! $@ })",
		"fold(list[], { P => $p\nlist[...$@, $p.tail] })", "seq({ P => $p\nlist[...$p, \"end\"] })",
	}), "P", parts)
}
