package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// eliminateCommon is the pass `cse`, which does common subexpression elimination for what Go cannot see to be pure:
// the search for a key in a typed table, and the test of the depth of an inlined call. For the script
//
//	range(0, 9) -> fold(dict[], |i| { put($@, $i, ($@[$i] ?? 0) + 1) })
//
// it turns
//
//	slot = FindNumber(acc, i)
//	slot.2 = FindNumber(acc, i)
//	go.store(go.values(acc), slot.2, value)
//
// into
//
//	slot = FindNumber(acc, i)
//	go.store(go.values(acc), slot, value)
//
// That is safe although tables are changed in place, because a variable whose table has been changed is never read
// again before it is written.
func eliminateCommon(in *ir.Instance) {
	c := &common{depths: map[*ir.Var]depth{}}
	c.rewrite, c.learn, c.assume = c.reuse, c.remember, func(*ir.Expr, bool) {}
	before := in.Body
	in.Body = c.run(in, usageOf(in))
	if in.Body != before {
		propagateCopies(in)
	}
}

// common has the variable that holds the slot of each search, and the greatest depth that has been tested on top of
// each thread.
type common struct {
	factWalk[search, answer]
	depths map[*ir.Var]depth
}

// search names a key in a table, or with no key a thread.
type search struct{ in, key, more place }

// place is a variable, one in a frame, or a constant.
type place struct {
	v, frame *ir.Var
	literal  ir.Literal
	constant *ir.Expr
}

type answer struct {
	slot   *ir.Var
	levels int
}

// depth says that a thread is some levels of calls deeper than another.
type depth struct {
	base   *ir.Var
	levels int
}

func placeOf(e *ir.Expr) (_ place, ok bool) {
	e = e.Bare()
	switch {
	case e.Op == ir.OpGet:
		return place{v: e.Var}, true
	case e.Op == ir.OpLoad && e.Args[0].Variable() != nil:
		return place{v: e.Var, frame: e.Args[0].Variable()}, true
	case e.Op == ir.OpConst:
		return place{literal: e.Literal}, true
	}
	return place{constant: e}, e.Constant
}

func searchOf(e *ir.Expr) (_ search, ok bool) {
	if e == nil || !e.Calls(builtin.TableFindText, builtin.TableFindNumber, builtin.TableFindPair) {
		return search{}, false
	}
	table, isTable := placeOf(e.Args[0])
	key, isKey := placeOf(e.Args[1])
	more, isMore := placeOf(e.Last())
	return search{table, key, more}, isTable && isKey && isMore
}

// depthOf gives the depth of the thread that an enter makes.
func (c *common) depthOf(enter *ir.Expr) depth {
	caller := enter.Args[0].Variable()
	if d, known := c.depths[caller]; known && c.usage.writes[caller] == 1 && c.usage.writes[d.base] == 1 {
		return depth{d.base, d.levels + 1}
	}
	return depth{caller, 1}
}

func (c *common) reuse(s *ir.Expr) *ir.Expr {
	if s.Op == ir.OpEnter {
		d := c.depthOf(s)
		c.depths[s.Var] = d
		if tested, ok := c.get(search{in: place{v: d.base}}); ok && !s.Polls && tested.levels >= d.levels {
			return setAt(s, s.Var, ir.Call(builtin.Deeper, nil, s.Args[0]))
		}
	}
	_, value := soleTarget(s)
	if wanted, ok := searchOf(value); ok {
		if found, ok := c.get(wanted); ok {
			return ir.Statement(s, ir.Get(found.slot))
		}
	}
	return s
}

func (c *common) remember(s *ir.Expr) {
	v, value := soleTarget(s)
	if made, ok := searchOf(value); ok {
		c.add(made, answer{slot: v}, value, ir.Get(v))
	} else if s.Op == ir.OpEnter {
		d := c.depths[s.Var]
		c.add(search{in: place{v: d.base}}, answer{levels: d.levels}, ir.Get(d.base))
	}
}
