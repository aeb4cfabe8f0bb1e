package random

import "strings"

// operations has the templates for the holes fresh, update and digest of writer.fill. None of them
// halts, and none makes a value much larger, as they run in nested loops.
var operations = map[kind]map[string][]string{
	numberKind: {"fresh": freshNumbers, "update": numberUpdates, "digest": {"‹old›", "‹old› % 1000"}},
	textKind: {
		"fresh": {`""`, `"a"`, `"é😀z"`, `"n{‹i›}"`, `"ab".repeat(40)`, `fold(range(0, 30), "", { "{$@}{$}," })`},
		"update": {
			`"{‹old›}x"`, `"{‹old›}{‹i›}"`, `"{‹old›}{‹i›},"`, `"{‹old›}é"`, `"{‹i›}{‹old›}"`, `"{‹old›}{‹old›.len}"`,
			`"{‹old›}{"-".repeat(70)}"`, `"{‹old›}{‹other› -> slice<:3>}"`, `(‹old›.len < 50) ? "{‹old›}{‹old›}" ! "{‹old›}."`,
			"‹old› -> slice<:-1>", "‹old› -> slice<1:>", `"{‹old› -> slice<:-2>}{‹i›}"`, `"{‹old› -> slice<1:>}q"`,
			`"{‹old› -> slice<:(‹i›)>}_{‹old› -> slice<(‹i› + 1):>}"`, "‹old›.trim", "‹old›.upper", `‹old›.replace("x", "yy")`,
		},
		"digest": {"‹old›.len", `‹old›.index_of("x")`, `‹old›.split(",").len`},
	},
	looseKind: {
		"fresh":  {"nil", "‹i›", "‹i› / 2", "9007199254740993", "(‹i› % 3 == 0) ? nil ! ‹i›", "(‹i› % 2 == 0) ? 18446744073709551617 ! 2"},
		"update": {"‹old›.! ? 3 ! nil", "‹old›.! ? 9007199254740995 ! (‹old› + 1)", "‹old› ?? ‹other›"},
		"digest": {"‹old›.! ? -1 ! (‹old› % 1000)"},
	},
	listKind: {
		"fresh": {
			"list[]", "list[‹other item›]", "list[‹other item›, ‹other item›, ‹other item›]",
			"range(0, 6) -> seq({ ‹other item $ $› })", "range(0, 11) -> fold(list[], { list[...$@, ‹other item $ $›] })",
			"repeat(‹other item›, 4) -> seq({ $ })",
		},
		"update": {
			"list[...‹old›, ‹other item›]", "list[...‹old›, ‹other item›]", "list[...‹old›, ‹other item›, ‹other item›]",
			"list[‹other item›, ...‹old›]", "list[...‹old›, ...(‹other› -> slice<:2>)]", "list[...‹old›]",
			"(‹old›.len < 9) ? list[...‹old›, ...‹old›] ! (‹old› -> slice<::2>)",
			"‹old›.empty ? ‹other› ! list[...‹old›, ‹old›[0]]", "‹old›.empty ? ‹other› ! list[...‹old›, ‹update item OLD[-1]›]",
			// A stack and a queue.
			"‹old› -> slice<:-1>", "‹old› -> slice<1:>", "list[...(‹old› -> slice<:-1>), ‹other item›]",
			"(‹old›.len < 2) ? list[...‹old›, ‹other item›] ! list[...(‹old› -> slice<:-2>), ‹update item OLD[-1]›, ‹old›[-2]]",
			"list[...(‹old› -> slice<1:>), ‹other item›]", "‹old›.empty ? ‹old› ! list[...(‹old› -> slice<1:>), ‹old›.head]",
			// Slicing and splicing.
			"list[...(‹old› -> slice<:(‹i›)>), ‹other item›, ...(‹old› -> slice<(‹i› + 1):>)]",
			"(‹i› >= ‹old›.len) ? ‹old› ! list[...(‹old› -> slice<:(‹i›)>), ‹update item OLD[INDEX]›, ...(‹old› -> slice<(‹i› + 1):>)]",
			"list[...(‹old› -> slice<:(‹i›)>), ‹other item›, ...(‹old› -> slice<(‹i›):>)]",
			"list[...(‹old› -> slice<:(‹i›)>), ...(‹old› -> slice<(‹i› + 1):>)]",
			"list[...(‹old› -> slice<(‹i›):>), ...(‹old› -> slice<:(‹i›)>)]",
			// All the items at once.
			"‹old›.reverse", `‹old› -> sort({ ‹digest item $› })`, "‹old› -> seq({ ‹update item $› })", "‹old› -> fan({ ‹update item $› })",
			"‹old› -> filter({ ‹digest item $› % 3 != 0 })", "‹old› -> take(7)", "‹old› -> skip(1)",
			"(‹old›.len > 12) ? ‹old› ! fold(‹old›, ‹old›, { list[...($@ -> slice<:-1>), $, $] })",
		},
		"digest": {"‹old›.len", "‹old›.empty ? -1 ! ‹digest item OLD[-1]›", "fold(‹old›, 0, { $@ % 1009 * 3 + ‹digest item $› })"},
	},
	tableKind: {
		"fresh": {
			"dict[]", "dict[(‹key›): ‹other item›]",
			"range(0, 8) -> fold(dict[], { ‹put $@ $› })", "range(0, 13) -> fold(dict[], { ‹put $@ $› })",
			"range(0, 90) -> fold(dict[], { ‹put $@ $› })",
		},
		"put": {"dict[...‹old›, (‹key›): ‹other item›]"},
		"update": {
			"‹put›", "‹put›", "dict[...‹old›, (‹key›): ‹other item›, (‹key OLD›): ‹other item›]",
			"dict[...‹old›, (‹key›): ‹old›.?(‹key›) ? ‹update item OLD[KEY]› ! ‹other item›]",
			"dict[...‹old›, (‹key›): (‹old›.(‹key›) ?? ‹other item›) -> { ‹update item $› }]",
			"‹old›.?(‹key›) ? ‹old› ! dict[...‹old›, (‹key›): ‹other item›]",
			"dict[...‹old›, (‹key OLD›): ‹other item›, (‹key›): (‹old›[‹key›] ?? ‹other item›)]",
			"dict[...‹old›, (‹key›): (‹old›[‹key OLD›] ?? ‹other item›)]",
			"dict[(‹key›): ‹other item›, ...‹old›]", "dict[...‹old›, ...‹other›]", "dict[...‹other›, ...‹old›]", "dict[...‹old›, ...‹old›]",
			"fold(range(0, 12), ‹old›, { ‹put $@ $› })",
			"fold(‹old›, ‹old›, { dict[...$@, ($.key): ‹update item $.value›] })",
			"‹old› -> filter({ $.key != ‹key› }) -> fold(dict[], { dict[...$@, ($.key): $.value] })",
		},
		"digest": tableDigests,
	},
	numberTableKind: {
		"fresh": {"dict[]", "dict[1: ‹other item›]", "range(0, 13) -> fold(dict[], { ‹put $@ $› })", "range(0, 90) -> fold(dict[], { ‹put $@ $› })"},
		"put":   {"dict[...‹old›, list[‹key›]: ‹other item›]"},
		"update": {
			"‹put›", "fold(range(0, 12), ‹old›, { ‹put $@ $› })", "dict[...‹old›, ...‹other›]",
			"dict[...‹old›, list[‹key›]: ‹old›.?(‹key›) ? ‹update item OLD.(KEY)› ! ‹other item›]",
			"dict[...‹old›, list[‹key›, ‹key OLD›]: (‹old›.(‹key›) ?? ‹other item›)]",
		},
		"digest": tableDigests,
	},
}

// strays has the templates for the hole stray.
var strays = map[kind][]string{
	numberKind: {"list[‹old›, nil]"}, textKind: {"list[‹old›, nil]"},
	listKind:        {"list[...‹old›, ‹odd›]", "list[...‹old›, ‹odd›]", "list[‹odd›, ...‹old›]", "list[...(‹old› -> slice<:-1>), ‹odd›]"},
	tableKind:       {"put(‹old›, ‹key›, ‹odd›)"},
	numberTableKind: {"put(‹old›, ‹key›, ‹odd›)", "put(‹old›, 9007199254740993, ‹odd›)"},
	recordKind:      {"dict[...‹old›, b: nil]", "dict[...‹old›, z: 9007199254740993]"},
}

var libraryUpdates = map[kind][]string{
	numberKind: {
		"floor(‹old› / 2)", "floor(‹old› / -7)", "ceil(‹old› / 3)", "floor((‹old› + ‹other›) / 2)", "abs(‹old› - ‹other›)", "round(‹old› / 4)",
		"floor(sqrt(abs(‹old›)))", "pow(2, 45 + ‹i› % 20) - ‹old› % 3", "‹old› - floor(‹old› / 10) * 10", "ceil(-‹i› / 100)",
	},
	listKind: {
		"‹old›.empty ? ‹other› ! put(‹old›, ‹i› % ‹old›.len, ‹other item›)", "‹old›.empty ? ‹other› ! (‹old› -> put(-1, ‹other item›))",
		"(‹i› >= ‹old›.len) ? ‹old› ! put(‹old›, ‹i›, ‹update item OLD[INDEX]›)",
		"(‹i› >= ‹old›.len) ? ‹old› ! put(put(‹old›, 0, ‹old›[‹i›]), ‹i›, ‹old›[0])",
		"‹old›.empty ? ‹other› ! remove(‹old›, ‹i› % ‹old›.len)", "‹old›.empty ? ‹other› ! remove(‹old›, -1)",
		"guard { put(‹old›, ‹i›, ‹other item›) } ?? ‹old›",
	},
	tableKind:       tablePuts,
	numberTableKind: tablePuts,
}

var tablePuts = []string{
	"put(‹old›, ‹key›, ‹other item›)", "‹old› -> put(‹key›, ‹other item›)",
	"‹old›.?(‹key›) ? put(‹old›, ‹key›, ‹update item OLD.(KEY)›) ! put(‹old›, ‹key›, ‹other item›)",
	"put(‹old›, ‹key›, (‹old›.(‹key›) ?? ‹other item›) -> { ‹update item $› })",
	"fold(range(0, 12), ‹old›, { put($@, ‹key $@ $›, ‹other item $ $›) })",
	"‹old›.?(‹key›) ? remove(‹old›, ‹key›) ! ‹old›",
	"‹old›.?(‹key›) ? put(remove(‹old›, ‹key›), ‹key OLD›, ‹old›.(‹key›)) ! ‹old›",
}

var tableDigests = []string{
	"‹old›.len", "‹old›.keys.len", "‹old›.?(‹key›) ? ‹digest item OLD.(KEY)› ! -1",
	"fold(‹old›.values, 0, { $@ % 1009 * 3 + ‹digest item $› })",
}

// The edges are those of 32 and 64 bits, of a product that is exact, and of the floats that are all whole.
var freshNumbers = []string{
	"0", "1", "27", "-7", "‹i›", "‹i›", "‹i› * ‹j›", "‹i› - 5", "-‹i›", "0 * -1", "‹i› / 2", "2147483647 + ‹i›", "94906265 + ‹i›",
	"4503599627370496 + ‹i›", "9007199254740985 + ‹i›", "-9007199254740990 - ‹i›", "9007199254740992", "9007199254740993",
	"9223372036854775807", "-9223372036854775808", "1e19", `json::parse("1234567890123456789")`, `"{‹i›}234567890123456789" -> number`,
	// This one is longer than the text of a message may be.
	"(" + strings.Repeat("1234567890", 21) + " > ‹i›) ? 4 ! 5",
}

var numberUpdates = []string{
	"‹old› + 1", "‹old› - 1", "‹old› + ‹i›", "‹old› + ‹other›", "‹other› - ‹old›", "‹old› + 1 - ‹old›", "‹old› + 1 + 1", "‹old› + 0.5", "-‹old›",
	"‹old› + 4503599627370497", "‹old› - 9007199254740991", "‹old› + 9007199254740992 - 9007199254740992",
	// Products are held below the size at which they would halt.
	"(‹old› > 1e25 || ‹old› < -1e25) ? 3 ! (‹old› * 3 + 1)", "‹old› % 1e17 * 1025 - ‹i›", "‹old› % 4294967296 * (‹old› % 4294967296)",
	"(‹old› * 31 + ‹i›) % 1000003", "(‹old› * 1103515245 + 12345) % 2147483648", "‹old› * ‹old› % 9007199254740881", "‹old› * ‹other› % 1e20",
	// Negative zero.
	"‹old› * 0", "-‹old› % 1", "0 / (-1 - ‹i›) + ‹old› * -0", `"{‹old› * 0}{-‹i› % 1}".len + ‹old›`, "(‹old› * 0 == 0) ? (‹old› + 2) ! 0.25",
	"(‹old› * 0) -> dict[0: 11] ?? 12", "list[5, 6][‹old› * 0]",
	// Remainders and quotients.
	"‹old› % 7", "‹old› % -4", "‹old› % 8", "‹old› % (‹i› + 1)", "‹old› % 2.5", "(‹old› % 10 + 10) % 10", "‹old› % 9007199254740992",
	"‹old› / 2", "‹old› / -1", "‹old› / (‹i› + 1)", "‹old› * 6 / 3 % 1e18", "(‹old› - ‹old› % 10) / 10", "(‹old› - ‹old› % -3) / -3",
	"‹old› / 4 - ‹old› / 4 % 1", "(‹old› % 2 == 0) ? (‹old› / 2) ! (3 * (‹old› % 1e22) + 1)", "(‹old› % 2 == 1) ? ((‹old› - 1) / 2) ! (‹old› - 3)",
	"(‹old› % 3 == 0) ? (‹old› / 6) ! (‹old› + 1)", "guard { ‹old› % (‹i› % 3) } ?? ‹old›", "guard { 1000 % ‹old› + ‹i› / (‹old› % 2) % 9 } ?? -1",
	// A big integer keeps its digits through these.
	"(‹old› < ‹other›) ? ‹old› ! 9007199254740993", "(‹old› == 9007199254740992) ? 1 ! ‹old›", "(‹old› >= 9007199254740993) ? ‹old› ! (‹old› + 7)",
	"json::parse(json(‹old›))", `"{‹old›}" -> number`, "‹old› -> dict[9007199254740993: 0, 9007199254740992: 2, 1: 0] ?? $",
	"(list[‹old›, ‹other›] -> sort).tail", "list[10, 20, 30][‹old›] ?? ‹old›",
	// Loops whose numbers pass 2⁵³ on the way.
	"fold(range(1, 25), ‹old› % 5, { $@ * $ + 1 })", "fold(range(0, 6), ‹old›, { $@ + 3002399751580331 })",
	"‹old› + fold(range(9007199254740985, 9007199254740991), 0, { $@ + $ % 1000 + ($ + 5) % 2 })",
	"‹old› % 9 + fold(range(94906262, 94906269), 0, { $@ + $ * $ % 10 })",
	"dict[a: ‹old› % 3, b: 1, n: 0] -> while ($.n < 75 + ‹i› % 20) do { dict[a: $.b, b: $.a + $.b, n: $.n + 1] } -> .b",
	"dict[a: ‹old›, b: ‹other›] -> while ($.b >= 1 || $.b <= -1) do { dict[a: $.b, b: $.a % $.b] } -> .a",
	"dict[n: ‹old›, sum: 0] -> while ($.n >= 1) do { dict[n: ($.n - $.n % 10) / 10, sum: $.sum + $.n % 10] } -> .sum",
	"(‹old› * ‹old› % 1000 + 1) -> while ($ < 1e19) do { $ * 7 + 1 }",
}
