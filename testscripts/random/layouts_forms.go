package random

var (
	wholeForm = &form{
		fresh:  []string{"‹i› % 11", "‹i› % 7 - 3", "‹0¦1¦-1›", "‹i›"},
		update: []string{"(‹v› + ‹i›) % 1009", "(‹v› * 31 - ‹i›) % 10007", "‹v› + 1", "0 - ‹v›"},
		digest: []string{"‹v› % 1009"},
	}
	growingForm = &form{
		fresh:  []string{"‹i› + ‹2147483640¦4294967290¦9007199254740985¦-9007199254740995¦1›"},
		update: []string{"‹v› * ‹3¦-1021¦65537› + 1", "‹v› + ‹i›", "‹v› - 2147483647"},
		digest: []string{"‹v› % 1009"},
	}
	floatForm = &form{
		fresh:  []string{"‹i› / 4", "‹i› * -0.5", "0.1", "‹i› % 3"},
		update: []string{"‹v› * 0.5 + ‹i›", "‹v› + 0.25", "‹v› * -1"},
		digest: []string{"floor(‹v› * 8) % 1009"},
	}
	boolForm = &form{
		fresh:  []string{"‹i› % 3 == 0", "‹true¦false›"},
		update: []string{"!‹v›", "‹v› || ‹i› % 2 == 0"},
		digest: []string{"‹v› ? 1 ! 2"},
	}
	stringForm = &form{
		fresh:  []string{`"s{‹i› % 9}"`, `"aé😀,z".at(‹i› % 5)`, `""`},
		update: []string{`"{‹v›}{‹i› % 3}" -> slice<-6:>`, `‹v› -> .upper`},
		digest: []string{`‹v›.len + ((‹v› < "s4") ? 7 ! 0)`},
	}
	// mixedForm is a record whose field is of different kinds at different times.
	mixedForm = &form{
		fresh:  []string{"dict[m: ‹i›]", "dict[m: (‹i› % 2 == 0) ? 1 ! 2.5]"},
		update: []string{`dict[m: ($salt == 3) ? ‹nil¦"x"¦list[1]› ! ‹v›.m]`, "dict[m: ‹i›]"},
		digest: []string{`"{‹v›.m}" -> .len`},
	}
	scalarForms = []*form{wholeForm, wholeForm, wholeForm, wholeForm, growingForm, floatForm, floatForm, boolForm, stringForm, stringForm, mixedForm}
)

var recordForm = &form{
	fresh:  []string{"dict[n: ‹i› % 5, part: ‹fresh.item›]"},
	update: []string{"dict[...‹v›, n: (‹v›.n + 1) % 97]", "dict[n: ‹digest.item ‹v›.part›, part: ‹v›.part]"},
	nested: []string{
		"dict[...‹v›, part: ‹update.item ‹v›.part›]", "dict[part: ‹update.item ‹v›.part›, n: ‹digest.item ‹v›.part›]",
		`put(‹v›, "part", ‹update.item ‹v›.part›)`,
	},
	digest: []string{"‹v›.n + ‹digest.item ‹v›.part›"},
}

// twinsForm is a record of two fields that often hold the same collection.
var twinsForm = &form{
	fresh:  []string{"dict[a: ‹fresh.item›, b: ‹fresh.item›]", "‹fresh.item› -> { dict[a: $, b: $] }"},
	update: []string{"dict[a: ‹v›.b, b: ‹v›.a]", "dict[...‹v›, b: ‹v›.a]"},
	nested: []string{
		"dict[...‹v›, a: ‹update.item ‹v›.a›]", "dict[a: ‹update.item ‹v›.a›, b: ‹v›.a]", "dict[a: ‹update.item ‹v›.b›, b: ‹v›.a]",
		"dict[a: ‹update.item ‹v›.a›, b: ‹update.item ‹v›.‹a¦b››]",
	},
	digest: []string{"‹digest.item ‹v›.a› * 3 + ‹digest.item ‹v›.b›"},
}

var tupleForm = &form{
	fresh:  []string{"tuple[‹i› % 4, ‹fresh.item›]"},
	nested: []string{"tuple[‹v›[0], ‹update.item ‹v›[1]›]", "‹v› -> {\n$ -> destruct<$n§, $x§>\ntuple[($n§ + 1) % 9, ‹update.item $x§›]\n}"},
	digest: []string{"‹v›[0] + ‹digest.item ‹v›[1]›"},
}

// The updates of listForm never leave a list empty.
var listForm = &form{
	fresh: []string{
		"range(0, ‹1¦3¦4¦$salt + 2›) -> seq(|i| { ‹fresh.item› })", "range(0, ‹2¦5¦17¦35›) -> seq(|i| { ‹fresh.item› })",
		"list[‹fresh.item›, ‹fresh.item›]", "repeat(‹fresh.item›, 3) -> seq({ $ })", "‹fresh.item› -> { list[$, $, $] }",
		"range(0, ‹3¦6›) -> fold(list[], |i| { list[...$@, ‹fresh.item›] })",
	},
	update: []string{
		"put(‹v›, ‹p›, ‹fresh.item›)", "put(‹v›, ‹p›, ‹v›[‹q›])", "put(put(‹v›, ‹p›, ‹v›[‹q›]), ‹q›, ‹v›[‹p›])",
		"list[...‹v›, ‹fresh.item›]", "list[...‹v›, ‹v›[‹p›]]", "list[‹fresh.item›, ...‹v›]", "list[‹v›[‹p›], ...‹v›]",
		"(‹v›.len > 40) ? (‹v› -> take(3)) ! list[...‹v›, ...‹v›]", "list[...‹v›, ...‹fresh›] -> slice<-40:>",
		"(‹v›.len > 1) ? (‹v› -> slice<‹1:¦:-1¦::2›>) ! ‹v›", "(‹v›.len > 1) ? remove(‹v›, ‹p›) ! ‹v›",
		"list[...(‹v› -> ‹slice<1:>¦slice<:-1>¦skip(1)›), ‹update.item ‹v›.‹head¦tail››]", "‹v›.reverse", "‹v› -> take(‹i› + 1)",
		"‹v› -> sort(|x§| { ‹digest.item $x§› })", "‹v› -> ‹seq¦seq¦fan›(|x§| { ‹update.item $x§› })",
		"list[‹v›.head, ...(‹v› -> filter(|x§| { ‹digest.item $x§› % 3 != 0 }))]",
		"‹v› -> fold(list[], |x§| { list[...$@, ‹update.item $x§›] })", "range(0, ‹v›.len) -> seq(|n§| { ‹v›[$n§ - 1] })",
		"(‹i› % ‹v›.len) -> {\n$ => $a§\n$a§ + ‹0¦1¦1¦2› => $b§\nlist[...(‹v› -> slice<:$a§>), ‹fresh.item›, ...(‹v› -> slice<$b§:>)]\n}",
		"‹v›.has(‹fresh.item›) ? ‹v›.reverse ! list[...‹v›, ‹fresh.item›]", "‹v› -> unique",
		"guard { put(‹v›, ‹i› - 3, ‹fresh.item›) } ?? ‹v›", "put(‹v›, ‹p›, ‹v›[‹j›] ?? ‹fresh.item›)",
	},
	nested: []string{
		"put(‹v›, ‹p›, ‹update.item ‹v›[‹p›]›)", "put(‹v›, ‹p›, ‹update.item ‹v›[‹p›]›)", "put(‹v›, ‹p›, ‹update.item ‹v›[‹q›]›)",
		"‹p› -> {\n$ => $p§\n‹v›[$p§] => $row§\nput(‹v›, $p§, ‹step.item $row§›)\n}",
		"‹p› -> {\n$ => $p§\n‹v›[$p§] => $row§\nput(‹v›, $p§, ‹update.item $row§›) => $new§\nlog(‹digest.item ‹$row§¦‹v›[$p§]¦‹v›[0]››)\n$new§\n}",
		"‹p› -> {\n$ => $p§\n‹q› => $q§\n‹v›[$p§] => $a§\n‹v›[$q§] => $b§\nput(put(‹v›, $p§, ‹update.item $a§›), $q§, ‹update.item $b§›)\n}",
		"‹p› -> {\n$ => $p§\n‹v›[‹q›] => $b§\n‹update.item ‹v›[$p§]› => $a§\nlog(‹digest.item $b§›)\nput(‹v›, $p§, $a§)\n}",
		"‹p› -> {\n$ => $p§\n‹update.item ‹v›[$p§]› => $a§\nput(put(‹v›, $p§, $a§), ‹q›, $a§)\n}",
		"‹p› -> {\n$ => $p§\n‹update.item ‹v›[$p§]› => $a§\n(‹i› % 3 == 0) ? ‹v› ! put(‹v›, $p§, $a§)\n}",
		"‹p› -> {\n$ => $p§\nguard {\n‹update.item ‹v›[$p§]› => $a§\nlog(6 / (‹i› % 3))\nput(‹v›, $p§, $a§)\n} ?? ‹v›\n}",
	},
	digest: []string{
		"‹v› -> fold(0, |x§| { ($@ * 3 + ‹digest.item $x§›) % 1009 })", "‹v› -> fold(0, |x§| { ($@ * 3 + ‹digest.item $x§›) % 1009 })",
		"‹v›.len + ‹digest.item ‹v›[‹p›]›", "‹digest.item ‹v›.head› - ‹digest.item ‹v›.tail›",
		"‹v› -> enumerate -> fold(0, |e§| { ($@ + $e§.index * ‹digest.item $e§.value›) % 1009 })",
	},
}

// tableKeys has templates whose numbers may run together, be negative or have a fraction.
var tableKeys = []string{
	`("k{‹i› % 13}")`, `("{‹i› % 23 - 4}")`, `("{‹i› % 12},{‹j› % 3 - 1}")`, `("{‹i› % 13}{‹j› % 12}")`, `("{‹i› % 9 / -2}")`,
	`("{‹i› % 3}‹-¦.¦1›{‹j› % 12 - 1}")`, `("{‹i› % 5 * 4294967296},{‹j› % 2}")`,
	`(list["a", "é", "", "len", "10", "9"][‹i› % 6])`, `("abcdefghijklmnopé".at(‹i› % 17))`,
	"(‹i› % 19)", "(‹i› % 40 - 5)", "(‹i› % 7 / 2)", "(‹i› % 11 * 1000003)",
}

var tableForm = &form{
	fresh: []string{"range(0, ‹1¦3¦12¦36›) -> fold(dict[], |i| { put($@, ‹k›, ‹fresh.item›) })", "put(dict[], ‹k›, ‹fresh.item›)"},
	update: []string{
		"put(‹v›, ‹k›, ‹fresh.item›)", "dict[...‹v›, ‹k›: ‹fresh.item›]", "remove(‹v›, ‹k›)", "put(remove(‹v›, ‹k›), ‹l›, ‹fresh.item›)",
		"‹v›.?‹k› ? remove(‹v›, ‹k›) ! put(‹v›, ‹k›, ‹fresh.item›)", "‹v›.?‹k› ? put(‹v›, ‹l›, ‹v›[‹k›]) ! ‹v›",
		"(‹v›.len > 3) ? remove(‹v›, ‹v›.keys.‹head¦tail›) ! put(‹v›, ‹k›, ‹fresh.item›)", "dict[‹k›: ‹fresh.item›, ...‹v›]",
		"dict[...‹fresh›, ...‹v›]", "‹v› -> fold(‹v›, |e§| { put($@, $e§.key, ‹update.item $e§.value›) })",
		"‹v›.keys.has(‹k›) ? ‹v› ! put(‹v›, ‹k›, ‹fresh.item›)", "‹v›.empty ? ‹v› ! put(‹v›, ‹k›, ‹v›.values.head)",
	},
	nested: []string{
		"‹k› -> {\n$ => $k§\n(‹v›[$k§] ?? ‹fresh.item›) => $row§\nput(‹v›, $k§, ‹step.item $row§›)\n}",
		"‹v›.?‹k› ? put(‹v›, ‹k›, ‹update.item ‹v›[‹k›]›) ! put(‹v›, ‹k›, ‹fresh.item›)",
		"$i -> {\n‹k› => $k§\nput(‹v›, $k§, ‹v›.?$k§ ? ‹update.item ‹v›.$k§› ! ‹fresh.item›)\n}",
		"$i -> {\n‹k› => $k§\n(‹v›.$k§ ?? ‹fresh.item›) => $row§\nput(‹v›, $k§, ‹update.item $row§›) => $new§\nlog(‹digest.item $row§›)\n$new§\n}",
		"$i -> {\n‹k› => $k§\n‹l› => $l§\n(‹v›.$k§ ?? ‹fresh.item›) => $a§\n(‹v›.$l§ ?? $a§) => $b§\n" +
			"put(put(‹v›, $k§, ‹update.item $a§›), $l§, ‹update.item $b§›)\n}",
		"guard { put(‹v›, ‹k›, ‹update.item ‹v›[‹k›]›) } ?? ‹v›",
	},
	digest: []string{
		"‹v›.values -> fold(0, |x§| { ($@ * 3 + ‹digest.item $x§›) % 1009 })", "‹v›.len + (‹v›.?‹k› ? ‹digest.item ‹v›[‹k›]› ! 0)",
		"‹v› -> fold(0, |e§| { ($@ * 3 + (\"{$e§.key}\" -> .len) + ‹digest.item $e§.value›) % 1009 })",
		"‹v›.keys -> fold(0, |k§| { ($@ * 3 + ‹digest.item ‹v›[$k§]›) % 1009 })",
	},
}
