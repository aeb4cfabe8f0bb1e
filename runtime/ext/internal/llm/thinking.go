package llm

import (
	"cmp"
	"slices"
)

// answerFirst reorders a reply's parts for a script, so that parts[0] is what the model said. Thinking parts go
// last, and record their original positions, because the vendors need them back in the same places.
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

// originalOrder puts the parts that answerFirst moved back where the model wrote them.
func originalOrder(parts []Part) []Part {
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
