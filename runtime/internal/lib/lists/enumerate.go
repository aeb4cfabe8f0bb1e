package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

var (
	indexedItemShape  = core.NewShape(core.ASCII("index"), core.ASCII("value"))
	indexedEntryShape = core.NewShape(core.ASCII("index"), core.ASCII("key"), core.ASCII("value"))
)

// Enumerate is `enumerate`. It returns a dict with index and value for each item, and with key too for an
// entry of a dict. A string gives an empty list, as it does in rill's original implementation.
func Enumerate(t core.Thread, source core.Value) (core.Value, *core.Halt) {
	var keys, values []core.Value
	var h *core.Halt
	if source.Is(core.KindString) {
		return core.List(nil), nil
	}
	shape := indexedItemShape
	if source.In(core.AnyKeyed) && !core.IsIteratorDict(source) {
		shape = indexedEntryShape
		keys, values = source.Entries()
	} else if values, h = allItems(t, source); h != nil {
		return core.Value{}, h
	}
	width := 1 + len(core.ShapeKeys(shape))
	if h := core.ChargeItems(t, len(values)); h != nil {
		return core.Value{}, h
	}
	dicts := make([]core.Value, len(values))
	var blocks []core.Value
	for i, value := range values {
		if len(blocks) == 0 {
			if h := t.Poll(); h != nil {
				return core.Value{}, h
			}
			blocks = make([]core.Value, width*min(len(values)-i, core.PollStride))
		}
		blocks[0], blocks[1], blocks[width-1] = shape.Head(), core.Number(float64(i)), value
		if keys != nil {
			blocks[2] = keys[i]
		}
		dicts[i], blocks = core.Dict(blocks[:width]...), blocks[width:]
	}
	return core.UniformList(dicts...), nil
}

// allItems returns the items of a source as core.Collect does, except that the limit on steps does not apply
// to a list or a string.
func allItems(t core.Thread, source core.Value) ([]core.Value, *core.Halt) {
	switch source.Kind() {
	case core.KindList:
		return source.Items(), nil
	case core.KindString:
		chars, h := text.SplitText(t, nil, source, "", "")
		return chars.Items(), h
	default:
		return core.Collect(t, source)
	}
}
