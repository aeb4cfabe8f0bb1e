package journal

import (
	"bytes"
	"slices"

	"github.com/rillc/rillc/runtime/rt"
)

// loan is a value of the script's that a host has been given, and that no entry can hold: a
// closure, a stream, an iterator, a type or a handle. Entries refer to it by its number.
type loan struct {
	call     *call
	original rt.Value
	// cursor reads a stream.
	cursor *rt.Cursor
}

// lend gives a value as the call's host is to have it, and its hash.
func (c *call) lend(v rt.Value) (lent rt.Value, sum hash, _ *rt.Halt) {
	hasLoans := false
	e := encoder{secrets: c.journal.config.Secrets, forHash: true}
	e.foreign = func(v rt.Value) any {
		hasLoans = true
		if v.Is(rt.KindType) {
			sum.noteType(v)
		}
		return e.describe(v)
	}
	data, err := e.encode(v)
	if err != nil {
		return v, sum, rt.Fatal(Code, "what %s is given cannot be recorded: %s", c.Name, err)
	}
	if sum.Args = digest(c.Form, data); bytes.Contains(data, []byte(`{"secret":`)) {
		e.secrets, e.parts, e.foreign = nil, 0, e.describe
		data, _ = e.encode(v) // It has just been encoded.
		sum.Plain = digest(c.Form, data)[:plainDigits]
	}
	if hasLoans {
		v = c.withStandIns(v)
	}
	return v, sum, nil
}

// describe gives what can be told of a loan without running it.
func (e *encoder) describe(v rt.Value) any {
	switch v.Kind() {
	case rt.KindClosure:
		return object{"closure": v.Closure().Params()}
	case rt.KindIterator:
		item, span := rt.IteratorParts(v)
		return object{"iterator": []any{e.value(item), span}}
	case rt.KindType:
		return object{"type": rt.Brief(v)} // hash.LongTypes covers the rest.
	}
	return object{v.Kind().String(): true}
}

func (c *call) withStandIns(v rt.Value) rt.Value {
	switch v.Kind() {
	case rt.KindList, rt.KindTuple:
		items, changed := c.allWithStandIns(v.Items())
		if changed && v.Is(rt.KindList) {
			return rt.List(items)
		} else if changed {
			return rt.Tuple(items...)
		}
	case rt.KindDict, rt.KindOrdered:
		keys, values := v.Entries()
		values, changed := c.allWithStandIns(values)
		if changed && v.Is(rt.KindDict) {
			return rt.DictOf(keys, values)
		} else if changed {
			return rt.OrderedOf(keys, values)
		}
	case rt.KindClosure, rt.KindStream, rt.KindIterator, rt.KindType, rt.KindHandle:
		j := c.journal
		ref := len(j.lent)
		j.lent = append(j.lent, &loan{call: c, original: v})
		v = c.standIn(v, ref)
		j.mu.Lock()
		defer j.mu.Unlock()
		j.standIns[v] = ref
	}
	return v
}

func (c *call) allWithStandIns(values []rt.Value) (_ []rt.Value, changed bool) {
	for i, value := range values {
		if other := c.withStandIns(value); other != value {
			if !changed {
				values, changed = slices.Clone(values), true
			}
			values[i] = other
		}
	}
	return values, changed
}

// standIn gives what the host uses in place of a loan. It runs in the host's run.
func (c *call) standIn(v rt.Value, ref int) rt.Value {
	switch v.Kind() {
	case rt.KindClosure:
		_, annotations := rt.ClosureParts(v)
		return rt.ClosureLike(v, c.withStandIns(annotations), func(t rt.Thread, x, y, z rt.Value) (rt.Value, *rt.Halt) {
			args := []rt.Value{x, y, z}
			for len(args) > 0 && args[len(args)-1].Is(rt.KindUnset) {
				args = args[:len(args)-1]
			}
			return c.use(t, ref, useCall, args...)
		})
	case rt.KindStream:
		return rt.StreamLike(v, func(t rt.Thread, out *rt.Sink) (rt.Value, *rt.Halt) {
			for {
				step, h := c.use(t, ref, useRead)
				if h != nil {
					return step, h
				} else if more := step.Item(0).Bool(); !more {
					return step.Item(1), nil
				}
				if h := out.Yield(t, step.Item(1)); h != nil {
					_, _ = c.use(t, ref, useClose) // Closing reports its own halts.
					return rt.Value{}, h
				}
			}
		})
	case rt.KindIterator:
		// A range runs no script code, and neither does an iterator that has ended.
		if item, span := rt.IteratorParts(v); span.Step == 0 && !item.Is(rt.KindUnset) {
			return rt.IteratorLike(c.withStandIns(item), func(t rt.Thread) (rt.Value, *rt.Halt) { return c.use(t, ref, useNext) })
		}
	}
	return v
}

// The uses of a loan.
const (
	useCall  = "call"
	useNext  = "next"
	useRead  = "read" // gives tuple[true, chunk], or at the end tuple[false, resolution]
	useClose = "close"
)

// use runs in the script's run.
func (l *loan) use(t rt.Thread, how string, args []rt.Value) (rt.Value, *rt.Halt) {
	switch kind := l.original.Kind(); {
	case how == useCall && kind == rt.KindClosure:
		args = append(slices.Clip(args), rt.Unset(), rt.Unset(), rt.Unset())
		return l.original.Closure().Enter(t, args[0], args[1], args[2])
	case how == useNext && kind == rt.KindIterator:
		return rt.NextIterator(t, l.original)
	case how == useRead && kind == rt.KindStream:
		return l.read(t)
	case how == useClose && l.cursor != nil:
		l.cursor.Close()
		fallthrough
	case how == useClose:
		return rt.Bool(true), nil
	}
	return rt.Value{}, l.call.journal.stray("in the journal, %s uses something else than the %s that it is given", l.call.Name, l.original.Kind())
}

func (l *loan) read(t rt.Thread) (rt.Value, *rt.Halt) {
	if l.cursor == nil {
		cursor := new(rt.Cursor)
		if h := cursor.OpenDetached(t, l.original); h != nil {
			return rt.Value{}, h
		}
		l.cursor = cursor
	}
	v, more, h := l.cursor.Next(t)
	if !more && h == nil {
		v, h = rt.Call(t, l.original)
	}
	return rt.Tuple(rt.Bool(more), v), h
}

// noteType adds a type to LongTypes, if describe leaves out the end of it.
func (h *hash) noteType(typ rt.Value) {
	whole, _ := rt.WholeText(typ) // The text of a type that a run has made is within any limit.
	if whole != rt.Brief(typ) {
		h.LongTypes = digest(0, []byte(h.LongTypes+whole))
	}
}
