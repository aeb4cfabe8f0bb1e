package parser

import (
	"slices"
	"testing"
)

func parseValid(t *testing.T, source string) *Script {
	t.Helper()
	script, diagnostics := Parse("a.rill", []byte(source))
	if len(diagnostics) > 0 {
		t.Fatalf("%.80q: %s", source, diagnostics[0].Compact())
	}
	return script
}

// groupings pairs scripts with their outlines, by topic.
var groupings = map[string][][2]string{
	"operators": {
		{`1 + 2 * 3 - 4`, `(- (+ 1 (* 2 3)) 4)`},
		{`$a || $b && !$c == $d`, `(|| $a (&& $b (== (! $c) $d)))`},
		{`-2 * --3`, `(* -2 (- -3))`},
		{`-2.5e1.abs`, `(- (.m 25 abs))`},
		{`1 + 2 -> f => $x:number`, `(-> (+ 1 2) (call f) (=> x %number))`},
	},
	"defaults": {
		{`$a.b ?? 1 => $x`, `(?? (. $a b) (-> 1 (=> x)))`},
		{`$a ?? { 1 } => $x`, `(-> (?? $a ({} 1)) (=> x))`},
		{`1 + $a ?? 2`, `(+ 1 (?? $a 2))`},
		{`1 + f() ?? 2`, `(?? (+ 1 (call f)) 2)`},
		{`1 -> .a ?? 2`, `(-> 1 (?? (.m $ a) 2))`},
		{`$c ? f() ?? 1 ! 2`, `(? $c (?? (call f) 1) 2)`},
		{`$c ? 1 ! f() ?? 2`, `(?? (? $c 1 (call f)) 2)`},
	},
	"conditionals": {
		{`$a ? 1 ! $b ? 2 ! 3 => $x`, `(-> (? $a 1 (? $b 2 3)) (=> x))`},
		{`$a ? 1 ! 2 + 3`, `(+ (? $a 1 2) 3)`},
		{`1 + $a ? 2 ! 3`, `(+ 1 (? $a 2 3))`},
		{`$n < 0 ? -1 ! $n + 1 > 1 ? 1 ! 0`, `(? (< $n 0) -1 (? (> (+ $n 1) 1) 1 0))`},
		{`!$a ? 1`, `(? (! $a) 1 _)`},
		{`$a ? ($b).c ! error "no"`, `(? $a (.m (g $b) c) (error "no"))`},
		{`1 -> ? break ! return`, `(-> 1 (? $ break return))`},
		{`1 -> .empty ? 2 ! 3 -> f`, `(-> 1 (? (.m $ empty) 2 3) (call f))`},
		{`1 -> !.empty ? 2`, `(-> 1 (? (! (.m $ empty)) 2 _))`},
		{`1 -> ! ? 2`, `(-> 1 (? (! $) 2 _))`},
		{`1 -> f ? 2 ! 3 => $x`, `(-> (? (-> 1 (call f)) 2 3) (=> x))`},
		{"1 -> .empty\n? 2\n! 3", `(? (-> 1 (.m $ empty)) 2 3)`},
	},
	"lines": {
		{"#!/usr/bin/env rillc\n1 # one\n\n  -> f ->\n  g =>\n  $x", `(-> 1 (call f) (call g) (=> x))`},
		{"1\n+ 2\n-3", `(+ 1 2) -3`},
		{"($a\n|| $b)\n|| 1", `(g (|| $a $b)) (fn 1)`},
		{"$a\n.b\n[0]\n[1, 2]", `([] (. $a b) 0) (list 1 2)`},
		{"f()\n.a\n(1)", `(call f) (.m $ a) (g 1)`},
		{"(f()\n.a)", `(g (.m (call f) a))`},
		{"assert $a\n\"b\"", `(assert $a _) "b"`},
	},
	"suffixes": {
		{`$a.b[0].c(1).d`, `(.m (.() ([] (. $a b) 0) c 1) d)`},
		{`$a.$k.(1).{ 2 }.(b || c).^type`, `(.^ (.alt (.c (.c (.c $a $k) (g 1)) ({} 2)) b c) type)`},
		{`f()[0].?a&string`, `(.? ([] (call f) 0) "a" %string)`},
		{`$r.? ? $r.!code ! $r.!`, `(? (.? $r) (.! $r code) (.! $r))`},
		{`f().a:?list(string)|number`, `(:? (.m (call f) a) (union (%list (p %string)) %number))`},
		{`#Qq1("why")`, `(inv #Qq1 "why")`},
		{`$while.error`, `(. $while error)`},
	},
	"stages": {
		{`1 -> $f -> $d.f -> $f(2) -> $d.f(2) -> $(...) -> a::b`, `(-> 1 $f (. $d f) (inv $f 2) (.() $d f 2) (inv $ (... $)) (call a::b))`},
		{`1 -> number -> list(string) -> duration(2) -> :?any`, `(-> 1 (to %number) (to (%list (p %string))) (call duration 2) (:? $ %any))`},
		{`1 -> .a.b(2) -> f()[0].c`, `(-> 1 (.() (.m $ a) b 2) (call f) (.m ([] $ 0) c))`},
		{`1 -> dict[1: 2] ?? 3`, `(-> 1 (?? (dict (: 1 2)) 3))`},
		{`1 -> slice<::-1> -> slice<$a.b:(2)>`, `(-> 1 (slice _ _ -1) (slice (. $a b) (g 2) _))`},
		{`1 -> destruct<k: $a:bool, _, destruct<$b>>=> $c`, `(-> 1 (destruct (pat k (=> a %bool)) (pat _) (pat (destruct (pat (=> b))))) (=> c))`},
		{`1 -> assert ($a) "m" -> error`, `(-> 1 (assert (g $a) "m") (error _))`},
		{`1 -> assert $a -> f`, `(-> 1 (assert (-> $a (call f)) _))`},
	},
	"strings": {
		{`"a\n\"{{{1}}}\\"`, `(str "a\n\"{" (i 1) "}\\")`},
		{`"{{" "}"`, `"{" "}"`},
		{`"{f("}\\s{1}")}"`, `(str (i (call f (str "}\\s" (i 1)))))`},
		{`"{f(\"a\")}"`, `(str (i (call f "a")))`},
		{"\"\"\"\n\"a\\n\" {1}\n\"\"\"", `(str "\"a\\n\" " (i 1) "\n")`},
	},
	"collections": {
		{`[] [:] dict[] tuple[1, ...$a,]`, `(list) (dict) (dict) (tuple 1 (... $a))`},
		{`[$k: $v] [$k:$t] [$k: string] [...$a, b: 1]`, `(dict (: $k $v)) (list (: $k $t)) (list (: $k %string)) (dict (... $a) (: "b" 1))`},
		{`ordered[pass: 1, "a{b}": 2, -1: 3, true: 4, (5): 6, [7, 8]: 9]`,
			`(ordered (: "pass" 1) (: "a{b}" 2) (: -1 3) (: true 4) (: (g 5) 6) (: (list 7 8) 9))`},
	},
	"closures": {
		{`|x| $x + 1`, `(+ (fn (p x) $x) 1)`},
		{`|x: number| $x => $f`, `(-> (fn (p x %number) $x) (=> f))`},
		{`f(|x: number| $x, |y: bool|$t, z| 1)`, `(call f (fn (p x %number) $x) (fn (p y (union %bool $t)) (p z) 1))`},
		{`|^("d") a = -1, b: atom = #A, c = list[1]| 1`, `(fn (p (^ (description "d")) a (= -1)) (p b %atom (= #A)) (p c (= (list 1))) 1)`},
		{`|number, list(bool)| 1`, `(fn (p $ %number) (p @ (%list (p %bool))) 1)`},
		{`|result| ($result):result(bool)`, `(fn (p result) (g $result) (ret (%result (p %bool))))`},
		{`|x| $x:bool`, `(fn (p x) (: $x %bool))`},
		{`|x| $x.f():bool`, `(fn (p x) (.() $x f) (ret %bool))`},
		{`|| { seq({ yield }) }:stream(bool):string`, `(fn ({} (call seq ({} yield))) (ret (%stream (p %bool) (resolves %string))))`},
		{`|x: bool|: string`, `(sig (p x %bool) (ret %string))`},
		{`use<a:b.c>:|x: bool| => $f`, `(-> (use a:b.c (sig (p x %bool))) (=> f))`},
		{`^(a: 1) || 2 => $f`, `(ann (^ (a 1)) (-> (fn 2) (=> f)))`},
		{`(^(a: 1) || 2 => $f)`, `(g (-> (ann (^ (a 1)) (fn 2)) (=> f)))`},
	},
	"control": {
		{`while ($a) do<limit: 5> { 1 }`, `(while $a ({} 1) 5)`},
		{"do { 1 }\nwhile ($a)", `(do $a ({} 1))`},
		{`1 -> guard<on: #A>{ 2 } ?? 3`, `(-> 1 (?? (guard #A ({} 2)) 3))`},
		{`retry<limit: 2, on: list[#A, #B], backoff: $d> { 1 }`, `(retry 2 #A #B $d ({} 1))`},
		{`timeout<idle: f(1 > 2)> { pass }`, `(timeout idle (call f (> 1 2)) ({} (pass)))`},
		{`1 -> pass<async: true, on_error: #IGNORE> { 2 }`, `(-> 1 (pass ignore async ({} 2)))`},
	},
	"error handling": {
		{"defer f(1)\nerrdefer 1 + 2", `(defer (call f 1)) (errdefer (+ 1 2))`},
		{`try $f() + must $g() => $x`, `(-> (+ (try (inv $f)) (must (inv $g))) (=> x))`},
		{`1 -> try $f -> $g catch -1 -> h`, `(-> 1 (try $f) (call-catch $g (catch -1)) (call h))`},
		{`f() catch<on: #A> |e| { 1 -> recover } => $x`, `(-> (call-catch (call f) (catch #A e ({} (-> 1 recover)))) (=> x))`},
		{"handle { 1 } resume f() catch |e| ($e)\n  catch 2", `(handle ({} 1) (resume (call f)) (catch e (g $e)) (catch 2))`},
		{"try(1) -> must -> recover()\ncatch(2)\nhandle\nnil", `(-> (call try 1) (call must) (call recover)) (call catch 2) (call handle) (call nil)`},
	},
}

func TestGrouping(t *testing.T) {
	for topic, cases := range groupings {
		t.Run(topic, func(t *testing.T) {
			for _, c := range cases {
				if got := outline(parseValid(t, c[0])); got != c[1] {
					t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
				}
			}
		})
	}
}

func TestFrontmatter(t *testing.T) {
	script := parseValid(t, "#!/usr/bin/env rillc\n---\ntitle: l'été \"\n---\n1")
	if script.Frontmatter != "title: l'été \"" || outline(script) != "1" {
		t.Errorf("got frontmatter %q and %s", script.Frontmatter, outline(script))
	}
}

func TestWalkVisitsInSourceOrder(t *testing.T) {
	script := parseValid(t, `|^(k: 1) a: dict(b: number = 2) = [3: 4]| {
		do<limit: 5> { "{6}" } while (7)
		retry<limit: 99, backoff: 8> { f(9) catch 10 }
		handle { 11 -> slice<12:> } resume 13
		guard { 99 }
	}`)
	var got []float64
	Walk(script, func(n Node) bool {
		if number, ok := n.(*Number); ok {
			got = append(got, number.Value)
		}
		_, isGuard := n.(*Guard)
		return !isGuard
	})
	if want := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpans(t *testing.T) {
	script := parseValid(t, " -1 + $a.b(2) => $c ")
	var got []string
	Walk(script.Statements[0], func(n Node) bool {
		got = append(got, script.File.Text[n.Extent().Start:n.Extent().End])
		return true
	})
	if want := []string{"-1 + $a.b(2) => $c", "-1 + $a.b(2)", "-1", "$a.b(2)", "$a", "2", "$c"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
