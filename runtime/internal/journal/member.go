package journal

import (
	"math"

	"github.com/rillc/rillc/runtime/rt"
)

// member is a dict of functions that a mount learns from its server, such as mcp's tools. What the
// functions look like is recorded once, and the script gets closures that are made from that record.
// So a replay needs no server, and a resumed run sees the same tools. Reading a member has no
// effect, and the optimiser may leave it out, so it has no place in the order of the run.
type member struct {
	rt.HostCall
	journal *journal
}

func (j *journal) member(t rt.Thread, asked rt.HostCall) (rt.Value, *rt.Halt) {
	if known, ok := j.members[asked.Name]; ok {
		return known, nil
	}
	e := j.past.notes[asked.Name]
	if e == nil && j.writer == nil {
		return rt.Value{}, j.stray("the script uses %s, which the recorded run did not", asked.Name)
	} else if e == nil {
		functions, h := asked.Make(t, asked.Args)
		if h != nil {
			return functions, h
		}
		data, err := Encode(outlines(functions), j.config.Secrets)
		if err != nil {
			return rt.Value{}, rt.Fatal(Code, "%s cannot be recorded: %s", asked.Name, err)
		}
		e = &entry{Kind: kindMember, Key: asked.Name, Value: data}
		j.writer.add(e)
	}
	recorded, err := Decode(e.Value, j.config.Secrets)
	functions, ok := member{asked, j}.closures(recorded, nil)
	if err != nil || !ok {
		return rt.Value{}, j.stray("the journal is damaged: %s cannot be read", e)
	}
	j.members[asked.Name] = functions
	return functions, nil
}

// outlines gives a dict with a tuple in place of each closure: the number of arguments that it
// needs, the name of its result's type, its parameters, and the outlines of its annotations.
func outlines(dict rt.Value) rt.Value {
	if !dict.Is(rt.KindDict) {
		return dict
	}
	keys, values := dict.Entries()
	outlined := make([]rt.Value, len(values))
	for i, v := range values {
		if outlined[i] = v; !v.Is(rt.KindClosure) {
			continue
		}
		required, annotations := rt.ClosureParts(v)
		typ := rt.PartsOf(rt.TypeFor(v))
		var params []rt.Value
		for _, p := range typ.Fields {
			params = append(params, rt.Tuple(rt.String(p.Name), typeName(p.Type), p.Default, p.Annotations))
		}
		outlined[i] = rt.Tuple(rt.Number(float64(required)), typeName(typ.Returns), rt.List(params), outlines(annotations))
	}
	return rt.DictOf(keys, outlined)
}

func typeName(typ rt.Value) rt.Value {
	if !typ.Is(rt.KindType) {
		return rt.String("any")
	}
	return rt.String(rt.PartsOf(typ).Name)
}

// closures is the opposite of outlines. The path has the keys that lead to the dict.
func (m member) closures(dict rt.Value, path []string) (_ rt.Value, ok bool) {
	if !dict.Is(rt.KindDict) {
		return dict, path != nil && dict.Is(rt.KindUnset)
	}
	keys, values := dict.Entries()
	made := make([]rt.Value, len(values))
	for i, v := range values {
		if made[i] = v; v.Is(rt.KindTuple) {
			if made[i], ok = m.closure(v, append(path[:len(path):len(path)], rt.ScalarText(keys[i]))); !ok {
				return dict, false
			}
		}
	}
	return rt.DictOf(keys, made), true
}

// startsWith tells whether v is a tuple of four, whose first items are of these kinds.
func startsWith(v rt.Value, kinds ...rt.Kind) bool {
	ok := v.Is(rt.KindTuple) && len(v.Items()) == 4
	for i, kind := range kinds {
		ok = ok && v.Item(i).Is(kind)
	}
	return ok
}

func (m member) closure(outline rt.Value, path []string) (_ rt.Value, ok bool) {
	if !startsWith(outline, rt.KindNumber, rt.KindString, rt.KindList) {
		return outline, false
	}
	code := &rt.Code{IsHost: true, AcceptsInvalid: math.MaxUint64}
	var params []rt.Value
	for _, p := range outline.Item(2).Items() {
		if !startsWith(p, rt.KindString, rt.KindString) {
			return outline, false
		}
		code.Params = append(code.Params, p.Item(0).Text())
		params = append(params, rt.TypeField(p.Item(0).Text(), rt.NamedType(p.Item(1).Text()), p.Item(2), p.Item(3)))
	}
	code.Required = min(int(outline.Item(0).Number()), len(params))
	call := rt.HostCall{Name: m.Name + "::" + path[0], Make: func(t rt.Thread, args []rt.Value) (rt.Value, *rt.Halt) {
		return m.call(t, path, len(params), args)
	}}
	code.Entry = func(t rt.Thread, _ *rt.Closure, a, b, c rt.Value) (rt.Value, *rt.Halt) {
		asked := call
		asked.Args = []rt.Value{a, b, c}[:min(len(params), 3)]
		return m.journal.Call(t, asked)
	}
	annotations, ok := m.closures(outline.Item(3), path)
	return rt.NewClosure(code, code, rt.ClosureType(rt.NamedType(outline.Item(1).Text()), params...), annotations), ok
}

// call runs the mount's own closure, in the host's run.
func (m member) call(t rt.Thread, path []string, params int, args []rt.Value) (rt.Value, *rt.Halt) {
	dict, h := m.Make(t, m.Args)
	if h != nil {
		return dict, h
	}
	var function rt.Value
	for _, key := range path {
		if dict.Is(rt.KindDict) {
			function = dict.Lookup(key)
		}
		if !dict.Is(rt.KindDict) || !function.Is(rt.KindClosure) {
			return rt.Value{}, rt.Fail("NOT_FOUND", "%s no longer has %s", m.Name, path[0])
		}
		_, dict = rt.ClosureParts(function)
	}
	if len(function.Closure().Params()) != params {
		return rt.Value{}, rt.Fail("PROTOCOL", "the parameters of %s::%s have changed since the run began", m.Name, path[0])
	}
	args = append(args[:len(args):len(args)], rt.Unset(), rt.Unset(), rt.Unset())
	return function.Closure().Enter(t, args[0], args[1], args[2])
}
