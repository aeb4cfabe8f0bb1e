package random

var leaves = map[sort][]string{
	number:   {"0", "1", "2", "3", "-1", "7", "0.5", "-2.25", "10", "1e300", "4", "5"},
	boolean:  {"true", "false"},
	text:     {`""`, `"a"`, `"b"`, `"é😀z"`, `"12"`, `"a b c"`, `"k"`},
	numbers:  {"list[]", "list[1]", "list[3, 1, 2]", "list[0, 5, 5, -1]"},
	record:   {`dict[a: 1, b: "x"]`, `dict[a: 0, b: ""]`, `dict[b: "y", a: 2, c: true]`},
	records:  {`list[dict[a: 2, b: "p"], dict[a: 1, b: "q"]]`, "list[]"},
	table:    {"dict[]", "dict[a: 1, k: 2]", "dict[a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7, h: 8, i: 9, j: 10, k: 11]"},
	function: {"|n| ($n + 1)", "{ $ * 2 }", "|n: number, m = 2| ($n % $m)"},
	source:   {"range(0, 3)", "list[2, 1]", "range(5, 0, -2)", "repeat(2, 2)"},
	mixed:    {"#AUTH", "nil", "guard { 1 / 0 }", `tuple[1, "a"]`, "ordered[b: 1, a: 2]", "range(0, 2)", "number", "#Bad1"},
}

// anySort gives a value of whichever sort is wanted. The notation is that of generator.expand.
var anySort = []string{
	"‹B› ? ‹=› ! ‹=›",
	"‹B› ? ‹=› ! ‹B› ? ‹=› ! ‹X›",
	"‹?› -> { ‹= $?› }",
	"‹?› -> (‹= $?›)",
	"‹?› => $‹x› -> { ‹= x? $?› }",
	"‹?› -> {\n‹? $?› => $‹x›\n‹? x? $?› => $‹x›\n‹= x? $?›\n}",
	"‹?› -> {\n‹B $?› ? (‹= $?› -> return)\n‹B $?› ? ‹break›\n‹= $?›\n}",
	"‹?› -> |‹x›| { ‹= x? $-› }",
	"‹=› -> log",
	"‹=› -> pass { ‹X $=› }",
	"‹=› -> pass<on_error: #IGNORE> { log(‹X $=›) }",
	"‹=› ?? ‹=›",
	"guard { ‹=› } ?? ‹=›",
	"guard<on: list[#RILL_R002, #AUTH]> { ‹=› }",
	"retry<limit: 2> { ‹=› -> log } ?? ‹=›",
	"timeout<total: duration(0, 0, 1)> { ‹=› }",
	"handle { ‹B› ? raise(‹X›) ! ‹=› } resume<on: #RAISED> ‹= .› catch |‹e›| ‹= eX›",
	"handle { ‹=› } catch<on: #RILL_R009> |‹e›| {\nlog(\"{$‹e›.!trace}\")\n‹=› -> recover\n}",
	"0 -> {\nhandle { raise(#AUTH) } resume |‹e›| { ‹= $N .› -> return }\n}",
	"0 -> {\n|‹x›| {\ndefer log(‹X $- .›)\nerrdefer log(\"undo\")\n‹B $- .› ? (#CONFLICT(\"no\") -> return)\n‹= x? $- .›\n}:result => $‹f›\n$‹f›(‹? $N›) catch ‹= $N›\n}",
	"0 -> {\n|| (‹= $- .›):result => $‹f›\n|| (try $‹f›()):result => $‹g›\n$‹g›() ?? ‹= $N›\n}",
	"0 -> {\n|‹x›, ‹y›| ‹= x? yN $- .› => $‹f›\n$‹f›(‹? $N›, ‹N $N›)\n$‹f›(‹X $N›, 1)\n}",
	"0 -> {\n|| ($‹x›) => $‹f›\nguard { $‹f›() } -> .! -> log\n‹= $N› => $‹x›\n$‹f›()\n}",
	"0 -> {\n|‹n›, ‹x›| { ($‹n› < 1) ? $‹x› ! $‹f›($‹n› - 1, ‹= x= nN $- .›) } => $‹f›\n$‹f›(2, ‹= $N›)\n}",
	"0 -> {\n|‹a›, ‹b›, ‹c›, ‹d› = 4| ‹= a= dN $- .› => $‹f›\nlist[$‹f›, { 0 }][0](‹= $N›, 2, 3)\n}",
	"0 -> {\n|‹a›, ‹b›| ‹= a= bN $- .› => $‹f›\n$‹f›(...tuple[‹= $N›, ‹N $N›])\n}",
	"0 -> {\ndict[v: ‹= $N›, get: || ($.v), with: |‹x›| (dict[...$, v: $‹x›])] => $‹o›\n$‹o›.with(‹= $N›).get\n}",
	"0 -> {\ndict[v: ‹= $N›, w: ‹X $N›] => $‹o›\n$‹o›.v\n}",
	"list[‹=›, ‹=›] -> destruct<$‹x›, _> -> ($‹x›)",
	"list[‹=›, ‹=›][‹N›] ?? ‹=›",
	"‹S› -> dict[a: ‹= $S›, list[\"b\", \"\"]: ‹= $S›] ?? ‹= $S›",
	"‹I› -> fold(‹=›, { ‹= $N @= .› })",
	"dict[i: 0, v: ‹=›] -> while ($.i < 3) do {\n$.v => $‹x›\ndict[i: $.i + 1, v: ‹= x= $- !›]\n} -> ($.v)",
	"‹=› -> do<limit: 3> { ‹= $= !› } while (false)",
	"‹X› => $‹x› -> (‹= xX $-›)",
}

var templates = map[sort][]string{
	number: {
		"‹N› + ‹N›", "‹N› - ‹N›", "‹N› * ‹N› + ‹N›", "‹N› / ‹N›", "‹N› % ‹N›", "‹N› % 3", "-‹N›", "‹N› + 1",
		"‹L›.len", "‹S›.len", "‹D›.len", "‹R› => $‹x› -> ($‹x›.a)", "‹R›.a", "‹L›[‹N›]", "‹L›[0]", "‹L›.at(‹N›)", "‹L›.tail",
		"‹D›[‹S›] ?? ‹N›", "‹D› => $‹x› -> ($‹x›.(‹S $D›) ?? 0)", "‹T›[0].a", "‹X›:number", "‹S› -> number", "‹S›.index_of(‹S›)",
		"‹F›(‹N›)", "‹F› => $‹f› -> (‹N $F› -> $‹f›)", "‹F› => $‹f› -> (‹N $F› -> ($‹f› + 1))", "‹N› -> chain(list[‹F $-›, ‹F $-›])",
		"‹I› -> fold(0, { $@ + ‹N $N @N .› })", "‹T› -> fold(0, { $@ + $.a })", "‹I› -> seq({ ‹X $N !› }) -> .len",
		"‹I› -> filter({ ‹B $N .› }) -> .len", "0 -> while ($ < 4) do { $ + 1 + ‹N $N !› * 0 }", "‹N› -> list[5, 6] ?? 7",
		"‹X› => $‹x› -> (($‹x›:?number) ? ($‹x› + 1) ! 0)", "‹D› -> fold(0, { $@ + $.value })",
	},
	boolean: {
		"‹N› < ‹N›", "‹N› >= ‹N›", "‹N› == ‹N›", "‹?› == ‹?›", "‹X› != ‹X›", "‹S› < ‹S›", `‹S› >= "b"`, `‹X› == "a"`,
		"‹B› && ‹B›", "‹B› || ‹B›", "!‹B›", "‹X›.!", "‹X›.?", "‹X›.?a", "‹R›.?a&number", "‹X›:?list(number)",
		"‹X›:?dict(a: number, b: string)", "‹X›:?string|number", "‹X›.empty", "‹S›.contains(‹S›)", "‹L›.has(‹N›)", "‹X›.!code == #AUTH",
	},
	text: {
		`"{‹X›}"`, `"{‹S›}{‹N›}"`, `"{‹S›}{‹S›.repeat(40)}"`, "‹S›.upper", "‹S›.at(‹N›)", "‹S› -> slice<1:>", "‹R›.b", "‹N› -> string",
		"‹L› -> seq({ \"{$}\" }) -> .join(‹S $-›)", `‹S› -> fold("", { "{$}{$@}" })`, "json(‹X›)", "‹X›.!message", "‹X›.^type.name",
	},
	numbers: {
		"list[‹N›, ‹N›]", "list[...‹L›, ‹N›]", "list[‹N›, ...‹L›, ...‹L›]", "‹I› -> seq({ ‹N $N !› })", "‹I› -> fan({ ‹N $N .› })",
		"‹I› -> filter({ ‹B $N .› })", "‹F› => $‹f› -> (‹I $F› -> seq($‹f›))", "‹F› => $‹f› -> (‹I $F› -> fan($‹f›))",
		"‹I› -> acc(0, { $@ + ‹N $N @N !› })", "‹I› -> fold(list[], { list[...$@, ‹N $N @L .›] })", "‹I› -> take(2)", "‹L› -> sort",
		"‹L› -> slice<:-1>", "‹L›.reverse", "‹D›.values", "‹T› -> seq({ $.a })", "‹L› -> enumerate -> seq({ $.index + $.value })",
		"‹I› -> seq({ $ => $‹x›\n|| ($‹x›) }) -> seq({ $() })", "‹I› -> seq({\n‹B $N› ? break\n$\n})",
		"‹I› -> fan({ range(0, $) -> fold(0, { $@ + $ }) })",
	},
	record: {
		"dict[a: ‹N›, b: ‹S›]", "dict[b: ‹S›, a: ‹N›]", "dict[...‹R›, a: ‹N›]", "dict[...‹R›, ...‹R›]", "dict[...‹R›, c: ‹X›]",
		"‹T›.head", "‹R› -> dict(a: number, b: string)", `‹R› -> |‹x›: dict(a: number, b: string = "d")| ($‹x›)`,
		"‹I› -> fold(‹R $-›, { dict[a: $@.a + $, b: $@.b] })", "dict[a: ‹N›, b: ‹S›, inner: ‹R›]",
	},
	records: {
		"list[‹R›, ‹R›]", "list[...‹T›, ‹R›]", "‹I› -> seq({ ‹R $N !› })", "‹T› -> filter({ ‹B $R .› })",
		"‹T› -> sort({ tuple[$.b, -$.a] })", "‹T› -> fan({ dict[...$, a: ‹N $R .›] })",
	},
	table: {
		"dict[...‹D›, (‹S›): ‹N›]", "dict[...‹D›, ...‹D›]", "dict[...‹D›, k: ‹N›]",
		`range(0, 12) -> fold(‹D $-›, { dict[...$@, ("k{$ % 10}"): ‹N $N @D .›] })`,
	},
	function: {
		"|‹x›| ‹N xN $- .›", "{ ‹N $N .› }", "|‹x›: number| { ‹N xN $- .› }:number", "‹N› => $‹k› -> (|‹x›| ($‹x› + $‹k›))",
		"‹F› => $‹f› -> (|‹x›| ($‹f›($‹f›($‹x›))))", "dict[k: ‹N›, f: |‹x›| ($.k * $‹x›)] => $‹o› -> ($‹o›.f)", "{ ($ > 2) ? break ! $ }",
	},
	source: {
		"‹L›", "‹L›", "range(0, ‹N›)", "‹L›.first()", "iterate(1, ‹F $-›) -> take(3)",
		"(|| {\ndefer log(\"closed\")\n‹N $- .› -> yield\n‹I $- .› -> seq({ $ -> log -> yield })\n}:stream(number))()",
	},
	mixed: {"guard { ‹?› }", "‹B› ? ‹?› ! ‹X›", "guard { ‹X› + 1 }", "tuple[‹X›, ‹?›]", "‹I›", "‹X›.a ?? nil", "list[‹?›]"},
}
