package random

import (
	"fmt"
	"strconv"
	"strings"
)

// Layouts gives a script that works on collections of one known type each, so that the compiler holds them as
// slices, structs and tables. It is well typed. The number of its arguments varies its indexes and its lengths.
func Layouts(seed uint64) string {
	g := newGenerator(seed)
	of := g.collection(pick(g, []int{1, 1, 1, 2, 2, 3}))
	return g.sections(of, pick(g, layoutDrivers))
}

// Nests is Layouts for collections in collections, where few old versions are kept. So the outer collection comes
// to own its elements, and they are changed in place.
func Nests(seed uint64) string {
	g := newGenerator(seed)
	// To print a collection is a boundary, which often costs its elements their layout.
	ending := pick(g, []string{"$end§", "tuple[‹nested $end§›, $end§]", "‹digest $end§›", "list[‹digest ‹nested $end§››, ‹digest $end§›, ‹digest $end§›]"})
	return g.sections(g.collection(pick(g, []int{2, 2, 3})), pick(g, nestDrivers)+" => $end§\n"+ending)
}

// Kernels gives a script of small algorithms, each of which is aimed at one rewrite of the optimiser.
func Kernels(seed uint64) string {
	g := newGenerator(seed)
	// The first goes by the seed, so that a short run of seeds has every kernel.
	first := kernels[seed%uint64(len(kernels))]
	return g.sections(&layout{form: listForm, item: g.element(0)}, first, pick(g, kernels))
}

// sections gives a script that logs the value of each template. Only some scripts catch halts, since the
// optimiser treats a program that may go on after one differently.
func (g *generator) sections(of *layout, templates ...string) string {
	script := "$.len % 4 => $salt\n$salt => $i\n"
	for _, template := range templates {
		wrapper := pick(g, []string{"%s -> log\n", "%s -> log\n", "guard { %s } => $try§\nlog(\"{$try§} {$try§.!trace}\")\n"})
		script += g.write(fmt.Sprintf(wrapper, "$salt -> {\n"+template+"\n}"), of, "", 2)
	}
	return script + "1\n"
}

// A layout is the type of a collection or of its elements.
type layout struct {
	form *form
	item *layout
	// key is the template for the keys of a table.
	key string
}

// A form has the templates for the values of one outermost type.
type form struct {
	// fresh makes a value, update a changed version of ‹v›, and digest a small whole number that depends on ‹v›.
	fresh, update, digest []string
	// nested are the updates that change an element.
	nested []string
}

func (g *generator) collection(depth int) *layout {
	of := &layout{form: pick(g, []*form{listForm, listForm, tableForm}), item: g.element(depth - 1), key: pick(g, tableKeys)}
	if g.IntN(6) == 0 {
		return &layout{form: pick(g, []*form{recordForm, twinsForm}), item: of}
	}
	return of
}

func (g *generator) element(depth int) *layout {
	if g.IntN(5) == 0 {
		return &layout{form: pick(g, []*form{recordForm, recordForm, twinsForm, tupleForm}), item: g.element(depth)}
	}
	if depth > 0 {
		return g.collection(depth)
	}
	return &layout{form: pick(g, scalarForms)}
}

// write fills a template about a value of that layout, from the innermost hole outwards. Each § becomes a number
// that makes names unique. Every template may read $i, a small whole number that is not negative.
// Between ‹ and › stands:
//
//	v            the value, as a variable or a path from one
//	a¦b¦c        one of those texts
//	i, j         two counts; like the next four, each is the same all through the template
//	p, q         two indexes of the value, which may count from the end and are rarely out of range
//	k, l         two keys
//	fresh        a new value
//	update X     a changed version of X
//	nested X     one in which an element is changed, if X has any
//	step X       the same by way of calls, guards, boundaries and old versions; X is a variable
//	digest X     a small whole number that depends on X
//
// After any of the last five, ".item" makes it about the layout of the elements.
func (g *generator) write(template string, of *layout, value string, depth int) string {
	g.names++
	text := strings.ReplaceAll(template, "§", strconv.Itoa(g.names))
	same := map[string]string{"v": value}
	for {
		end := strings.Index(text, "›")
		if end < 0 {
			return text
		}
		start := strings.LastIndex(text[:end], "‹")
		hole := text[start+len("‹") : end]
		code, known := same[hole]
		if !known {
			code = g.writeHole(hole, of, value, depth)
		}
		if len(hole) == 1 {
			same[hole] = code
		}
		text = text[:start] + code + text[end+len("›"):]
	}
}

func (g *generator) writeHole(hole string, of *layout, value string, depth int) string {
	if strings.Contains(hole, "¦") {
		return pick(g, strings.Split(hole, "¦"))
	}
	what, argument, hasArgument := strings.Cut(hole, " ")
	what, isOfItem := strings.CutSuffix(what, ".item")
	if isOfItem {
		of = of.item
	}
	if hasArgument {
		value = argument
	}
	one := func(templates ...string) string { return g.write(pick(g, templates), of, value, depth-1) }
	switch what {
	case "i", "j":
		return one("$i", "$i", "($i + ‹1¦2¦5›)", "($i * ‹3¦7› + $salt)", "($i * $i % 13)", "‹0¦1¦2›")
	case "p", "q":
		if g.IntN(40) == 0 {
			return one("‹i›", "(0 - ‹i›)", "(‹i› / 2)", "‹v›.len")
		}
		return one("(‹i› % ‹v›.len)", "(‹i› % ‹v›.len)", "(‹i› % ‹v›.len)", "(-1 - ‹i› % ‹v›.len)", "‹0¦-1›", "(‹v›.len - 1)")
	case "k", "l":
		return one(of.key)
	case "fresh":
		return "(" + one(of.form.fresh...) + ")"
	case "digest":
		return "(" + one(of.form.digest...) + ")"
	case "step":
		if depth > 0 && g.IntN(5) > 0 {
			return "($i -> {\n" + one(layoutSteps...) + "\n})"
		}
		return one("‹update›")
	case "update", "nested":
		if len(of.form.nested) > 0 && (what == "nested" || len(of.form.update) == 0 || g.IntN(3) == 0 || of.item.item != nil && g.IntN(2) == 0) {
			return "(" + one(of.form.nested...) + ")"
		}
		return "(" + one(of.form.update...) + ")"
	}
	panic("a template has the unknown hole " + hole)
}
