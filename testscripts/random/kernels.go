package random

// kernels are templates for generator.write, about a list.
var kernels = []string{
	// Appends and prepends to long lists that are shared.
	`range(0, ‹31¦33¦40›) -> seq(|i| { ‹fresh.item› }) => $base§
range(0, 12) -> acc($base§, |i| {
list[‹...$@, $@[$i]¦$@[$i], ...$@›] => $a§
list[‹...$@, $@[1]¦$@[2], ...$@¦...($@ -> slice<:-1>), $@[3]¦$@[4], ...($@ -> slice<1:>)›] => $b§
log(‹digest $a§› + ‹digest $b§›)
($i % 3 == 0) ? ‹$b§¦put($a§, 0, $a§[5])› ! $a§
}) -> seq(|x§| { ‹digest $x§› })`,
	// A stack or a queue.
	`range(0, ‹45¦90›) -> fold(dict[now: ‹fresh›, kept: ‹fresh›], |i| {
$@.now => $v§
dict[now: ($i % ‹3¦5› == 2 && $v§.len > 1) ? ($v§ -> slice<‹1:¦:-1›>) ! list[‹...$v§, ‹fresh.item›¦‹fresh.item›, ...$v§›], kept: ‹$@.kept¦($i % 20 == 1) ? $v§ ! $@.kept›]
})`,
	// The paths of a search.
	`|path§, i| {
($path§.len >= ‹4¦16¦17¦19›) ? (‹digest $path§› -> return)
range(0, ($path§.len % 7 < 2) ? 2 ! 1) -> fold(0, |n§| { ($@ * 3 + $f§(list[...$path§, ‹fresh.item›], $i + $n§ + 1) + ‹digest $path§›) % 10007 })
} => $f§
$f§(list[‹fresh.item›], $salt)`,
	`|path§, i| {
($path§.len >= ‹3¦5›) ? (‹list[$path§]¦list[$path§ -> slice<1:>]¦list[$path§.reverse]¦list[list[...$path§, $i]]› -> return)
range(0, 2) -> fold(list[], |n§| { list[...$@, ...$f§(list[...$path§, $n§ + $i], $i + 1)] })
} => $f§
$f§(list[1], $salt)`,
	// Lists that are rebuilt from the one before.
	`range(0, 9) -> fold(dict[a: ‹fresh›, b: ‹fresh›, kept: ‹fresh›], |i| {
$@.a => $a§
$@.b => $b§
range(0, ‹$a§.len¦$i + 1¦34›) -> seq(|n§| { ‹update.item ‹$a§[$n§ % $a§.len]¦$b§[-1 - $n§ % $b§.len]›› }) => $c§
dict[a: ‹$c§¦$c§¦$c§ -> slice<-3:>›, b: ‹$a§¦$b§¦$c§›, kept: ‹$@.kept¦($i == 3) ? $c§ ! $@.kept›]
})`,
	`range(0, 3) -> seq(|r§| {
range(0, 8) -> ‹fold¦fold¦acc›(range(0, 7) -> seq({ $ + $r§ }), |i| {
$@ => $above§
range(0, 6) -> fold(list[‹0¦$i›], |n§| { list[...$@, ($@[-1] + $above§[$n§ + 1] * 3 + $above§[$n§]) % 101] })
})
})`,
	// Searches and sorts.
	`range(0, ‹20¦40›) -> seq(|i| { ‹fresh.item› }) => $xs§
range(0, 40) -> filter(|i| { $xs§.has(‹fresh.item›) })`,
	`range(0, 40) -> seq({ ($ * 7 % 53 - 9) ‹* 1¦/ 2¦* -0.5¦* 1000003› }) => $xs§
range(0, 40) -> fold(dict[xs: $xs§, n: 0], |i| {
dict[n: $@.n * 2 % 1009 + (‹$xs§¦$@.xs›.has(‹$i - 5¦$i / 2¦$i * -0.5›) ? 1 ! 0), xs: ($i % 19 == 18) ? (put($@.xs, $i, $i + 1) -> sort) ! $@.xs]
})`,
	`range(0, 30) -> fold(list[], |i| { list[...$@, $i * 7 % 11 ‹- 5¦/ -4›] -> sort -> take(9) })`,
	`range(0, 30) -> fold(list[], |i| {
‹tuple[$i % 3, $i % 4]¦dict[x: $i % 3, y: $i % 2 == 0]¦$i % 4 == 0¦$i * 3 % 7› => $x§
($@.has($x§) && $@.tail != $x§) ? $@.reverse ! list[...$@, $x§]
})`,
	// Constant dicts, ordereds and merges.
	`dict[a: ‹1¦1.5›, ("é"): 2, c: 0, (""): 4] => $table§
"abé😀c" -> ‹fold¦acc›(0, |c§| { $@ * 3 + ‹($table§.$c§ ?? 9)¦($table§.?$c§ ? $table§[$c§] ! 7)¦$table§[$c§]¦(put($table§, $c§, 5).len + $table§.a)› })`,
	`range(0, 40) -> ‹fold¦acc›(ordered[], |i| {
put($@, "k{$i * 7 % 23}", $i) => $a§
($i % 9 == 8) ? log(‹put($@, "z", 0)¦$@¦remove($a§, "k7")›)
($i % 11 == 10) ? ‹remove($a§, "k14")¦$@¦ordered[...$a§, y: 1]› ! $a§
})`,
	`range(0, 45) -> ‹fold¦acc›(dict[], |i| {
dict[("k{$i * 7 % 37}"): $i, ...$@] => $a§
log("{$a§.keys.head} {$a§.keys.tail} {$a§.keys.len} {$@.keys.has("k7")}")
($i % 4 == 3) ? remove($a§, $a§.keys.‹head¦tail›) ! $a§
})`,
	`range(0, 45) -> fold(dict[], |i| {
"‹¦a long prefix for a key ›{($i * 7 % 13 - 3) ‹* 1¦* -1¦/ 2¦* 3000000000›}‹,¦¦-¦0›{$i % ‹3¦12›}" => $k§
($i % 5 == 4) ? remove($@, $k§) ! put($@, $k§, ($@.$k§ ?? 0) + $i)
})`,
	`range(0, 45) -> fold(dict[], |i| {
"‹{$i * 7 % 13 - 3}¦{$i % 11},{$i % 3}¦k{$i * 5 % 17}¦{$i % 9 / 2}›" => $k§
put($@, $k§, ‹$i¦($@.$k§ ?? 0) + 0.5›) => $a§
log($a§.‹keys¦values›.‹head¦tail›)
($i % 4 == 3) ? remove($a§, ‹$k§¦$a§.keys.head¦$a§.keys.tail›) ! $a§
})`,
	`range(0, 12) -> fold(dict[], |i| { put($@, "{$i % 5}‹¦,{$i % 2}›", $i) }) => $table§
range(0, 9) -> fold(0, |i| {
"{$i}‹¦,{$i % 2}›" => $k§
‹log($k§)¦0›
$@ + ‹$table§.$k§¦($table§[$k§] ?? $k§.len)¦$table§[$k§]›
})`,
	`list[3, 1, 4, 1, 5] => $digits§
dict[a: 1, b: 2] => $codes§
‹2¦0¦2.5› => $step§
|n§| { ($n§ <= 0) ? $codes§.len ! ($digits§[$n§ % ‹$digits§.len¦6›] * $step§ + $codes§.a + $f§($n§ - 1)) } => $f§
$f§(8 + $salt)`,
	// Indexes and bounds that need not be whole.
	`range(0, 20) -> fold(range(0, 30) -> seq({ $ * 3 }), |i| {
‹$i % 3¦$i * 0.5 * 2¦-1 - $i % 4¦($i == 15) ? 0.5 ! 1› => $p§
put($@, 0, $i) => $a§
($i % 2 == 0) ? remove($a§, $p§) ! list[...($a§ -> slice<‹$p§:¦:$p§¦$p§:-1›>), ...(range(0, 6) -> seq({ $ }))]
})`,
	// Rows that may be the same one, in a grid and in tables.
	`range(0, 30) -> fold(‹range(0, 4) -> seq({ list[$, 1, 2] })¦list[0, 1, 2] -> { list[$, $, $, $] }›, |i| {
$i % 4 => $p§
$i * $i % ‹3¦4› => $q§
$@[$p§] => $a§
$@[$q§] => $b§
‹put($a§, $i % 3, ($b§[0] + $i) % 97)¦list[...$a§, $b§[-1]]¦$b§› => $c§
put($@, $p§, $c§) => $w§
‹put($w§, $q§, put($b§, 1, $a§[$i % 3]))¦put($w§, $q§, $a§)¦put($w§, $q§, put($w§[$q§], 2, $c§[0]))¦put($w§, -1, put($c§, 0, $i))›
})`,
	`range(0, 40) -> fold(dict[], |i| {
‹"g{$i % 5}"¦$i % 5› => $k§
($@[$k§] ?? list[]) => $row§
put($@, $k§, list[...$row§, ‹$i¦$row§.len›]) => $w§
($i % 7 == 6) ? ‹$w§¦remove($w§, $k§)¦put($w§, $w§.keys.head, $w§[$k§])¦put($w§, $k§, $w§.values.head)› ! $w§
})`,
	`range(0, 40) -> fold(dict[], |i| {
"g{$i % 3}" => $k§
"‹w¦›{$i * $i % 7}" => $l§
($@.$k§ ?? dict[]) => $row§
put($@, $k§, put($row§, $l§, ($row§.$l§ ?? 0) + 1)) => $w§
($i % 7 == 6) ? ‹$w§¦remove($w§, $k§)¦put($w§, "g{$i % 2}", $w§[$k§])¦put($w§, $k§, remove($w§[$k§], $l§))› ! $w§
})`,
	// Whole numbers.
	`dict[n: 0, x: ‹1¦-7¦2147483600¦9007199254740900›] -> while ($.n < 40) do {
dict[n: $.n + 1, x: ‹$.x * 3 + 1¦$.x + $.n¦$.x * -2¦($.x * $.x + 1) % ‹2147483647¦4294967311¦94906267¦-1000003›¦$.x - 4503599627370496›]
}`,
	`range(‹-9¦0¦9›, ‹-12¦12¦$salt›, ‹1¦2¦-1¦-3›) -> seq(|n§| {
($n§ ‹+¦-¦*› ‹3¦$salt¦$n§¦2147483647¦-1125899906842624›) ‹%¦%¦*¦-› ‹4¦-4¦($n§ + 20)¦($n§ - 2)¦65536› => $x§
($x§ ‹<¦<=¦>¦>=¦==¦!=› ‹0¦-1¦3¦$n§›) ? ($x§ ‹%¦/¦*› ‹2¦-2¦8¦$x§¦($x§ + 1)›) ! ‹floor($x§ / 2)¦abs($x§) % 3¦(($x§ - $x§ % 2) / 2)¦($x§ * $x§)›
})`,
	`range(0, 9) -> seq({ $ * 3 % 7 - ‹0¦2› }) => $xs§
range(0, 14) -> fold($xs§, |i| {
‹$i - 4¦$i % 9¦$@[$i % 9]¦($i - 7) % 5¦8 - $i¦$@.len - $i› => $p§
($p§ ‹< 9¦>= 0¦< $@.len¦!= 0›) ? put($@, $p§, ‹$@[$p§ - 1] - 1¦$@[$p§] * 40000¦($@[$p§ + 1] ?? -3)¦$p§›) ! $@
})`,
	`‹0¦8¦-3› -> while ($ ‹< 12¦!= 12¦<= 11›) do {
log(list[4, 5, 6, 7, 8, 9, 1, 2, 3][$ ‹% 9¦- 3¦% -4¦* 1›])
$ + 1
}`,
	`range(-3, 9) -> seq(|n§| {
dict[n: 0, x: ‹$n§¦$n§ + 1099511627770¦$n§ * 22369621¦$n§ * 1125899906842624›, y: ‹1¦-1¦$n§›] -> while ($.n < ‹9¦45›) do {
‹0¦0¦log($.x)¦6 / ($.x - 16)›
dict[n: $.n + 1, x: ‹($.x % 2 == 0) ? ($.x / 2) ! (3 * $.x + 1)¦$.x * $.y % 1000003 + $.x * 5¦($.x - $.x % 8) / 8 + $.x * 4096 - 7¦$.x * $.x + $.x›, y: ‹$.y¦$.x + $.y * 2 + 1¦$.y * 3 - 1›]
}
})`,
	`range(-9, 9) -> seq(|n§| {
$n§ ‹+ 9¦* 1¦* 1000799917193443¦+ 9007199254740983¦* 1125899906842624 * 4096› => $x§
‹floor($x§ / ‹2¦3¦-3¦8¦($n§ + 10)¦($n§ - 8)¦9007199254740992›)¦abs($x§)¦abs(floor($x§ / 4))› => $p§
($p§ ‹<¦>=¦==› ‹0¦-1¦2›) ? ($p§ ‹% 3¦* 3¦- 1›) ! (list[4, 5, 6][$p§] ?? $p§)
})`,
	// Loops over a few numbers, and over pairs and parts.
	`range(0, 12) -> ‹fold¦acc›(1, |i| {
list[$i, ‹$@¦5¦$i / 2¦$@ * $@›‹¦, 7 - $i¦, 3, $i % 4›] -> ‹max¦min¦sum¦max({ $ % 3 })¦fold(0, { log($@) + 6 / ($ - 9) })¦find({ $ > 6 }) ?? 2¦seq({ ($ == 4) ? break
$ + 1 }) -> .len¦fold(1, { $@ + max(list[$, $i]) })›
})`,
	`range(0, 14) -> fold(‹fresh›, |i| {
zip($@, ‹range(0, $i) -> seq({ $ * 2 })¦$@.reverse¦list[...$@, $@.head]¦list[]›) => $pairs§
‹log($pairs§)¦0¦0›
list[...($pairs§ -> seq({ ‹$[0]¦($[1] == $[0]) ? $[0] ! $@.head› })), ‹fresh.item›]
})`,
	`range(0, 14) -> seq(|i| {
range(0, $i) -> seq(|n§| { range(0, $n§ % ‹3¦9›) -> seq(|i| { ‹fresh.item› }) }) -> flatten -> ‹{ $ }¦seq({ log($) })¦.len¦fold(0, { 6 / (20 - $@) + $@ + 1 })›
})`,
	// A fan in a loop, which goes by position.
	`|rows§, i| {
$rows§ -> fan(|row§| { range(0, $row§.len) -> seq({ ($row§[$] + $rows§[($ + $i) % ‹$rows§.len¦5›][0] * 3) % 101 }) }‹¦, dict[concurrency: 2]›)
} => $f§
range(0, 6) -> ‹fold¦acc›(range(0, 4) -> seq({ list[$, 1, $salt] }), |i| { ‹$f§($@, $i)¦put($f§($@, $i), 0, $@[1])¦$f§(put($@, 1, put($@[1], 0, $i)), $i)› })`,
	// Parsed data of a declared type, which has more keys than that.
	`range(0, 9) -> seq({ dict[x: $ ‹* 1¦/ 2¦+ 9007199254740993›, tags: range(0, $ % 3) -> seq({ $ }), more: "m{$}", at: dict[y: $ % 4, z: true]] }) -> json -> json::parse => $raw§
$raw§:list(dict(x: number, tags: list(number), at: dict(y: number))) => $xs§
$xs§ -> seq(|a§| {
$xs§ -> fold($a§, |b§| { ($b§.x + $b§.at.y > $@.x + $a§.tags.len) ? ‹$b§¦dict[...$b§, x: $b§.x - 1]¦put($b§, "tags", list[...$b§.tags, 5])› ! $@ }) => $c§
‹$c§¦$c§.more¦$c§.at¦$c§.x¦$c§ == $a§¦$c§.keys¦$c§.tags[1]›
})`,
	// Short strings that grow at either end, with old versions kept.
	`range(0, ‹30¦400›) -> ‹fold¦fold¦acc›(dict[a: "", b: "é", kept: ""], |i| {
‹"{$@.a}{"xyz".at($i % 3)}"¦"{"x😀z".at($i % 3)}{$@.a}"¦"{$@.a}{$@.b}"¦"{$@.b}{$@.a}"¦"{$@.a}{$i}"› => $a§
‹"{$@.a}-"¦"-{$@.a}"¦$@.b¦"{$a§}{$a§}"¦"{$a§ -> slice<1:>}k"¦"k{$a§ -> slice<:-1>}"› => $b§
dict[a: ($a§.len > ‹9¦40¦80›) ? "" ! $a§, b: $b§ -> slice<-5:>, kept: ($i % 7 == 0) ? ("{$@.kept}{$b§}{$@.a}" -> slice<-90:>) ! $@.kept]
})`,
	`range(0, 16) -> seq({ $ * 3 % 7 }) => $xs§
range(0, 16) -> seq(|n§| {
dict[i: ‹0¦0¦$n§ - 8¦$salt›, sum: 0] -> while ($.i < ‹$n§¦$xs§.len¦$n§ + $.sum % 2¦"abcé".repeat(3).len›‹¦ && $.sum < 20¦ && $.i != 12›) do‹¦¦<limit: 5>› {
‹0¦0¦log($.i)¦($.sum > 25) ? break›
‹dict[i: $.i + 1, sum: $.sum + $xs§[$.i]]¦($.sum % 2 == 0) ? dict[i: $.i + 1, sum: $.sum + 3] ! dict[i: $.i + ‹1¦1¦0¦2›, sum: $.sum + 1]›
}
})`,
	// Floats that overflow.
	`range(0, 30) -> fold(‹1.5¦-2.5¦0.5› + $salt, |i| {
$@ * ‹1.5¦$@¦pow(10, 40)› => $a§
‹log($i)¦0¦6 / (9 - $i)›
$a§ ‹*¦+¦-› ‹$a§¦pow(10, 90)¦0› => $b§
‹$b§ * $a§¦1 / $b§¦$b§ - $b§¦$b§ * 0¦$a§ % $b§¦($b§ > 1) ? 2.5 ! $b§¦$a§ + 1› => $c§
$c§ + ‹0.5¦$a§¦$b§›
})`,
	// Tail calls.
	`|a§, b§, n§| { ($n§ <= 0) ? ‹$a§¦($a§ / $b§)› ! $f§(‹$b§, $a§¦$b§, $a§ + $b§¦$a§ * 3, $a§ % 5›, $n§ - 1) } => $f§
range(0, 9) -> seq({ $f§($, 1, $ * ‹1¦3¦11›) })`,
	`|x§| { $x§ % 5 + 1 } => $g§
|x§| { $g§($x§) + $g§($x§ + 1) } => $h§
|n§, sum§| {
($n§ == 0) ? ($sum§ -> return)
log($n§)
($n§ % ‹3¦7› == 0) ? ($h§($n§) + $f§($n§ - 1, $sum§)) ! $f§($n§ - 1, $sum§ + $‹g¦h›§($n§))
} => $f§
$f§(‹6¦12¦30› + $salt, 0)`,
	// Text.
	`"a1,é 😀9\n,z0ÿ".repeat($salt + 1) -> ‹fold¦acc›(0, |c§| {
($c§ ‹==¦!=¦<¦>=› "‹,¦é¦😀¦a¦ab¦›") ? ($@ + 1) ! ($c§ >= "0" && $c§ <= "9") ? ($@ * 10 % 1009 + ($c§ -> number)) ! "‹ ,z¦é,¦›".contains($c§) ? ($@ + 7) ! $@
})`,
	`"‹ab 12¦é1 😀2¦￿😀›,x".repeat($salt + 2) => $s§
dict[at: 0, last: "‹ ¦›", out: list[]] -> while ($.at ‹<¦<¦<=› $s§.len) do {
$s§.at($.at ‹+ 0¦- 1›) => $c§
dict[at: $.at + 1, last: $c§, out: ($c§ ‹==¦<¦>› $.last || $c§ == ",") ? list[...$.out, $c§] ! $.out]
}`,
	// Loops that reach a limit.
	`range(0, ‹5¦12¦13¦30›) -> ‹seq¦fan›(|i| {
range($salt, $i * ‹1¦2›, ‹1¦2¦0.5›) -> ‹seq({ log($) })¦fold(0, { $@ + 6 / (11 - $) })¦seq({ ($ == 12) ? break
$ })¦filter({ $ % 2 == 0 })¦acc(0, { $@ + $ })›
})`,
	`range(0, ‹4¦9›) -> fold(‹fresh›, |i| {
log($@.len)
‹list[...$@, ...$@]¦list[...$@, $@.head]¦list[$@.tail, ...$@]¦list[...$@, ...($@ -> seq({ $ }))]›
}) => $xs§
‹digest $xs§›`,
}
