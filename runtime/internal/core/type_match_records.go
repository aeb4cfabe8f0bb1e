package core

// recordPlan is where the fields of a dict type lie in one shape. The dicts of a list mostly share one.
type recordPlan struct {
	shape  *Shape
	count  int
	fields [16]struct {
		slot      int
		sureKinds uint32
	}
}

// allDictsMatch is allMatch for a dict type with fields.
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

// make leaves out the fields that the shape lacks. A dict of that shape has matched, so they are optional.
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
