package llm

import (
	"cmp"
	"slices"
)

// answerFirst gives a reply's parts as a script sees them, so that parts[0] is what the model said.
// Its thinking goes last, and notes its position, as the vendors want it back where it was.
func answerFirst(parts []Part) []Part {
	var said, thought []Part
	for i, part := range parts {
		if part.Type != Thinking {
			said = append(said, part)
			continue
		}
		part.Position = new(i)
		thought = append(thought, part)
	}
	if said == nil {
		said = []Part{{Type: Text}}
	}
	return append(said, thought...)
}

// asWritten undoes answerFirst.
func asWritten(parts []Part) []Part {
	var written, moved []Part
	for _, part := range parts {
		if part.Position == nil {
			written = append(written, part)
		} else {
			moved = append(moved, part)
		}
	}
	slices.SortStableFunc(moved, func(a, b Part) int { return cmp.Compare(*a.Position, *b.Position) })
	for _, part := range moved {
		written = slices.Insert(written, max(0, min(*part.Position, len(written))), part)
	}
	return written
}
