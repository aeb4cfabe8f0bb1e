package random

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Changed is what a script of Versions logs if it finds that a value is not as it was.
const Changed = "AN OLD VERSION HAS CHANGED"

// Versions gives a script that changes values step by step, keeps some of their old versions, and
// reads those again. Others are dropped, so that the compiler is free to change them in place.
// It is well typed, and nearly always runs to a result.
func Versions(seed uint64) string {
	w := writer{generator: newGenerator(seed), flows: flows}
	return w.script(w.shape(pick(w.generator, []int{0, 0, 1, 1, 2, 2, 2, 3})))
}

// Storage is Versions for a flat list or dict, whose cells come to hold plain numbers, big integers and nil in turn.
func Storage(seed uint64) string {
	w := writer{generator: newGenerator(seed), flows: storageFlows, onlyAppends: seed%2 == 0}
	item := pick(w.generator, []*shape{numberShape, looseShape, looseShape, textShape})
	if w.IntN(4) == 0 {
		return w.script(&shape{kind: numberTableKind, item: item, keys: pick(w.generator, numberKeyFamilies)})
	}
	return w.script(&shape{kind: listKind, item: item})
}

// script gives a whole script about a value of that shape.
func (w writer) script(of *shape) string {
	// The compiler cannot know that there are no arguments.
	lines, at := []string{"$.len => $zero"}, reach{counts: []string{"$zero"}}
	for _, part := range append(of.parts(), of) {
		if part == looseShape || part != of && w.IntN(2) == 0 {
			continue
		}
		name := "$" + w.name()
		lines = append(lines, w.fill("‹fresh›", value{of: part}, at, 0)+" => "+name)
		at.values = append(at.values, value{name, part})
	}
	start := at.values[len(at.values)-1]
	parts := at.values[:len(at.values)-1]
	if w.IntN(3) > 0 {
		at.values = parts
	}
	lines = append(lines, w.fill(pick(w.generator, openings), start, at, 2)+" => $last")
	for _, part := range parts {
		lines = append(lines, "log("+quoted(part.code)+")")
	}
	return strings.Join(append(lines, quoted("$last")), "\n") + "\n"
}

type writer struct {
	*generator
	flows []string
	// onlyAppends keeps a list from having an owner, so that its versions share their storage.
	onlyAppends bool
}

// A value is a variable, $ or $@, or a path from one of them.
type value struct {
	code string
	of   *shape
}

// reach is what the code at some point can read.
type reach struct {
	values []value
	// counts are small whole numbers that are not negative.
	counts []string
}

// named leaves out the counts that mean something else after a pipe.
func (r reach) named() reach {
	r.counts = slices.DeleteFunc(slices.Clone(r.counts), func(code string) bool { return !isNamed(code) })
	return r
}

func (r reach) with(v value) reach {
	r.values = append(slices.Clip(r.values), v)
	return r
}

func isNamed(code string) bool { return len(code) > 1 && code[1] >= 'a' && code[1] <= 'z' }

func quoted(code string) string { return `"{` + code + `}"` }

// changes gives statements whose value is a later version of old.
func (w writer) changes(old value, at reach, depth int) string {
	var lines, rereads []string
	own := false
	for steps := max(1, depth) + w.IntN(depth+2); steps > 0; steps-- {
		keeper, template := "", "‹update›"
		if depth > 0 && w.IntN(5) > 0 {
			template = pick(w.generator, w.flows)
		}
		if w.IntN(4) == 0 {
			keeper = pick(w.generator, keepers)
		}
		if strings.Contains(keeper+template, "‹var›") && !isNamed(old.code) {
			name := "$" + w.name()
			lines, old.code = append(lines, old.code+" => "+name), name
		}
		var code string
		for i, piece := range strings.Split(w.fill(keeper, old, at, 0)+w.fill(template, old, at, depth-1), later) {
			if i%2 == 0 {
				code += piece
			} else {
				rereads = append(rereads, piece)
			}
		}
		if steps == 1 && len(rereads) == 0 {
			return strings.Join(append(lines, code), "\n")
		}
		if isNamed(old.code) && w.IntN(4) == 0 {
			at = at.with(old)
		}
		if !own || w.IntN(3) > 0 {
			old.code, own = "$"+w.name(), true
		}
		lines = append(lines, code+" => "+old.code)
	}
	return strings.Join(slices.Concat(lines, rereads, []string{old.code}), "\n")
}

// fill fills a template about the value old. Each § becomes a number that makes names unique.
// Between ‹ and › stands:
//
//	old, var   the value; the same as a variable, which a pipe or a closure does not hide
//	type       its type
//	fresh      a new value of its shape
//	other      a value of its shape, which may be one in reach
//	update     an expression for a changed version of it
//	change     statements for one
//	put        the update of a table that sets one key
//	stray      an expression for a version of it with one more part, which is a big integer or nil
//	odd        that part
//	grown      an update, which for a list is an append, and so leaves spare room
//	digest     a number that depends on it
//	show       a call that logs it, or its digest
//	item       after any of the above, makes it about the shape of the value's items
//	i, j, key  a count, a second one, and a key; each is the same all through the template
//	times, if  a number of steps; a condition
//
// The words after update, change, digest and show are another value to take for old, and then
// counts that are in reach there.
func (w writer) fill(template string, old value, at reach, depth int) string {
	w.names++
	template = strings.ReplaceAll(template, "§", strconv.Itoa(w.names))
	if strings.Contains(template, "->") {
		at = at.named()
	}
	same := map[string]string{"old": old.code, "var": old.code}
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(template, "‹")
		if out.WriteString(before); !found {
			return out.String()
		}
		var hole string
		hole, template, _ = strings.Cut(rest, "›")
		code, known := same[hole]
		if !known {
			code = w.hole(strings.Fields(hole), old, at, depth, same)
		}
		if hole == "i" || hole == "j" || hole == "key" {
			same[hole] = code
		}
		out.WriteString(code)
	}
}

func (w writer) hole(words []string, old value, at reach, depth int, same map[string]string) string {
	what, words := words[0], words[1:]
	if len(words) > 0 && words[0] == "item" {
		old.of, words = old.of.item, words[1:]
	}
	if len(words) > 0 {
		// A path can go on from old, through the template's index or key.
		path := strings.NewReplacer("OLD", old.code, "INDEX", same["i"], "KEY", same["key"]).Replace(words[0])
		if !strings.HasPrefix(words[0], "OLD") {
			at = at.named()
		}
		old.code, at.counts = path, append(slices.Clip(at.counts), words[1:]...)
	}
	one := func(templates []string) string { return w.fill(pick(w.generator, templates), old, at, depth) }
	if old.of.kind == listKind && (what == "grown" || what == "update" && w.onlyAppends) {
		return one([]string{"list[...‹old›, ‹other item›]"})
	}
	switch what {
	case "type":
		return old.of.String()
	case "change":
		return w.changes(old, at, depth)
	case "other":
		for _, i := range w.Perm(len(at.values)) {
			if at.values[i].of == old.of && w.IntN(3) > 0 {
				return at.values[i].code
			}
		}
		return w.fill("‹fresh›", old, at, depth)
	case "fresh", "update", "digest", "put":
		if old.of.kind == recordKind {
			return w.record(what, old, at, depth)
		}
		templates := operations[old.of.kind][what]
		if more := libraryUpdates[old.of.kind]; what == "update" && len(more) > 0 && w.IntN(3) == 0 {
			templates = more
		}
		return "(" + one(templates) + ")"
	case "stray":
		return "(" + one(strays[old.of.kind]) + ")"
	case "grown":
		return one([]string{"‹update›"})
	case "odd":
		if old.of.item == numberShape || old.of.item == looseShape {
			return one([]string{"nil", "9007199254740993", "-12345678901234567890"})
		}
		return "nil"
	case "show":
		return one([]string{`log("{‹old›}")`, `log("{‹old›}")`, "log(‹digest›)"})
	case "i", "j":
		count := pick(w.generator, at.counts[max(0, len(at.counts)-2):])
		return fmt.Sprintf(pick(w.generator, []string{"%[1]s", "%[1]s", "(%s + %d)", "(%s * 7 + %d)", "%[2]d"}), count, w.IntN(12))
	case "key":
		return one(old.of.keys)
	case "times":
		if depth > 0 {
			return pick(w.generator, []string{"1", "2", "3", "5", "($zero + 4)"})
		}
		return pick(w.generator, []string{"2", "5", "12", "($zero + 9)", "20"})
	case "if":
		return "(" + one([]string{"‹i› % 2 == 0", "‹i› % 3 != 1", "‹i› > 2", "$zero == 0", "$zero != 0"}) + ")"
	}
	panic("a template has the unknown hole " + what)
}
