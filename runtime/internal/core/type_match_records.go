package core

// recordPlan has the slots of a dict type's fields in one shape. The dicts of a list mostly share a shape, so
// the fields are looked up once, and each further dict costs only a test of some kinds.
type recordPlan struct {
	shape  *Shape
	count  int
	fields [16]struct {
		slot      int
		sureKinds uint32
	}
}

// allDictsMatch tells whether all the items are of s, which is a dict type with fields.
func (w *Walk) allDictsMatch(items []Value, s *structure) bool {
	var plan recordPlan
	for _, item := range items {
		if !w.Step() {
			return false
		}
		if plan.shape != nil && item.HasShape(plan.shape) && plan.isSure(item) {
			continue
		}
		if !w.matches(item, s) {
			return false
		}
		if plan.shape == nil && !IsTable(item) {
			plan.make(ShapeOf(item), s.fields)
		}
	}
	return true
}

// make finds the slots of the fields in a shape, unless they are too many for a plan. It leaves out those
// that the shape lacks. A dict of that shape has matched, so they are optional.
func (p *recordPlan) make(shape *Shape, fields []field) {
	if len(fields) > len(p.fields) {
		return
	}
	for i := range fields {
		if slot := shape.find(fields[i].key); slot >= 0 {
			p.fields[p.count].slot, p.fields[p.count].sureKinds = slot, fields[i].typ.sureKinds
			p.count++
		}
	}
	p.shape = shape
}

// isSure tells whether the kinds of a dict's fields are enough for it to match.
func (p *recordPlan) isSure(dict Value) bool {
	for _, f := range p.fields[:p.count] {
		if !dict.Slot(f.slot).In(f.sureKinds) {
			return false
		}
	}
	return true
}
