package journal

import (
	"bytes"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A host runs outside the script's run, and may not touch the script's closures, streams or iterators directly:
// their use would not be in the journal. So each one among a call's arguments is numbered, and the host gets a
// proxy for it. Using a proxy posts a callback entry, and the script's run then uses the original. If the host
// returns a proxy, the entry holds its number, and the script gets the original back. The arguments themselves
// are not recorded, only a hash that a replay checks.

// reference is a value of the script's that a host has been given, and that no entry can hold: a closure, a
// stream, an iterator, a type or a handle. Entries refer to it by its index in journal.references.
type reference struct {
	call     *call
	original core.Value
	// cursor reads a stream.
	cursor *core.Cursor
}

// export prepares a value for the call's host. It returns the value with proxies in place of its references, and
// its hash.
func (c *call) export(v core.Value) (exported core.Value, sum hash, _ *core.Halt) {
	hasReferences := false
	e := encoder{secrets: c.journal.hashed, forHash: true}
	e.foreign = func(v core.Value) any {
		hasReferences = true
		if v.Is(core.KindType) {
			sum.noteType(v)
		}
		return e.describe(v)
	}
	data, err := e.encode(v)
	if err != nil {
		return v, sum, core.Fatal(Code, "what %s is given cannot be recorded: %s", c.Name, err)
	}
	sum.Args = digest(c.Form, data)
	if bytes.Contains(data, secretMark) {
		e.secrets, e.parts, e.foreign = nil, 0, e.describe
		data, _ = e.encode(v) // It has just been encoded.
		sum.Plain = digest(c.Form, data)[:plainDigits]
	}
	if hasReferences {
		v = c.withProxies(v)
	}
	return v, sum, nil
}

// describe returns what can be hashed of a reference without running it.
func (e *encoder) describe(v core.Value) any {
	switch v.Kind() {
	case core.KindClosure:
		return object{"closure": v.Closure().Params()}
	case core.KindIterator:
		item, span := core.IteratorParts(v)
		return object{"iterator": []any{e.value(item), span}}
	case core.KindType:
		return object{"type": core.Brief(v)} // hash.LongTypes covers the rest.
	}
	return object{v.Kind().String(): true}
}

func (c *call) withProxies(v core.Value) core.Value {
	switch v.Kind() {
	case core.KindList, core.KindTuple:
		items, changed := c.allWithProxies(v.Items())
		if changed && v.Is(core.KindList) {
			return core.List(items)
		} else if changed {
			return core.Tuple(items...)
		}
	case core.KindDict, core.KindOrdered:
		keys, values := v.Entries()
		values, changed := c.allWithProxies(values)
		if changed && v.Is(core.KindDict) {
			return core.DictOf(keys, values)
		} else if changed {
			return core.OrderedOf(keys, values)
		}
	case core.KindClosure, core.KindStream, core.KindIterator, core.KindType, core.KindHandle:
		j := c.journal
		ref := len(j.references)
		j.references = append(j.references, &reference{call: c, original: v})
		j.given[c.key] = append(j.given[c.key], ref)
		v = c.proxy(v, ref)
		j.mu.Lock()
		defer j.mu.Unlock()
		j.proxies[v] = ref
	}
	return v
}

func (c *call) allWithProxies(values []core.Value) (_ []core.Value, changed bool) {
	for i, value := range values {
		if other := c.withProxies(value); other != value {
			if !changed {
				values, changed = slices.Clone(values), true
			}
			values[i] = other
		}
	}
	return values, changed
}

// proxy returns what the host uses in place of a reference. The proxy's code runs in the host's run. A value
// that can run no script code is its own proxy.
func (c *call) proxy(v core.Value, ref int) core.Value {
	switch v.Kind() {
	case core.KindClosure:
		_, annotations := core.ClosureParts(v)
		return core.ClosureLike(v, c.withProxies(annotations), func(t core.Thread, x, y, z core.Value) (core.Value, *core.Halt) {
			args := []core.Value{x, y, z}
			for len(args) > 0 && args[len(args)-1].Is(core.KindUnset) {
				args = args[:len(args)-1]
			}
			return c.use(t, ref, useCall, args...)
		})
	case core.KindStream:
		return core.StreamLike(v, func(t core.Thread, out *core.Sink) (core.Value, *core.Halt) {
			for {
				step, h := c.use(t, ref, useRead)
				if h != nil {
					return step, h
				} else if more := step.Item(0).Bool(); !more {
					return step.Item(1), nil
				}
				if h := out.Yield(t, step.Item(1)); h != nil {
					_, _ = c.use(t, ref, useClose) // Closing reports its own halts.
					return core.Value{}, h
				}
			}
		})
	case core.KindIterator:
		// A range runs no script code, and neither does an iterator that has ended.
		if item, span := core.IteratorParts(v); span.Step == 0 && !item.Is(core.KindUnset) {
			return core.IteratorLike(c.withProxies(item), func(t core.Thread) (core.Value, *core.Halt) { return c.use(t, ref, useNext) })
		}
	}
	return v
}

// The ways in which a host can use a reference.
const (
	useCall  = "call"
	useNext  = "next"
	useRead  = "read" // gives tuple[true, chunk], or at the end tuple[false, resolution]
	useClose = "close"
)

// use does to the original what the host did to its proxy. It runs in the script's run.
func (l *reference) use(t core.Thread, how string, args []core.Value) (core.Value, *core.Halt) {
	switch kind := l.original.Kind(); {
	case how == useCall && kind == core.KindClosure:
		args = append(slices.Clip(args), core.Unset(), core.Unset(), core.Unset())
		return l.original.Closure().Enter(t, args[0], args[1], args[2])
	case how == useNext && kind == core.KindIterator:
		return core.NextIterator(t, l.original)
	case how == useRead && kind == core.KindStream:
		return l.read(t)
	case how == useClose && l.cursor != nil:
		l.cursor.Close()
		fallthrough
	case how == useClose:
		return core.Bool(true), nil
	}
	return core.Value{}, l.call.journal.diverge("in the journal, %s uses something else than the %s that it is given", l.call.Name, l.original.Kind())
}

func (l *reference) read(t core.Thread) (core.Value, *core.Halt) {
	if l.cursor == nil {
		cursor := new(core.Cursor)
		if h := cursor.OpenDetached(t, l.original); h != nil {
			return core.Value{}, h
		}
		l.cursor = cursor
	}
	v, more, h := l.cursor.Next(t)
	if !more && h == nil {
		v, h = core.Call(t, l.original)
	}
	return core.Tuple(core.Bool(more), v), h
}

// noteType adds a type to LongTypes, if describe leaves out the end of it.
func (h *hash) noteType(typ core.Value) {
	whole, _ := core.WholeText(typ) // The text of a type that a run has made is within any limit.
	if whole != core.Brief(typ) {
		h.LongTypes = digest(0, []byte(h.LongTypes+whole))
	}
}
