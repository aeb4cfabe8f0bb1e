package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A sort is what the generator knows of a value. Templates name one by its letter.
type sort byte

const (
	number   sort = 'N'
	boolean  sort = 'B'
	text     sort = 'S'
	numbers  sort = 'L' // a list of numbers
	record   sort = 'R' // dict[a: number, b: string]
	records  sort = 'T'
	table    sort = 'D' // a dict of numbers under computed keys
	function sort = 'F' // from a number to a number
	source   sort = 'I' // anything that gives numbers to a collection operator
	mixed    sort = 'X' // any value, invalid ones too
)

var sorts = []sort{number, number, number, boolean, text, numbers, record, records, table, function, mixed}

// scope is the expressions that are at hand at some point, by sort.
type scope struct {
	known map[sort][]string
	// pipe and accumulator are the sorts of $ and $@, or 0.
	pipe, accumulator sort
	mayBreak          bool
}

func (s scope) with(of sort, name string) scope {
	known := map[sort][]string{}
	for other, names := range s.known {
		known[other] = slices.Clip(names)
	}
	known[of] = append(known[of], name)
	s.known = known
	return s
}

type generator struct {
	*rand.Rand
	names int
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 0))} }

// Program gives the script of a seed. It ends, and depends on nothing but itself. Most of it is
// well typed, so that it runs a long way.
func Program(seed uint64) string {
	g := newGenerator(seed)
	var script strings.Builder
	var s scope
	for range 3 + g.IntN(5) {
		of, name := pick(g, sorts), g.name()
		value := g.expr(of, s, 2+g.IntN(3))
		if of != function && g.IntN(4) > 0 {
			fmt.Fprintf(&script, "guard { %s } => $%[2]s_try\nlog(\"{$%[2]s_try} {$%[2]s_try.!trace}\")\n", value, name)
			value = fmt.Sprintf("($%[1]s_try.! ? (%s) ! $%[1]s_try)", name, g.expr(of, scope{}, 0))
		}
		fmt.Fprintf(&script, "%s => $%s\n", value, name)
		s = s.with(of, "$"+name)
		if g.IntN(8) == 0 {
			fmt.Fprintf(&script, "%s => $%s\n", g.expr(of, s, 1), name)
		}
	}
	// Printing everything at the end shows whether anything changed a value in place.
	for _, of := range slices.Compact(slices.Clone(sorts)) {
		for _, name := range s.known[of] {
			fmt.Fprintf(&script, "log(\"{%s}\")\n", name)
		}
	}
	return script.String() + g.expr(pick(g, sorts), s, 3) + "\n"
}

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g *generator) name() string {
	g.names++
	return pick(g, []string{"v", "func", "len", "t", "env", "rt", "h", "type", "nil"}) + strconv.Itoa(g.names)
}

func (g *generator) expr(of sort, s scope, depth int) string {
	if g.IntN(70) == 0 || of == mixed && g.IntN(2) == 0 {
		of = pick(g, sorts[:len(sorts)-1])
	}
	if depth > 0 {
		if g.IntN(4) == 0 {
			return "(" + g.expand(pick(g, anySort), of, s, depth-1) + ")"
		}
		return "(" + g.expand(pick(g, templates[of]), of, s, depth-1) + ")"
	}
	atHand := slices.Clone(s.known[of])
	if s.pipe == of {
		atHand = append(atHand, "$", "$", "$")
	}
	if s.accumulator == of {
		atHand = append(atHand, "$@", "$@", "$@")
	}
	if len(atHand) > 0 && g.IntN(4) > 0 {
		return pick(g, atHand)
	}
	return "(" + pick(g, leaves[of]) + ")"
}

// expand fills a template. Between ‹ and › stands:
//
//	N         an expression of that sort; = is the sort that is wanted, and ? one sort picked for the template
//	N $R @N   the same with $ and $@ of those sorts; $- unbinds $
//	N xR yF   the same with the variables x and y of those sorts
//	N !       the same where break is allowed, and . where it is not
//	x         the name of the variable x
//	break     a break if it is allowed, else nothing of note
func (g *generator) expand(template string, wanted sort, s scope, depth int) string {
	names, some := map[byte]string{}, pick(g, sorts)
	nameOf := func(letter byte) string {
		if names[letter] == "" {
			names[letter] = g.name()
		}
		return names[letter]
	}
	sortOf := func(letter byte) sort { return map[byte]sort{'=': wanted, '?': some}[letter] | plain(letter) }
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(template, "‹")
		if out.WriteString(before); !found {
			return out.String()
		}
		var hole string
		hole, template, _ = strings.Cut(rest, "›")
		switch words := strings.Fields(hole); {
		case hole == "break" && s.mayBreak:
			out.WriteString("break")
		case hole == "break":
			out.WriteString("0")
		case hole[0] >= 'a' && hole[0] <= 'z':
			out.WriteString(nameOf(hole[0]))
		default:
			inner := s
			for _, word := range words[1:] {
				switch word[0] {
				case '!', '.':
					inner.mayBreak = word == "!"
				case '$':
					inner.pipe = sortOf(word[1])
				case '@':
					inner.accumulator = sortOf(word[1])
				default:
					inner = inner.with(sortOf(word[1]), "$"+nameOf(word[0]))
				}
			}
			out.WriteString(g.expr(sortOf(hole[0]), inner, depth-g.IntN(2)))
		}
	}
}

func plain(letter byte) sort {
	if letter >= 'A' && letter <= 'Z' {
		return sort(letter)
	}
	return 0
}
