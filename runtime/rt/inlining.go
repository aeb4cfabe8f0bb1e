package rt

import "context"

// Go can inline a function of an internal package into generated code only if a package that the code imports
// passes its body on, and a package does that only for the functions that it has inlined itself. A forward thus
// passes on its target. But nothing here would call the methods of the aliased types, or instantiate a generic
// forward, and loops would take twice as long.
//
// So these functions do. They are never called, and the linker drops them. A test finds a method that is missing.
var _ = []any{inlineValue, inlineThread, inlineLoops, inlineOthers, inlineGenerics}

func inlineValue(v Value, s *Shape) []any {
	return []any{
		v.Is(KindList), v.In(AnyList), v.IsNumber(), v.Status(), v.Text(), v.Float(), v.Number(), v.Bool(), v.Slot(0), v.Items(),
		v.Item(0), v.Share(), v.Closure(), v.Len(), v.HasShape(s), v.KeyAt(0), v.ValueAt(0), v.Count(), v.CharCount(), v.Span().Count(),
		v.CompareTo(v), s.Head(),
	}
}

func inlineThread(t Thread) []any {
	return []any{
		t.Enter(), t.Due(), t.TooDeep(), t.Poll(), t.WithTaker(), t.WithHandle(), t.WithResume(nil), t.MaxIterations(), t.MaxItems(),
		t.StepsDue(0), t.Host(0),
	}
}

func inlineLoops(t Thread, v Value, c *Cursor, b *ListBuilder, n *NumberListBuilder, tally *Tally) []any {
	c.Close()
	b.Add(v)
	n.Add(v)
	return []any{
		c.More(t), c.Take(), c.Check(), b.CheckGrowth(t), b.List(), b.UniformList(), n.CheckGrowth(t), n.UniformList(),
		tally.Count(t, v), tally.Place(t, v), tally.Counts(),
	}
}

func inlineOthers(t Thread, v Value, c *Closure, h *Halt, b *Background, d *Defers, timeout *Timeout) []any {
	d.Push(false, nil)
	_, _ = c.Enter(t, v, v, v)
	return []any{c.Value(), h.Value(), b.Thread(), timeout.Thread()}
}

func inlineGenerics(ctx context.Context, t Thread, v Value, i int64) []any {
	_, _ = Run[Value](ctx, nil, nil)
	return []any{
		NewClosure(nil, &v, v, v), EnvOf[Value](nil), ExactInt(i), HasItem(v, i), ItemAt(v, i), HasIndex(v, i), AtIndex(v, i), HasByte(v, i),
		ByteAt(v, i), SetNumber(v, i, 0), Set(v, i, v), SetAt(t, v, i, v), ListWith(t, v, i, v), SharedAt(v, i), SetRecord(t, v, i, nil),
		RuneAt(v, i), ItemOr(v, i, v), SharedOr(v, i, v),
	}
}
