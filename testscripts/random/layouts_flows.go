package random

// layoutSteps are statements whose value is a later version of the variable ‹v›.
var layoutSteps = []string{
	"‹step› => $a§\n‹step $a§›",
	"‹update› => $a§\n‹update $a§› => $b§\n‹update $b§›",
	"(‹i› % 3 == 0) ? ‹step› ! ‹update›",
	"(‹i› % 2 == 0) ? ‹v› ! ‹step›",
	"range(0, ‹0¦2¦3›) -> fold(‹v›, |i| {\n$@ => $a§\n‹step $a§›\n})",
	// Old versions are read later.
	"‹step› => $a§\nlog(‹digest›)\n$a§",
	"‹step› => $a§\n(‹i› % 4 == 1) ? log(‹digest›)\n$a§",
	"‹update› => $a§\n‹update› => $b§\nlog(‹digest $a§›)\n$b§",
	"‹update› => $a§\n(‹digest $a§› % 2 == 0) ? $a§ ! ‹v›",
	// Calls.
	"|x§, i| { ‹step $x§› } => $f§\n$f§($f§(‹v›, $i), $i + 1)",
	"|x§, i| { ‹update $x§› } => $f§\n$f§(‹v›, $i) => $a§\nlog(‹digest $a§›)\n$f§(‹v›, $i + 1)",
	"|x§, y§| {\n‹update $x§› => $z§\nlog(‹digest $y§›)\n$z§\n} => $f§\n$f§(‹v›, ‹v›)",
	"|x§, i| { ($i <= 0) ? $x§ ! $f§(‹update $x§›, $i - 1) } => $f§\n$f§(‹v›, ‹i› % 4)",
	"|x§, i| {\n($i <= 0) ? ($x§ -> return)\n$f§(‹update $x§›, $i - 1) => $y§\n‹update ‹$x§¦$y§¦$y§››\n} => $f§\n$f§(‹v›, ‹i› % 3)",
	"|x§| { ‹update $x§› } => $f§\n|x§| { ‹update $x§› } => $g§\n((‹i› % 2 == 0) ? $f§ ! $g§) => $h§\n$h§(‹v›)",
	"list[|x§| { ‹update $x§› }, |x§| { $x§ }] => $fs§\n$fs§[‹i› % 2] => $h§\n$h§(‹v›)",
	// Halts that are caught.
	"guard {\n‹step› => $a§\nlog(6 / (‹i› % 3))\n$a§\n} ?? ‹v›",
	"guard { ‹update› } => $a§\n$a§.! ? ‹v› ! $a§",
	// Boundaries.
	"‹step› => $a§\n(‹i› % 5 == 0) ? log(‹$a§¦‹v›¦\"{$a§}\"¦guard { json($a§) } ?? 0›)\n$a§",
	"‹step› => $a§\nlog($a§ == ‹v›)\n$a§",
	"|| { ‹digest› } => $f§\n‹step› => $a§\nlog($f§())\n$a§",
	"range(0, 2) -> fan(|i| { ‹update› }) -> .‹head¦tail›",
	"range(0, 2) -> lazy::map(|i| { ‹update› }) -> seq({ $ }) -> .tail",
	"(($salt == 2) ? \"other\" ! ‹v›) -> { tuple[$] } => $a§\n‹update› => $b§\n(‹i› == 3) ? log($a§)\n$b§",
}

// layoutDrivers run many steps, and keep some of the versions.
var layoutDrivers = []string{
	"range(0, ‹6¦20¦45›) -> fold(‹fresh›, |i| {\n$@ => $v§\n‹step $v§›\n})",
	"range(0, ‹6¦20¦45›) -> fold(‹fresh›, |i| {\n$@ => $v§\n‹step $v§› => $w§\n‹update $w§›\n}) => $end§\n‹digest $end§›",
	"‹fresh› => $first§\nrange(0, $salt + 12) -> fold($first§, |i| {\n$@ => $v§\n‹step $v§›\n}) => $end§\ntuple[$first§, $end§]",
	"range(0, 14) -> acc(‹fresh›, |i| {\n$@ => $v§\n‹step $v§›\n})",
	"‹fresh› => $first§\nrange(0, 24) -> fold(dict[now: $first§, kept: $first§], |i| {\n$@.now => $v§\n" +
		"dict[now: ‹step $v§›, kept: ($i % 7 == 3) ? $v§ ! $@.kept]\n})",
	"range(0, 24) -> fold(dict[now: ‹fresh›, kept: list[]], |i| {\n$@.now => $v§\n‹step $v§› => $w§\n" +
		"dict[now: $w§, kept: ($i % 7 == 3) ? list[...$@.kept, ‹$v§¦$w§›] ! $@.kept]\n})",
	"range(0, 20) -> fold(dict[now: ‹fresh›, before: ‹fresh›], |i| {\n$@.now => $v§\n" +
		"($i % 6 == 5) ? dict[now: $@.before, before: $v§] ! dict[now: ‹step $v§›, before: $v§]\n})",
	"|v§, i| { ‹step $v§› } => $f§\ndict[n: 0, now: ‹fresh›, sum: 0] -> while ($.n < 25) do {\n$f§($.now, $.n) => $w§\n" +
		"dict[n: $.n + 1, sum: ($.sum * 3 + ‹digest $w§›) % 10007, now: $w§]\n}",
	"‹fresh› => $first§\nrange(0, 4) -> ‹seq¦fan›(|i| {\nrange(0, $i + 3) -> fold($first§, |i| {\n$@ => $v§\n‹step $v§›\n})\n})",
	"|v§, i| { ($i > 18) ? $v§ ! $f§(‹step $v§›, $i + 1) } => $f§\n$f§(‹fresh›, $salt)",
}

// nestDrivers run several updates at each step, so that what one shares another may change.
var nestDrivers = []string{
	"range(0, 30) -> fold(‹fresh›, |i| {\n$@ => $v§\n‹nested $v§› => $w§\n‹nested $w§›\n})",
	"range(0, 30) -> fold(‹fresh›, |i| {\n$@ => $v§\n‹nested $v§› => $w§\n($i % 4 == 1) ? ‹update $w§› ! $w§\n})",
	"range(0, 30) -> fold(‹fresh›, |i| {\n$@ => $v§\n($i % 5 == 3) ? ‹update $v§› ! ‹nested $v§›\n})",
	"|v§, i| { ‹nested $v§› } => $f§\nrange(0, 30) -> fold(‹fresh›, |i| {\n$f§($@, $i) => $w§\n‹step $w§›\n})",
}
