package ir

import "slices"

const (
	maxRecordFields = 48
	// maxGuesses is the most shapes that reading a field of an unknown dict tests for in line.
	maxGuesses = 2
)

func recordType(keys []any, values []*Expr) *Type {
	if len(keys) > maxRecordFields {
		return dictType
	}
	fields := make([]Field, len(keys))
	for i, key := range keys {
		name, ok := key.(string)
		if !ok {
			return dictType
		}
		fields[i] = Field{name, values[i].Type.boxed()}
	}
	return newType(Type{Kinds: Dict, Fields: fields})
}

func (s *specializer) mayBeMethod(t *Type) bool {
	return s.features.methods && t.Kinds&Closure != 0 && (t.Func == nil || t.Func.UsesSelf)
}

func (s *specializer) mayHoldMethods(t *Type) bool {
	return slices.ContainsFunc(t.Fields, func(f Field) bool { return s.mayBeMethod(f.Type) })
}

// record makes a dict as a struct, unless it needs an identity for its methods to point at.
func (s *specializer) record(keys []any, values []*Expr) *Expr {
	t, form := recordType(keys, values), &Expr{Op: OpRecord, Value: keys}
	if slices.ContainsFunc(values, func(value *Expr) bool { return s.mayBeMethod(value.Type) }) {
		return typedNarrow(typedPrim(primBindMethods, nil, typed(form, t, values...)), t)
	}
	if s.mode != unoptimized {
		t = t.unpacked()
	}
	return typed(form, t, values...)
}

func slot(record *Expr, i int) *Expr {
	if record.Op == OpRecord && record.Constant && record.Pure() {
		return record.Args[i]
	}
	return typed(&Expr{Op: OpSlot, Value: i}, record.Type.Fields[i].Type, record)
}

// keyOf gives a key that is known at compile time.
func keyOf(e *Expr) (string, bool) {
	if raw, ok := e.Value.(GoValue); ok {
		name, ok := raw.Value.(string)
		return name, ok
	}
	name, ok := e.Value.(string)
	return name, ok && e.Op == OpConst
}

// refineAccess reads and updates dicts of known shape and lists of known items. It gives nil
// if it knows no better.
func (s *specializer) refineAccess(e *Expr, args []*Expr) *Expr {
	if len(args) < 2 || s.mode == unoptimized {
		return nil
	}
	receiver := args[0].Type
	switch e.Prim {
	case primField, primFindField, primMember:
		return s.field(e, args)
	case primIndex, primFindIndex, primPeek, primUnpackKey, primComputed, primDispatch:
		return s.lookup(e, args)
	case primAtIndex, primItem:
		if receiver.Kinds == List {
			return typedNarrow(typedPrim(e.Prim, e.Site, args...), receiver.items())
		}
	case primDictWith:
		if name, ok := keyOf(args[1]); ok && receiver.isRecord() && len(receiver.Fields) < maxRecordFields {
			return s.hold("base", args[0], func(base func() *Expr) *Expr {
				return s.hold(name, args[2], func(value func() *Expr) *Expr {
					values := slots(base, map[any]*Expr{})
					values[name] = value()
					return s.recordOf(values)
				})
			})
		}
	case primDictMerge:
		return s.merge(args[0], args[1])
	}
	return nil
}

func slots(record func() *Expr, into map[any]*Expr) map[any]*Expr {
	for i, f := range record().Type.Fields {
		into[f.Name] = slot(record(), i)
	}
	return into
}

func (s *specializer) recordOf(values map[any]*Expr) *Expr {
	sorted := record(values)
	return s.record(sorted.Value.([]any), sorted.Args)
}

func (s *specializer) merge(dict, more *Expr) *Expr {
	switch {
	case !dict.Type.isRecord() || more.Type.Kinds != Dict:
		return nil
	case len(dict.Type.Fields) == 0:
		return typedSeq(dict, more)
	case more.Type.isRecord() && len(dict.Type.Fields)+len(more.Type.Fields) <= maxRecordFields:
		return s.hold("base", dict, func(base func() *Expr) *Expr {
			return s.hold("more", more, func(more func() *Expr) *Expr {
				return s.recordOf(slots(more, slots(base, map[any]*Expr{})))
			})
		})
	}
	return nil
}

// field reads `.name` of a record. A closure of no parameters is invoked, except for a method call.
func (s *specializer) field(e *Expr, args []*Expr) *Expr {
	name, _ := keyOf(args[1])
	record := args[0]
	s.judgeField(e, record, name)
	switch {
	case !record.Type.isRecord():
		return s.guessShape(e, name, args)
	case record.Type.field(name) >= 0:
		return s.presentField(e, name, record)
	case e.Prim == primFindField:
		return typedSeq(record, typedUnset)
	}
	return nil
}

// guessShape tests an unknown dict for the shapes that the program gives dicts with that key.
func (s *specializer) guessShape(e *Expr, name string, args []*Expr) *Expr {
	shapes := s.shapes[name]
	if args[0].Type.Kinds&Dict == 0 || len(shapes) == 0 {
		return nil
	}
	return s.hold("dict", args[0], func(dict func() *Expr) *Expr {
		result := typedPrim(e.Prim, e.Site, append([]*Expr{dict()}, args[1:]...)...)
		for i, keys := range slices.Backward(shapes[:min(len(shapes), maxGuesses)]) {
			shaped := recordType(keys, slices.Repeat([]*Expr{{Type: anyType}}, len(keys)))
			if record := typedNarrow(dict(), shaped); record.Type.isRecord() && record.Type.field(name) >= 0 && dict().Type.Fields == nil {
				has := typedPrim(primHasShape, nil, dict(), typedConstant(ShapeOf{&shapes[i]}))
				result = typedIf(has, s.presentField(e, name, record), result)
			}
		}
		return result
	})
}

func (s *specializer) presentField(e *Expr, name string, record *Expr) *Expr {
	value := slot(record, record.Type.field(name))
	switch fn := value.Type.Func; {
	case e.Prim == primMember || value.Type.Kinds&Closure == 0 || !s.mayHaveProperties() || fn != nil && (len(fn.Params) > 0 || fn.Variadic):
		return value
	case fn != nil && value.Type.Kinds == Closure:
		return s.hold(name, value, func(callee func() *Expr) *Expr { return s.call(callPlain, e.Site, callee(), nil) })
	}
	return s.hold(name, value, func(value func() *Expr) *Expr {
		return typedIf(test(is(nil, Closure), value()), typedPrim(primProperty, e.Site, value()), value())
	})
}

// judgeField warns of a field or method that a receiver of known type lacks.
func (s *specializer) judgeField(e *Expr, value *Expr, name string) {
	receiver := value.Type
	// Where a built-in method was tried first, the receiver has lost the kinds that have it.
	if v := variableOf(value); v != nil && len(methodsNamed(name)) > 0 {
		receiver = s.in.TypeOf(v)
	}
	const fieldless = Number | Bool | String | Atom | List | Tuple | Datetime | Duration | Vector
	lacks := receiver.Kinds.Within(fieldless) || receiver.isRecord() && receiver.field(name) < 0
	if !lacks || slices.Contains(methodNames(receiver.Kinds), name) || e.Prim == primFindField {
		s.judge(e, "", "", "")
		return
	}
	names := methodNames(receiver.Kinds)
	for _, f := range receiver.Fields {
		names = append(names, f.Name)
	}
	id, hint := "RILL-R007", "docs/builtins.md lists the methods of each type"
	if receiver.isRecord() {
		id, hint = "RILL-R009", "give a fallback with `?? value`, or test with `.?"+name+"`"
	}
	s.judge(e, id, "this "+receiver.Kinds.String()+" has no field or method `"+name+"`", didYouMean(".", name, names, hint))
}

// lookup types what a key finds in a record or a list.
func (s *specializer) lookup(e *Expr, args []*Expr) *Expr {
	receiver, key := args[0].Type, args[1]
	var found *Type
	switch {
	case receiver.isRecord() && key.Type.Kinds&List == 0:
		found = receiver.anyField()
	case receiver.Kinds == List && key.Type.Kinds == Number:
		// An index has been tried in line. Code that does not come back costs the loop around it nothing.
		switch e.Prim {
		case primIndex:
			return typedThrow(primMissingKey, e.Site, args...)
		case primFindIndex:
			return typedSeq(args[0], key, typedUnset)
		}
		found = receiver.items()
	default:
		return nil
	}
	invokes := e.Prim == primComputed || e.Prim == primDispatch
	if invokes && found.Kinds&Closure != 0 {
		return nil
	}
	if name, ok := keyOf(key); ok && receiver.isRecord() {
		if i := receiver.field(name); i >= 0 {
			return slot(args[0], i)
		} else if e.Prim == primPeek {
			return typedSeq(args[0], typedUnset)
		}
	}
	call := typedPrim(e.Prim, e.Site, args...)
	s.noteBoxing(call)
	return typedNarrow(call, join(found, ofKinds(Unset)))
}

// mayHaveProperties tells whether any closure that the program can meet has no parameters.
func (s *specializer) mayHaveProperties() bool {
	return s.features.properties || s.config.Export || len(s.config.Hosts) > 0
}
