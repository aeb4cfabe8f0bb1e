package random

// edgeKernels are aimed at the assumptions that reusing storage and bounding numbers rest on.
var edgeKernels = []string{
	// A loop that no counter bounds, whose state may outgrow the small integers.
	`(‹27¦97¦1099511627775¦9007199254740991› + $salt) -> while ($ != 1) do<limit: ‹30¦900›> { ($ % 2 == 0) ? ($ / 2) ! (3 * $ + 1) }`,
	// Parsed dicts of a declared type, which have further keys.
	`range(0, 9) -> seq({ dict[x: $ ‹* 1¦/ 2›, more: "m{$}", at: dict[y: $ % 4, z: true]] }) -> json -> json::parse => $raw§
$raw§:list(dict(x: number, at: dict(y: number))) => $xs§
$xs§ -> seq(|a§| {
$xs§ -> fold($a§, |b§| { ($b§.x + $b§.at.y > $@.x + $salt) ? $b§ ! $@ }) => $c§
‹$c§.x¦$c§.at.y¦$c§.more›
})`,
	// Items that take no memory, or little.
	`‹dict[]¦tuple[]¦dict[a: dict[]]¦dict[on: true]¦true› => $x§
range(0, 70) -> acc(list[$x§], |i| { ‹list[...$@, $x§]¦list[$x§, ...$@]› }) -> seq({ $.len })`,
	// A list from a pool or a buffer goes to code that might keep it.
	`range(0, 7) -> fold(dict[now: range(0, 34) -> seq(|i| { ‹fresh.item› }), kept: list[]], |i| {
$@.now => $a§
$a§ -> seq(|x§| { ‹update.item $x§› }) => $b§
‹$b§ -> take(40)¦$b§ -> skip(0)¦$b§ -> batch(40)¦$b§ -> window(34)¦list[$b§] -> flatten¦$b§ -> unique¦list[...$b§]¦$b§ -> slice<::1>¦$b§ ?? $a§¦dict[x: $b§].values¦$b§:list¦$b§ -> list› => $c§
dict[now: $b§, kept: ($i == 1) ? list[$c§] ! $@.kept]
})`,
	`|path§, i| {
‹defer log($path§)¦log($path§.has($path§.head))¦guard { $path§[$i] } -> log¦log($path§ -> take(2))›
($path§.len >= 4) ? (‹$path§ -> take(9)¦$path§ -> skip(1)¦$path§ -> batch(9)¦$path§ -> unique¦list[...$path§]¦list[...$path§, ...list[]]¦$path§ -> filter({ true })› -> return)
$f§(list[...$path§, ‹fresh.item›], $i + 1) => $a§
$f§(list[...$path§, $path§.head], $i + 2) => $b§
list[...$a§, ...$b§]
} => $f§
$f§(list[‹fresh.item›], $salt)`,
	// A long list that has been searched often is then changed, or built again in its place.
	`range(0, 5) -> fold(range(0, 70) -> seq({ $ ‹* 2¦* -0.5¦+ 9007199254740950› }), |r§| {
$@ => $xs§
log(range(0, 40) -> filter({ $xs§.has($ ‹* 1¦* -1¦+ 9007199254740970›) }))
‹$xs§ -> seq({ $ + 1 })¦put($xs§, $r§, 7 + $r§ * 2)¦list[...($xs§ -> slice<:-1>), $r§ * 2 + 1]›
})`,
	// Large numbers get into a collection of small ones by each way that there is.
	`range(0, 9) -> fold(list[1, 2, 3], |i| {
($i - 4) * ‹1¦3000000000¦1125899906842624› => $x§
‹list[$x§, ...$@]¦list[...$@, ...list[$x§, 1]]¦list[...$@, ...put(dict[], $i, $x§).values]¦list[...($@ -> slice<:1>), $x§, ...($@ -> slice<2:>)]¦list[...$@, $x§].reverse¦list[...$@, $x§] -> sort¦list[...$@, dict[a: $x§, b: 1].values.head]›
}) -> seq({ ($ < 0) ? ($ * 4096 % 7) ! ($ > 3) ? ($ * $) ! list[5, 6, 7, 8][$] })`,
	`range(0, 12) -> fold(dict[], |i| { put($@, $i % 5, dict[x: ($i - 9) * ‹1¦3000000000›, y: $i]) }) => $table§
‹$table§.values¦$table§.entries -> seq({ $[1] })¦$table§ -> seq({ $.value })¦$table§.values -> sort({ $.x })› -> seq({ ($.x < 0) ? ($.x * $.x) ! ($.x % 4 + $.y) })`,
	// Records are compared.
	`range(0, 12) -> seq({ ‹dict[x: $ % 3, y: $ % 2 * -0.5]¦tuple[$ % 3, $ % 2 == 0]› }) => $xs§
range(0, 12) -> fold(list[$xs§[0]], |i| { (‹$@.has($xs§[$i])¦$@.tail == $xs§[$i]¦$@.has($xs§[$i]) && $@[0] != $xs§[$i]›) ? put($@, 0, $xs§[$i]) ! list[...$@, $xs§[$i]] })`,
	`range(0, 20) -> fold(list[0, 0], |i| {
put($@, $i % 2, $i % 3) => $a§
log($a§ == ‹$@¦list[1, 2]¦$a§.reverse›)
$a§
})`,
	// Loops that end early, before or after their limit.
	`range(3, 15) -> seq(|n§| {
‹range(0, 20)¦range(20, 0, -1)¦range(0, 40, 3)¦range(0, 13) -> seq({ $ })¦range($salt, 12.5)› -> ‹find({ $ == $n§ })¦some({ $ == $n§ })¦take($n§)¦seq({ ($ == $n§) ? break
$ })¦acc(0, { ($ == $n§) ? break
$@ + $ })¦fold(0, { guard { 6 / ($ - $n§) } ?? $@ })›
})`,
	`|text§, wanted§| {
$text§ -> seq({ ($ == $wanted§) ? ‹break¦(list["found"] -> return)›
$ })
} => $f§
"abcé😀fghijklmn" -> seq({ guard { $f§("abcé😀fghijkl‹¦m›", $) } -> { $.! ? list[$.!message] ! $ } })`,
	// Tables of tables that nothing shares.
	`range(0, 40) -> fold(dict[], |i| {
‹$i % 3¦"g{$i % 3}"› => $k§
‹$i * $i % 7¦"w{$i % 11}"› => $l§
($@[$k§] ?? dict[]) => $row§
put($@, $k§, ‹put($row§, $l§, ($row§[$l§] ?? 0) + 1)¦($i % 5 == 4) ? remove($row§, $l§) ! put($row§, $l§, $i)›)
}) -> .values -> fold(0, |row| { $row.values -> fold($@ + $row.len, { ($@ * 3 + $) % 1000003 }) })`,
}

func init() { kernels = append(kernels, edgeKernels...) }
