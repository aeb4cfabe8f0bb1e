package durable

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// script is a random script, and a pattern of every result that an unbroken run of it can give.
type script struct{ source, outcomes string }

// part is a closure of the script. It takes a tag, which it extends for each part that it calls,
// and gives a string without ever halting. A host's answer has the tag of its call.
type part struct {
	name     string
	outcomes func(tag string) string
}

type generator struct {
	*rand.Rand
	source strings.Builder
	parts  int
}

func randomScript(seed uint64) (name string, _ script) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 17))}
	first, second := g.part(3), g.part(3)
	fmt.Fprintf(&g.source, "list[%s(\"x\"), %s(\"y\")] -> .join(\"\")\n", first.name, second.name)
	return fmt.Sprint("random", seed), script{g.source.String(), first.outcomes("x") + second.outcomes("y")}
}

// form is the body of a part, in which A and B stand for other parts, MS for a short time and
// TWO for 0 and 1. In its outcomes, a0 is A's for the tag that ends in 0, and ! is a host's answer.
type form struct{ body, outcomes string }

var leaves = []form{
	{`h::ask($p)`, `!`},
	{`guard { h::flaky($p) } ?? "F;"`, `(!|F;)`},
	{`"{now().unix};{h::ask($p)}"`, `\d+;!`},
	{`guard { h::ticks($p, false) -> seq({ $ }) -> fold(list[], { ($@.empty || $@[0] == $) ? list[$] ! list["MIXED"] }) -> .join("") } ?? "C;"`, `([0-9a-f]{6}|C;)`},
	{`h::ticks($p, true) -> take(2) -> .join("")`, `01`},
	{"h::ticks($p, true) => $s\n$s.next() => $one\nh::ask($p)\n\"{$one.value}{$one.next().value}\"", `01`},
	{"|| { defer h::release(\"busy\")\n0 -> while (true) do<limit: 4000000000> { $ + 1 } } => $spin\nguard { timeout<total: MS> { \"{$spin()}\" } } ?? \"T;\"", `T;`},
}

var branches = []form{
	{`list[A("{$p}0"), B("{$p}1")] -> .join("")`, `<a0><b1>`},
	{`range(0, 3) -> fan({ A("{$p}{$}") }) -> .join("")`, `<a0><a1><a2>`},
	{`range(0, 3) -> fan({ A("{$p}{$}") }, dict[concurrency: 2]) -> .join("")`, `<a0><a1><a2>`},
	{`TWO -> fan({ now().unix }) -> fan({ A("{$p}0") }) -> .join("")`, `<a0><a0>`},
	{"retry<limit: 3, backoff: MS> { A(\"{$p}0\") => $got\n\"{$got}{h::flaky($p)}\" } ?? \"R;\"", `(<a0>!|R;)`},
	{`guard { timeout<total: MS> { A("{$p}0") } } ?? "T;"`, `(<a0>|T;)`},
	{"guard { timeout<total: MS> { A(\"{$p}0\")\n\"{h::hang()}\" } } ?? \"T;\"", `T;`},
	{`guard { timeout<idle: MS> { h::ticks($p, true) -> seq({ $ }) -> .join("") } } ?? A("{$p}0")`, `(012|<a0>)`},
	{`guard { TWO -> fan({ raise(A("{$p}{$}")) }) }.!message`, `(<a0>|<a1>)`},
	{"|| { TWO -> fan({ A(\"{$p}{$}\") -> yield }) }:stream(string) => $make\n$make() -> seq({ $ }) -> .join(\"\")", `(<a0><a1>|<a1><a0>)`},
	{"|| { TWO -> fan({ A(\"{$p}{$}\") -> yield }) }:stream(string) => $make\n$make() -> take(1) -> .join(\"\")", `(<a0>|<a1>)`},
	{"h::ticks($p, true) => $s\n$s -> fan({ A(\"{$p}{$}\") }) -> .join(\"\") => $all\n\"{$all}{$s()}\"", `<a0><a1><a2>!`},
	{`h::each($p, true, |i| A("{$p}{$i}"))`, `!<a0><a1>`},
	{`h::each($p, false, |i| A("{$p}{$i}"))`, `!<a0><a1>`},
	{`guard { h::briefly(|| A("{$p}0")) } ?? "B;"`, `(<a0>|B;)`},
	{"|| { TWO -> seq({ A(\"{$p}{$}\") -> yield }) }:stream(string) => $make\nh::join($p, $make())", `!<a0><a1>`},
	{"0 -> pass<async: true> { log(A(\"{$p}0\")) }\nB(\"{$p}1\")", `<b1>`},
	{"handle { TWO -> seq({ $ -> pass<async: true> { log(A(\"{$p}{$}\")) } })\nB(\"{$p}2\") } catch \"H;\"", `<b2>`},
	{"h::ask($p) => $held\ndefer h::release($held)\nA(\"{$p}0\")", `<a0>`},
	{"\"early\" => $shared\n|| { A(\"{$p}0\")\nlog(h::ask(\"{$p}{$shared}\")) } => $read\n0 -> pass<async: true> { $read() }\nB(\"{$p}1\") => $got\n\"late\" => $shared\n$got", `<b1>`},
}

var (
	partCall     = regexp.MustCompile(`\b[AB]\(`)
	partOutcomes = regexp.MustCompile(`<[ab]\d>|!`)
)

func (g *generator) part(depth int) part {
	f := leaves[g.IntN(len(leaves))]
	if depth > 0 && g.IntN(8) > 0 {
		f = branches[g.IntN(len(branches))]
	}
	inner := map[byte]part{}
	body := partCall.ReplaceAllStringFunc(f.body, func(call string) string {
		letter := strings.ToLower(call)[0]
		if _, made := inner[letter]; !made {
			inner[letter] = g.part(depth - 1)
		}
		return inner[letter].name + "("
	})
	body = strings.NewReplacer("MS", fmt.Sprintf("duration(0, 0, 0, 0, 0, 0, %d)", 2+g.IntN(12)), "TWO", "list[0, 1]").Replace(body)
	g.parts++
	name := fmt.Sprint("$part", g.parts)
	fmt.Fprintf(&g.source, "|p| { %s } => %s\n", body, name)
	return part{name, func(tag string) string {
		return partOutcomes.ReplaceAllStringFunc(f.outcomes, func(hole string) string {
			if hole == "!" {
				return tag + "=[0-9a-f]{16};"
			}
			return inner[hole[1]].outcomes(tag + hole[2:3])
		})
	}}
}
