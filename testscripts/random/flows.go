package random

// later stands on both sides of a statement that is put off to the end of the block. By then the
// value has changed again.
const later = "¶"

// openings are the whole of a script's work. One that runs twice shows a change to a constant.
var openings = []string{
	"‹change›", "‹change›",
	"|x§| {\n‹change $x§›\n} => $main§\n$main§(‹old›)",
	"|x§: ‹type›| {\n‹change $x§›\n} => $main§\n$main§($main§(‹old›))",
	"range(0, 2) -> seq({\n‹fresh› => $x§\n‹change $x§ $›\n})",
}

// keepers are statements that hold on to the value in some way, and read it again later.
var keepers = []string{
	"¶‹show›¶",
	"‹old› => $x§\n¶‹show $x§›¶",
	"‹old› => $x§\n\"{$x§}\" => $was§\n¶(\"{$x§}\" != $was§) ? log(\"" + Changed + "\")¶",
	"list[‹old›] => $x§\n\"{$x§}\" => $was§\n¶(\"{$x§}\" != $was§) ? log(\"" + Changed + "\")¶",
	"‹old› => $x§\n\"{$x§}\" => $was§\n0 -> pass<async: true> { (\"{$x§}\" != $was§) ? log(\"" + Changed + "\") }\n",
	"dict[in: dict[v: ‹old›]] => $x§\n¶‹show $x§.in.v›¶",
	"tuple[1, ‹old›] => $x§\n¶log(\"{$x§}\")¶",
	"ordered[v: ‹old›] => $x§\n¶log(\"{$x§}\")¶",
	"‹update› => $x§\n¶‹show $x§›¶",
	"‹update› => $x§\n¶‹show $x§›¶",
	"|| (‹var›) => $get§\n¶log(\"{$get§()}\")¶",
	"(|x§| (|| ($x§)))(‹old›) => $get§\n¶log(\"{$get§()}\")¶",
	"repeat(‹old›, 2) => $x§\n¶log(\"{$x§ -> seq({ $ })}\")¶",
	"guard { ‹old›.first() } => $x§\n¶log(\"{$x§.! ? 0 ! ($x§ -> take(20))}\")¶",
	"guard { ‹old› -> slice<1:> } => $x§\n¶log(\"{$x§}\")¶",
	"guard { ‹old›.values } => $x§\n¶log(\"{$x§}\")¶",
	"guard { ‹old›[0] } => $x§\n¶log(\"{$x§}\")¶",
	"guard { ‹old›.a } => $x§\n¶log(\"{$x§}\")¶",
	"guard { ‹old› -> seq({ $ }) } => $x§\n¶log(\"{$x§}\")¶",
	"#CONFLICT(\"kept\", dict[v: ‹old›]) => $x§\n¶log(\"{$x§.!v}\")¶",
	"(|x§| { $x§ -> yield }:stream(any))(‹old›) => $s§\n¶log(\"{$s§ -> seq({ $ })}\")¶",
}

// flows are statements that take the value through some construct, and end in a changed version.
// The notation is that of writer.fill.
var flows = []string{
	// Loops.
	"range(0, ‹times›) -> fold(‹var›, { ‹update $@ $› })",
	"range(0, ‹times›) -> fold(‹var›, {\n‹change $@ $›\n})",
	"fold(range(0, ‹times›), ‹old›, |i§| {\n‹change $@ $i§›\n})",
	"range(0, ‹times›) -> fold(‹var›, {\n$@ => $x§\n‹update $@ $› => $y§\n($ % 3 == 1) ? ‹show $x§›\n$y§\n})",
	"range(0, ‹times›) -> fold(‹var›, { ($ % 3 == 2) ? ‹var› ! ‹update $@ $› })",
	"range(0, ‹times›) -> fold(‹var›, {\n‹update $@ $› => $y§\n(‹digest $y§› % 2 == 0) ? $y§ ! $@\n})",
	"range(0, ‹times›) -> acc(‹var›, { ‹update $@ $› }) => $all§\n¶log(\"{$all§}\")¶$all§[-1]",
	"‹old› => $x§\nrange(0, 3) -> seq({\n‹change $x§ $›\n}) => $all§\n¶log(\"{$all§}\")¶$all§[1]",
	"iterate(‹old›, { ‹update $› }) => $it§\n¶log(\"{$it§ -> take(3)}\")¶$it§ -> take(4) -> .tail",
	"dict[i: 0, v: ‹old›] -> while ($.i < ‹times›) do { dict[i: $.i + 1, v: ‹update $.v $.i›] } -> .v",
	"dict[i: 0, v: ‹old›] -> do { dict[...$, v: ‹update $.v $.i›, i: $.i + 1] } while ($.i < ‹times› && ‹digest $.v› != 5) -> .v",
	"dict[i: 0, v: ‹old›] => $s§\n¶log(\"{$s§}\")¶$s§ -> while ($.i < ‹times›) do {\n$.i => $i§\ndict[i: $i§ + 1, v: $.v -> {\n‹change $ $i§›\n}]\n} -> .v",
	"dict[i: 0, v: ‹old›] -> while (true) do {\n‹update $.v $.i› => $y§\n($.i >= ‹times›) ? ($ -> break)\ndict[i: $.i + 1, v: $y§]\n} -> .v",
	"tuple[0, ‹old›] -> while ($[0] < ‹times›) do {\n$ -> destruct<$i§, $x§>\ntuple[$i§ + 1, ‹update $x§ $i§›]\n} -> ($[1])",
	// Loops whose state has two versions.
	"dict[i: 0, v: ‹old›, undo: ‹old›] -> while ($.i < ‹times›) do { dict[i: $.i + 1, v: ‹update $.v $.i›, undo: $.v] } => $s§\n¶‹show $s§.undo›¶$s§.v",
	"range(0, ‹times›) -> fold(dict[v: ‹var›, undo: ‹other›], {\n($ % 4 == 3) ? dict[...$@, v: $@.undo] ! dict[undo: $@.v, v: ‹update $@.v $›]\n}) => $s§\n¶‹show $s§.undo›¶$s§.v",
	"range(0, ‹times›) -> fold(dict[p: ‹var›, q: ‹var›], { dict[p: ‹update $@.q $›, q: $@.p] }) => $s§\n¶‹show $s§.q›¶$s§.p",
	"range(0, ‹times›) -> fold(dict[v: ‹var›, sum: 0], { dict[v: ‹update $@.v $›, sum: $@.sum % 97 + ‹digest $@.v›] }) => $s§\nlog($s§.sum)\n$s§.v",
	"range(0, ‹times›) -> fold(dict[v: ‹var›, all: list[]], {\n‹update $@.v $› => $y§\ndict[v: $y§, all: ($ % 3 == 0) ? list[...$@.all, tuple[$y§]] ! $@.all]\n}) => $s§\n¶log(\"{$s§.all}\")¶$s§.v",
	"range(0, ‹times›) -> fold(dict[v: ‹var›, by: dict[]], { dict[by: dict[...$@.by, (\"s{$ % 10}\"): $@.v], v: ‹update $@.v $›] }) => $s§\n¶log(\"{$s§.by}\")¶$s§.v",
	"range(0, ‹times›) -> fold(dict[v: ‹var›, all: list[]], {\n$@.v => $x§\ndict[all: list[...$@.all, || ($x§)], v: ‹update $x§ $›]\n}) => $s§\n¶log(\"{$s§.all -> seq(|f§| ($f§()))}\")¶$s§.v",

	// Calls and returns.
	"‹old› -> {\n‹change $›\n}",
	"|x§| {\n‹change $x§›\n} => $f§\n$f§(‹old›)",
	"|x§: ‹type›| {\n‹change $x§›\n}:‹type› => $f§\n$f§($f§(‹old›))",
	"|x§| ‹update $x§› => $f§\n$f§(‹old›) => $y§\n¶‹show $y§›¶$f§(‹old›)",
	"|x§, i§| ‹update $x§ $i§› => $f§\nrange(0, ‹times›) -> fold(‹var›, { $f§($@, $) })",
	"|x§, y§| {\n‹update $x§› => $z§\n‹show $y§›\n$z§\n} => $f§\n‹update› => $v§\n$f§($v§, $v§)",
	"|x§, y§| {\n‹show $x§›\n$y§\n} => $f§\n$f§(‹old›, ‹update›)",
	"|x§, i§| {\n($i§ % 2 == 0) ? ($x§ -> return)\n‹update $x§ $i§›\n} => $f§\n$f§(‹old›, ‹i›) => $y§\n¶‹show›¶‹update $y§›",
	"|x§| {\n‹update $x§› => $y§\ndict[p: $y§, q: $y§]\n} => $f§\n$f§(‹old›) => $r§\n¶‹show $r§.q›¶‹update $r§.p›",
	"|x§| (tuple[‹update $x§›, $x§]) => $f§\n$f§(‹old›) -> destruct<$y§, $z§>\n¶‹show $z§›¶$y§",
	"|x§, n§| { ($n§ == 0) ? $x§ ! $f§(‹update $x§ $n§›, $n§ - 1) } => $f§\n$f§(‹old›, ‹times›)",
	"|x§, n§| {\n($n§ == 0) ? ($x§ -> return)\n$f§(‹update $x§ $n§›, $n§ - 1) => $y§\n‹show $x§›\n‹update $y§›\n} => $f§\n$f§(‹old›, 3)",
	"|x§, n§| { ($n§ == 0) ? ‹digest $x§› ! (range(0, 3) -> fold(0, { $@ + $f§(‹update $x§ $›, $n§ - 1) })) } => $f§\nlog($f§(‹old›, 3))\n‹update›",
	"list[|x§| ‹update $x§›, |x§| ($x§)] => $all§\n$all§[‹i› % 2](‹old›)",
	"|x§, i§ = 2| ‹update $x§ $i§› => $f§\ntuple[‹old›] => $args§\n¶log(\"{$args§}\")¶$f§(...$args§)",
	"‹old› -> chain(list[|x§| ‹update $x§›, |x§| ‹update $x§›])",
	"|x§| {\ndict[i: 0, v: $x§] -> while (true) do {\n($.i == 3) ? ($.v -> return)\ndict[i: $.i + 1, v: ‹update $.v $.i›]\n}\n} => $f§\n$f§(‹old›)",

	// Closures.
	"‹old› => $x§\n|| ‹update $x§› => $f§\n$f§() => $y§\n¶‹show $y§›¶$f§()",
	"‹update› => $x§\n|| ($x§) => $f§\n$f§() => $y§\n¶log(\"{$f§()}\")¶‹update $y§›",
	"|| ($x§) => $f§\n‹old› => $x§\n$f§() => $y§\n‹update $x§› => $x§\n¶log(\"{$y§} {$f§()}\")¶‹update $x§›",
	"|x§| (|i§| ‹update $x§ $i§›) => $make§\n$make§(‹update›) => $f§\n¶log(\"{$f§(2)}\")¶$f§(1)",
	"dict[v: ‹old›, step: |i§| (dict[...$, v: ‹update $.v $i§›])] => $o§\n$o§.step(1) => $p§\n¶log(\"{$o§.v} {$p§.v}\")¶$p§.step(2).step(3).v",

	// Fans. Bodies that may run at once log nothing, as their order is not fixed.
	"‹var› => $x§\nrange(0, 4) -> fan({ ‹update $x§ $› }) => $all§\n¶log(\"{$all§}\")¶$all§[2]",
	"‹update› => $x§\nlist[$x§, $x§] -> fan({ ‹update $› }) => $all§\n¶‹show $all§[0]›¶$all§[1]",
	"‹old› => $x§\nrange(0, 3) -> fan({\n‹change $x§ $›\n}, dict[concurrency: 1]) -> .tail",
	"‹update› => $x§\nrange(0, 40) -> fan({ range(0, 12) -> fold($x§, { ‹update $@ $› }) -> { ‹digest $› } }) -> log\n‹update $x§›",
	"‹update› => $x§\nrange(0, 6) -> filter({ ‹update $x§ $› != $x§ }) -> log\n‹update $x§›",

	// Streams.
	"|x§| {\nrange(0, ‹times›) -> fold($x§, {\n$@ -> yield\n‹update $@ $›\n})\n}:stream(any):any => $f§\n$f§(‹old›) => $s§\n$s§ -> seq({ tuple[$] }) => $all§\n¶log(\"{$all§}\")¶$s§()",
	"|x§| {\n‹update $x§› => $y§\n$y§ -> yield\n$y§ -> yield\n‹update $y§› -> yield\n}:stream(any) => $f§\n$f§(‹old›) -> seq({ ‹update $› }) => $all§\n¶log(\"{$all§}\")¶$all§[1]",
	"|x§| {\ndefer log(\"closed\")\n$x§ -> while (true) do {\n$ -> yield\n‹update $›\n}\n}:stream(any) => $f§\n$f§(‹old›) -> take(4) => $all§\n¶log(\"{$all§}\")¶$all§[2]",
	"|x§| {\n$x§ -> yield\n‹update $x§› -> yield\n}:stream(any) => $f§\n$f§(‹old›).next() => $s§\n‹update $s§.value› => $y§\nlog(\"{$s§.value} {$s§.next().value}\")\n$y§",
	"|| {\nrange(0, ‹times›) -> seq({ $ -> yield })\n‹show OLD›\n}:stream(number) => $f§\n$f§() -> fold(‹var›, { ‹update $@ $› })",

	// Halts, which leave an update half done.
	"(guard {\n‹update› => $y§\n‹if› ? raise(\"no\")\n$y§\n} ?? ‹old›)",
	"guard { dict[v: ‹update›, w: 1 / $zero] } => $e§\nlog($e§.!code)\n‹update›",
	"(guard { range(0, 9) -> fold(‹var›, {\n‹update $@ $› => $y§\n6 / (‹times› - $)\n$y§\n}) } ?? ‹var›)",
	"range(0, ‹times›) -> fold(‹var›, { guard { tuple[‹update $@ $›, 1 / ($ % 3)][0] } ?? $@ })",
	"(retry<limit: 3> {\n‹update› => $y§\n‹show $y§›\nraise(#UNAVAILABLE)\n} ?? ‹other›)",
	"‹old› -> pass<on_error: #IGNORE> { raise(‹update $›) }",
	"‹old› -> pass {\n‹change $›\n}",
	"timeout<total: duration(0, 0, 1)> {\n‹change›\n}",
	"(handle {\n‹update OLD› => $y§\nraise(#CONFLICT(\"no\", dict[v: $y§]))\n} catch |e§| {\nlog(\"{$e§.!v}\")\n‹var› -> recover\n})",
	"‹update› => $x§\n(handle { range(0, 4) -> fold($x§, { ($ == 2) ? raise(\"again\") ! ‹update $@ $› }) } resume ‹update $x§›)",
	"|x§| {\n‹update $x§› => $y§\n‹if› ? (#CONFLICT(\"no\") -> return)\n$y§\n}:result => $f§\n($f§(‹var›) catch ‹update›)",

	// Deferred calls.
	"|x§| ‹show $x§› => $tell§\n|x§| {\ndefer $tell§($x§)\n‹change $x§›\n} => $f§\n$f§(‹old›)",
	"|x§| {\n‹update $x§› => $y§\n|| ‹show $y§› => $tell§\ndefer $tell§()\n‹update $y§›\n} => $f§\n$f§(‹old›)",
	"|x§| ‹show $x§› => $tell§\n|x§| {\nerrdefer $tell§($x§)\n‹update $x§› => $y§\n1 / (‹i› % 2)\n$y§\n}:result => $f§\n($f§(‹old›) catch ‹other›)",
	"|x§| ‹show $x§› => $tell§\n‹old› -> {\ndict[i: 0, v: $] -> while ($.i < 3) do {\ndefer $tell§($.v)\ndict[i: $.i + 1, v: ‹update $.v $.i›]\n} -> .v\n}",
	"|x§| {\n‹update $x§› => $y§\n|z§| (log(\"{‹update $z§›}\")) => $spoil§\ndefer $spoil§($y§)\n$y§\n} => $f§\n$f§(‹old›)",

	// Branches, dispatch, and what passes a value on as it is.
	"(‹if› ? ‹update› ! ‹old›)",
	"(‹if› ? {\n‹change›\n} ! ‹other›)",
	"(\"k{‹i› % 4}\" -> dict[k0: ‹update OLD›, list[\"k1\", \"k2\"]: ‹var›] ?? ‹update OLD›)",
	"dict[k0: ‹old›, k1: ‹update›] => $t§\n¶log(\"{$t§}\")¶(\"k{‹i› % 3}\" -> $t§ ?? ‹other›)",
	"list[‹old›] => $t§\n¶log(\"{$t§}\")¶((‹i› % 2) -> $t§ ?? ‹other›)",
	"¶‹show›¶(‹old› ?? ‹other›)",
	"¶‹show›¶identity(‹old›):‹type›",
	"dict[v: ‹update›] => $o§\n¶log(\"{$o§}\")¶$o§ -> dict(v: ‹type›) -> .v",
	"dict[v: ‹update›, n: 1] => $o§\ndict[...$o§, n: 2] => $p§\n¶log(\"{$o§}\")¶‹update $p§.v›",
}

// storageFlows are the flows of Storage, in which storage that one version has let go is used for another.
var storageFlows = []string{
	// A call borrows a version with an odd part.
	"|x§| (\"{$x§}\") => $f§\nlog($f§(‹stray›))\nlog($f§(‹update›))\n‹update›",
	"|x§| (json::compact($x§)) => $f§\n‹grown› => $y§\nlog($f§(‹stray $y§›))\nlog($f§(‹grown $y§›))\n‹show $y§›\n$y§",
	"|x§| (\"{$x§}\") => $f§\n‹grown› => $y§\nlog($f§(‹stray $y§›))\n‹show $y§›\n‹grown $y§›",
	"|x§| (json::compact($x§)) => $f§\nrange(0, ‹times›) -> fold(‹var›, {\nlog($f§(‹stray $@ $›))\n‹update $@ $›\n})",
	// A version with an odd part is a dead end, or a search tries one before each step.
	"‹grown› => $y§\n‹stray $y§› => $z§\n¶log(\"{$z§}\")¶‹grown $y§›",
	"range(0, ‹times›) -> fold(‹var›, { ‹update $@ $› })",
	"|x§, n§| { ($n§ == 0) ? \"{$x§}\" ! \"{$f§(‹stray $x§ $n§›, 0)}{$f§(‹grown $x§ $n§›, $n§ - 1)}\" } => $f§\nlog($f§(‹old›, 3))\n‹update›",
}
