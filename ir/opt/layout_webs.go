package opt

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// form is the shape of what flows through a web.
type form uint8

const (
	// noForm is that of the items of a list that is always empty, which fit any other.
	noForm form = iota
	// leafForm is that of a number, a bool, or anything that is always boxed.
	leafForm
	listForm
	tableForm
	// openForm is that of a dict with some known keys, and perhaps others.
	openForm
	recordForm
	tupleForm
)

var storageForms = map[form]ir.StorageForm{
	listForm: ir.SliceForm, tableForm: ir.TableForm, openForm: ir.OpenForm, recordForm: ir.RecordForm, tupleForm: ir.TupleForm,
}

// web is a set of places that must hold their values in the same way. Webs are merged by union-find, and a merged
// web has its parts merged too. Only the fields of a root count.
type web struct {
	parent *web
	form   form
	// parts has the web of a list's items, of a table's values, or of each slot. Names has a record's keys.
	parts []*web
	names []string
	// keysOpened is its key in layouts.notOpened, if it was made for open dicts.
	keysOpened string
	// kinds and numbers are what is known of all its values, and keys of the keys of a table.
	kinds, keys ir.Kinds
	numbers     *ir.Type
	// template is that of all the keys of a table. It is nil if it has no keys, and may be noTemplate.
	template []string
	// followers is the lists that a table gives, which can be typed only if it is.
	followers []*web

	// ownsParts is set if it may own its parts. The rest tell what happens to it in code that runs often.
	ownsParts, isAppendedTo, isLentOut, isBorrowed bool
	// gain estimates what a typed layout would save, less what its boundaries would cost.
	gain int
	// site is its first statement, name that of a variable in it, and isHot tells whether it is used in a loop.
	site  *ir.Site
	name  string
	isHot bool
	// boxed says why it cannot be typed, or is nil. Held is its layout, once that is decided.
	boxed *ir.Cause
	held  *ir.Type
}

func (w *web) root() *web {
	for w.parent != nil {
		w.parent = cmp.Or(w.parent.parent, w.parent)
		w = w.parent
	}
	return w
}

func (w *web) part(i int) *web { return w.root().parts[i].root() }

func (w *web) box(site *ir.Site, reason string) {
	w.root().boxed = cmp.Or(w.root().boxed, &ir.Cause{Site: site, Reason: reason})
}

// formOf gives the form in which values of a type could be held. Methods are bound to a dict itself, so a dict that
// may have one stays boxed.
func (l *layouts) formOf(t *ir.Type) form {
	switch {
	case t.Never():
		return noForm
	case t.Kinds == ir.List && t.Item != nil && (t.Item.Uniform() || t.Item.Never()):
		return listForm
	case t.Kinds == ir.Tuple && t.Elements != nil:
		return tupleForm
	case t.Kinds != ir.Dict:
	case t.Closed && len(t.Fields) == 0:
		return tableForm
	case t.IsRecord() && !slices.ContainsFunc(t.Slots(), l.features.MayBeMethod):
		return recordForm
	case t.Closed:
	case (t.Entry == nil || t.Entry.Never()) && sureFields(t) != nil && !l.notOpened[strings.Join(namesOf(sureFields(t)), ",")]:
		return openForm
	case t.Entry != nil && t.Values().Kinds&ir.Closure == 0 && (t.KeyKinds() == ir.String || t.KeyKinds() == ir.Number):
		return tableForm
	}
	return leafForm
}

// sureFields gives the fields that every dict of a type has, and that hold no closure.
func sureFields(t *ir.Type) (fields []ir.Field) {
	for _, f := range t.Fields {
		if !f.Optional && f.Type.Kinds&ir.Closure == 0 {
			fields = append(fields, f)
		}
	}
	return fields
}

func namesOf(fields []ir.Field) (names []string) {
	for _, f := range fields {
		names = append(names, f.Name)
	}
	return names
}

// newWeb makes a web for values of a type, with webs for their parts.
func (l *layouts) newWeb(t *ir.Type, site *ir.Site) *web {
	w := &web{form: l.formOf(t), kinds: t.Kinds, numbers: t.Only(ir.Number), site: site}
	l.all = append(l.all, w)
	var parts []*ir.Type
	switch w.form {
	case listForm:
		parts = []*ir.Type{t.Item}
	case tableForm:
		parts, w.keys = []*ir.Type{t.Values()}, t.KeyKinds()
	case recordForm, tupleForm:
		parts, w.names = t.Slots(), namesOf(t.Fields)
	case openForm:
		w.names, l.opened = namesOf(sureFields(t)), append(l.opened, w)
		w.keysOpened = strings.Join(w.names, ",")
		for _, f := range sureFields(t) {
			parts = append(parts, f.Type)
		}
	}
	for _, part := range parts {
		w.parts = append(w.parts, l.newWeb(part, site))
	}
	return w
}

// fits tells whether two webs of collections have the same form.
func (w *web) fits(other *web) bool {
	a, b := w.root(), other.root()
	return a.form > leafForm && a.form == b.form && len(a.parts) == len(b.parts) && slices.Equal(a.names, b.names)
}

// merge makes one web of two. If their forms differ, it becomes a leaf, and what was in either stays boxed.
func merge(a, b *web, site *ir.Site) {
	a, b = a.root(), b.root()
	if a == b {
		return
	}
	if a.form == noForm {
		a, b = b, a
	}
	fits := a.fits(b)
	b.parent = a
	a.kinds, a.keys, a.numbers = a.kinds|b.kinds, a.keys|b.keys, ir.Join(a.numbers, b.numbers)
	a.followers, a.gain, a.boxed = append(a.followers, b.followers...), a.gain+b.gain, cmp.Or(a.boxed, b.boxed)
	a.ownsParts, a.isAppendedTo, a.isHot = a.ownsParts || b.ownsParts, a.isAppendedTo || b.isAppendedTo, a.isHot || b.isHot
	a.name, a.template = cmp.Or(a.name, b.name), joinTemplates(a.template, b.template)
	if a.site == nil || b.site != nil && b.site.File == a.site.File && b.site.Span.Start < a.site.Span.Start {
		a.site = b.site
	}
	switch {
	case fits:
		for i, part := range slices.Clone(a.parts) {
			merge(part, b.parts[i], site)
		}
	case b.form != noForm && (a.form > leafForm || b.form > leafForm):
		a.followers = slices.Concat(a.followers, a.parts, b.parts)
		a.form, a.parts, a.names = leafForm, nil, nil
		a.box(site, "values of different shapes come together")
	}
}

// boundary is a place where the values of a web are converted, if it is typed.
type boundary struct {
	web       *web
	statement *ir.Expr
	// inward is set where they enter the web. paid is how much of each value may be converted there, and escapes
	// tells whether what leaves may be kept.
	inward, escapes bool
	paid            ir.Extent
	// isPlainData is set if what enters was made by the script or a built-in, and so came from no Go struct.
	isPlainData bool
	weight      int
	// what completes a sentence about the collection that starts with "it".
	what string
}

// The estimates of gain are in rough units of a nanosecond. Each loop around a statement multiplies them.
const (
	stepsOfLoop    = 8
	allocationCost = 8
)

func weightOf(heat int) int {
	const hottestCounted = 6
	weight := 1
	for range min(heat, hottestCounted) {
		weight *= stepsOfLoop
	}
	return weight
}

// holdsValues tells whether a web is a list that would be a []rt.Value, which is converted in constant time.
func (w *web) holdsValues() bool {
	return w.form == listForm && !w.ownsParts && w.part(0).form <= leafForm && w.part(0).leafType().Layout() == ir.Boxed
}

func (w *web) leafType() *ir.Type {
	switch w.kinds {
	case 0:
		return ir.AnyType
	case ir.Number:
		return w.numbers
	}
	return ir.OfKinds(w.kinds)
}

// charge accounts for a boundary in a web that lies within depth collections of what is converted there.
func (b boundary) charge(w *web, depth ir.Extent, weight int, above []*web) {
	if w.form <= leafForm || slices.Contains(above, w) {
		return
	}
	switch site := b.statement.Line; {
	case w.form == openForm && !b.inward:
		return
	case w.form >= openForm:
		w.gain -= weight * (allocationCost + len(w.parts))
	case w.holdsValues():
		w.gain -= weight
		w.isBorrowed = w.isBorrowed || b.inward && b.paid <= depth
		w.isLentOut = w.isLentOut || b.escapes && b.paid <= depth
		if w.isAppendedTo && w.isBorrowed && w.isLentOut {
			w.box(site, "it is appended to, and "+b.what+" again and again")
		}
	case b.paid <= depth:
		w.box(site, "it "+b.what+" again and again")
	case w.form == tableForm && b.inward && (!b.isPlainData || w.keys == ir.Number):
		// A table has no place for the Go struct that a dict came from, or for the digits of a large key.
		w.box(site, "it "+b.what)
	default:
		depth, weight = ir.Shallow, weight*stepsOfLoop
		if b.inward {
			w.template = noTemplate
		}
		w.gain -= weight + 1
	}
	for i := range w.parts {
		b.charge(w.part(i), depth, weight, append(above, w))
	}
}

// decide gives each web its layout.
func (l *layouts) decide() {
	for _, b := range l.boundaries {
		b.charge(b.web.root(), ir.NoExtent, b.weight, nil)
	}
	l.all = slices.DeleteFunc(l.all, func(w *web) bool { return w.parent != nil })
	gains := map[*web]int{}
	for _, w := range l.all {
		switch {
		case w.form == listForm && w.part(0).kinds != 0 && !w.part(0).leafType().Uniform():
			w.box(w.site, "its items are not all of one kind")
		case w.form == tableForm && w.keys != 0 && w.keys != ir.String && w.keys != ir.Number:
			w.box(w.site, "its keys are not all strings or all numbers")
		}
	}
	for _, w := range l.all {
		if w.form > leafForm && w.totalGain(gains) < 0 {
			w.box(w.site, "converting it would cost more than it saves")
		}
	}
	// Where no loop works on a collection, on a part of it or on what it is part of, typing it only slows the build.
	matters := map[*web]bool{}
	for _, w := range l.all {
		if w.anyPart(func(part *web) bool { return part.isHot }, map[*web]bool{}) {
			w.anyPart(func(*web) bool { return false }, matters)
		}
	}
	for _, w := range l.all {
		if !matters[w] {
			w.box(w.site, "no loop works on it")
		}
	}
	for _, w := range l.all {
		if w.boxed != nil {
			w.boxWhatFollows()
		}
	}
	for _, w := range l.all {
		w.layout()
	}
}

// anyPart tells whether a web, or a part of it at any depth, passes a test. It adds those that it tests to seen.
func (w *web) anyPart(test func(*web) bool, seen map[*web]bool) bool {
	if seen[w] {
		return false
	}
	seen[w] = true
	return test(w) || slices.ContainsFunc(w.parts, func(part *web) bool { return part.root().anyPart(test, seen) })
}

// totalGain is the gain of a web and of the parts that gain, which can be typed only if it is. This also finds a
// web that is part of itself.
func (w *web) totalGain(known map[*web]int) int {
	const underWay = -1 << 30
	if gain, ok := known[w]; ok {
		if gain == underWay {
			w.box(w.site, "it may be part of itself")
		}
		return gain
	}
	known[w] = underWay
	gain := w.gain
	for i := range w.parts {
		if part := w.part(i); part.form > leafForm && part.boxed == nil {
			gain += max(part.totalGain(known), 0)
		}
	}
	known[w] = gain
	return gain
}

// boxWhatFollows boxes the parts of a boxed web, since they would be converted at each read.
func (w *web) boxWhatFollows() {
	for _, next := range slices.Concat(w.parts, w.followers) {
		if next.root().boxed == nil {
			next.root().boxed = w.boxed
			next.root().boxWhatFollows()
		}
	}
}

// layout gives the type in which the values of a web are held.
func (w *web) layout() *ir.Type {
	switch {
	case w.held != nil:
	case w.form <= leafForm || w.boxed != nil:
		// The pass `intervals` tells the numbers of one web from those of another by the address of this type.
		w.held = new(*w.leafType())
	default:
		s := &ir.Storage{Form: storageForms[w.form], Names: w.names, Keys: cmp.Or(w.keys, ir.String), Template: w.template, OwnsParts: w.ownsParts}
		for i := range w.parts {
			s.Parts = append(s.Parts, w.part(i).layout())
		}
		w.held = ir.Stored(s)
	}
	return w.held
}
