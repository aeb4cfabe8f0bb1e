package journal

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// member is a dict of functions that a mount learns from its server, such as mcp's tools. What the
// functions look like is recorded once, and the script gets closures that are made from that record.
// So a replay needs no server, and a resumed run sees the same tools. Reading a member has no
// effect, and the optimiser may leave it out, so it has no place in the order of the run.
type member struct {
	core.HostCall
	journal *journal
}

func (j *journal) member(t core.Thread, asked core.HostCall) (core.Value, *core.Halt) {
	if known, ok := j.members[asked.Name]; ok {
		return known, nil
	}
	e := j.past.members[asked.Name]
	if e == nil && j.writer == nil {
		return core.Value{}, j.diverge("the script uses %s, which the recorded run did not", asked.Name)
	} else if e == nil {
		functions, h := asked.Make(t, asked.Args)
		if h != nil {
			return functions, h
		}
		data, err := Encode(signatures(functions), j.config.Secrets)
		if err != nil {
			return core.Value{}, core.Fatal(Code, "%s cannot be recorded: %s", asked.Name, err)
		}
		e = &entry{Kind: kindMember, Key: asked.Name, Value: data}
		j.writer.add(e)
	}
	recorded, err := Decode(e.Value, j.config.Secrets)
	functions, ok := member{asked, j}.closures(recorded, nil)
	if err != nil || !ok {
		return core.Value{}, j.diverge("the journal is damaged: %s cannot be read", e)
	}
	j.members[asked.Name] = functions
	return functions, nil
}

// signatures describes a dict of closures as plain data. Each closure becomes a tuple of the number of its
// required arguments, the name of its result's type, its parameters, and its annotations, which are described in
// the same way.
func signatures(dict core.Value) core.Value {
	if !dict.Is(core.KindDict) {
		return dict
	}
	keys, values := dict.Entries()
	described := make([]core.Value, len(values))
	for i, v := range values {
		described[i] = v
		if !v.Is(core.KindClosure) {
			continue
		}
		required, annotations := core.ClosureParts(v)
		typ := core.PartsOf(core.TypeFor(v))
		var params []core.Value
		for _, p := range typ.Fields {
			params = append(params, core.Tuple(core.String(p.Name), typeName(p.Type), p.Default, p.Annotations))
		}
		described[i] = core.Tuple(core.Number(float64(required)), typeName(typ.Returns), core.List(params), signatures(annotations))
	}
	return core.DictOf(keys, described)
}

func typeName(typ core.Value) core.Value {
	if !typ.Is(core.KindType) {
		return core.String("any")
	}
	return core.String(core.PartsOf(typ).Name)
}

// closures rebuilds a dict of closures from its signatures. Each closure makes a journaled call. The path has
// the keys that lead to the dict.
func (m member) closures(dict core.Value, path []string) (_ core.Value, ok bool) {
	if !dict.Is(core.KindDict) {
		return dict, path != nil && dict.Is(core.KindUnset)
	}
	keys, values := dict.Entries()
	made := make([]core.Value, len(values))
	for i, v := range values {
		made[i] = v
		if v.Is(core.KindTuple) {
			made[i], ok = m.closure(v, append(path[:len(path):len(path)], core.ScalarText(keys[i])))
			if !ok {
				return dict, false
			}
		}
	}
	return core.DictOf(keys, made), true
}

// startsWith tells whether v is a tuple of four, whose first items are of these kinds.
func startsWith(v core.Value, kinds ...core.Kind) bool {
	ok := v.Is(core.KindTuple) && len(v.Items()) == 4
	for i, kind := range kinds {
		ok = ok && v.Item(i).Is(kind)
	}
	return ok
}

func (m member) closure(signature core.Value, path []string) (_ core.Value, ok bool) {
	if !startsWith(signature, core.KindNumber, core.KindString, core.KindList) {
		return signature, false
	}
	code := core.NewRemoteCode()
	var params []core.Value
	for _, p := range signature.Item(2).Items() {
		if !startsWith(p, core.KindString, core.KindString) {
			return signature, false
		}
		code.Params = append(code.Params, p.Item(0).Text())
		params = append(params, core.TypeField(p.Item(0).Text(), core.NamedType(p.Item(1).Text()), p.Item(2), p.Item(3)))
	}
	code.Required = min(int(signature.Item(0).Number()), len(params))
	call := core.HostCall{Name: m.Name + "::" + path[0], Make: func(t core.Thread, args []core.Value) (core.Value, *core.Halt) {
		return m.call(t, path, len(params), args)
	}}
	code.Entry = func(t core.Thread, _ *core.Closure, a, b, c core.Value) (core.Value, *core.Halt) {
		asked := call
		asked.Args = []core.Value{a, b, c}[:min(len(params), 3)]
		return m.journal.Call(t, asked)
	}
	annotations, ok := m.closures(signature.Item(3), path)
	return core.NewClosure(code, code, core.ClosureType(core.NamedType(signature.Item(1).Text()), params...), annotations), ok
}

// call runs the mount's own closure, in the host's run.
func (m member) call(t core.Thread, path []string, params int, args []core.Value) (core.Value, *core.Halt) {
	dict, h := m.Make(t, m.Args)
	if h != nil {
		return dict, h
	}
	var function core.Value
	for _, key := range path {
		if dict.Is(core.KindDict) {
			function = dict.Lookup(key)
		}
		if !dict.Is(core.KindDict) || !function.Is(core.KindClosure) {
			return core.Value{}, core.Fail("NOT_FOUND", "%s no longer has %s", m.Name, path[0])
		}
		_, dict = core.ClosureParts(function)
	}
	if len(function.Closure().Params()) != params {
		return core.Value{}, core.Fail("PROTOCOL", "the parameters of %s::%s have changed since the run began", m.Name, path[0])
	}
	args = append(args[:len(args):len(args)], core.Unset(), core.Unset(), core.Unset())
	return function.Closure().Enter(t, args[0], args[1], args[2])
}
