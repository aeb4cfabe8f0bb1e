package random

// largeTable has more keys than an update copies whole, and takes few steps in any one loop.
const largeTable = `range(0, 8) -> fold(dict[], |row| { range(0, 8) -> fold($@, { dict[...$@, ("k{$row * 8 + $}"): $] }) })`

// versionTemplates update dicts of more than eight keys, and read old versions afterwards.
var versionTemplates = map[sort][]string{
	table: {
		largeTable,
		`dict[...(` + largeTable + `), ...‹D›]`,
		// Two futures of one version, and then that version.
		"‹D› -> {\n$ => $‹o›\ndict[...$‹o›, k1: ‹N oD $-›] => $‹a›\ndict[...$‹o›, (‹S oD aD $-›): 2, k1: 3] => $‹b›\nlog(\"{$‹a›} {$‹b›}\")\n$‹o›\n}",
		// Every version is kept.
		"‹D› -> {\nrange(0, 14) -> acc($, { dict[...$@, (\"k{$ * 5 % 12}\"): ($@.k0 ?? 0) + $] }) => $‹l›\nlog(\"{$‹l›[9]} {$‹l›[12]}\")\ndict[...$‹l›[10], k2: ‹N $-›]\n}",
		// One is kept from the middle of a long run of updates.
		"range(0, 36) -> fold(dict[now: ‹D›, kept: dict[]], {\ndict[now: dict[...$@.now, (\"k{$ * 7 % 20}\"): $], kept: ($ == 24) ? $@.now ! $@.kept]\n}) -> {\nlog(\"{$.now}\")\n$.kept\n}",
		// One level of undo.
		"range(0, 30) -> fold(dict[now: ‹D›, before: dict[]], {\n($ % 11 == 10) ? dict[now: $@.before, before: $@.now]\n! dict[now: dict[...$@.now, (\"k{$}\"): ‹N $N @- .›], before: $@.now]\n}) -> ($.before)",
		// A halt leaves the dict as it was before the guard.
		"range(0, 20) -> fold(‹D›, |‹i›| {\n$@ => $‹o›\nguard { dict[...$‹o›, (\"k{$‹i›}\"): 1, k0: 6 / ($‹i› % 5)] } ?? $‹o›\n})",
		// A closure holds a version.
		"range(0, 20) -> fold(dict[now: ‹D›, read: |‹k›| (dict[])], |‹i›| {\n$@.now => $‹o›\n" +
			"dict[now: dict[...$‹o›, (\"k{$‹i›}\"): $‹i›], read: ($‹i› == 13) ? (|‹k›| ($‹o›)) ! $@.read]\n}) -> ($.read(0))",
		// Dicts in a dict, two of which start as one.
		"‹D› -> {\nrange(0, 30) -> fold(dict[g0: $, g1: $, g2: dict[]], |‹i›| {\n\"g{$‹i› % 3}\" => $‹k›\n" +
			"dict[...$@, $‹k›: dict[...$@.$‹k›, (\"k{$‹i›}\"): $‹i›], last: ($‹i› % 13 == 0) ? $@.$‹k› ! $@.last]\n}) -> log -> ($.last)\n}",
	},
	numbers: {
		// The values are read, and then the dict changes.
		"range(0, 24) -> fold(dict[now: ‹D›, seen: list[]], {\ndict[seen: ($ == 17) ? $@.now.values ! $@.seen, now: dict[...$@.now, (\"k{$ % 12}\"): $]]\n}) -> ($.seen)",
		"‹D› => $‹o› -> (range(0, 4) -> fan({ dict[...$‹o›, k1: $, (\"k{$}\"): ‹N oD $N .›].k1 + ($‹o›.k1 ?? 0) }))",
		"range(0, 30) -> acc(dict[], { dict[...$@, list[$ * 7 % 23]: $] }) -> seq({ $.len + ($.(5) ?? 0) })",
	},
}

func init() {
	leaves[table] = append(leaves[table], largeTable)
	for of, more := range versionTemplates {
		templates[of] = append(templates[of], more...)
	}
}
