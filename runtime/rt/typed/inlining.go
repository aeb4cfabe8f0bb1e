package typed

import "github.com/rillc/rillc/runtime/internal/core"

// These are never called. They pass on the bodies that generated code has to inline, as in ../inlining.go.
var _ = []any{inlineSlices, inlineTables}

func inlineSlices(t core.Thread, items []core.Int) []any {
	_, _ = Append(t, items, 0, true)
	_, _ = AppendBriefly(t, AppendIn(nil, items, 0), 0)
	_, _ = Concat(t, items, items, true)
	_, _ = Remove(t, items, 0)
	return []any{Own(t, items), Reserve(t, items, 0), UnboxSlice[core.Int](nil, core.Value{}, nil)}
}

func inlineTables(t core.Thread, table *Table[core.Int]) []any {
	_, _ = Put(t, table, 0, core.Value{}, 0)
	return []any{table.Len(), table.Owned(), table.FindWhole(0), table.Keys(), Values(table, nil), Delete(t, table, 0)}
}
