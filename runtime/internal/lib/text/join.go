package text

import (
	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

// Join is `.join`. The separator may be Unset, for a comma. Items that are not strings are written as they
// interpolate.
func Join(t core.Thread, list, separator core.Value) (core.Value, *core.Halt) {
	items, between := list.Items(), textOr(separator, ",")
	size, ascii, onlyText := len(between)*max(len(items)-1, 0), bytescan.IsASCII(between), true
	for _, item := range items {
		if item.Is(core.KindString) {
			size, ascii = size+core.SizeOf(item), ascii && core.KnownASCII(item)
		} else {
			onlyText = false
		}
	}
	if h := core.ChargeValue(t, size); h != nil {
		return core.Value{}, h
	}
	if !onlyText || size > core.TextStride*core.PollStride/8 {
		return joinAny(t, items, between, size)
	}
	out := make([]byte, 0, size)
	for i, item := range items {
		if h := core.PollAt(t, i); h != nil {
			return core.Value{}, h
		}
		if i > 0 {
			out = core.AppendText(out, between)
		}
		out = core.AppendText(out, item.Text())
	}
	return core.BoxText(core.Frozen(out), ascii), nil
}

// joinAny is the slow path of Join, for items that are not all strings, or a result so long that writing it
// must poll.
func joinAny(t core.Thread, items []core.Value, between string, size int) (core.Value, *core.Halt) {
	p := core.NewPrinter(t, make([]byte, 0, size+len(items)+core.PrinterSlack))
	for i := 0; i < len(items) && p.Halt == nil; i++ {
		if i > 0 {
			p.Text(between)
		}
		p.Value(items[i])
	}
	return p.Result()
}
