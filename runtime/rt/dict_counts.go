package rt

// keyCounts counts how often each key has been seen. It is a flat table of numbers from which nothing is
// removed, so a key keeps the position at which it first came.
type keyCounts struct{ table *flatTable }

// newKeyCounts has seen no key.
func newKeyCounts() *keyCounts { return &keyCounts{newFlatTable(0)} }

// add counts a key, which is a string, a number or a bool, and gives its position. It halts where the
// dict of these keys would be too large.
func (c *keyCounts) add(t Thread, key Value) (int, *Halt) {
	f := c.table
	if count := f.peek(key); count.IsNumber() {
		f.entries[f.recent.at].value.n = Number(count.Float() + 1).n
		return f.recent.at, nil
	}
	_, h := f.put(t, key, Number(1))
	return len(f.entries) - 1, h
}

// include notes a key without counting it, and outside the limits. It is for a set that no script sees.
func (c *keyCounts) include(key Value) {
	if c.includes(key) {
		return
	}
	f := c.table
	if len(f.entries) == cap(f.entries) {
		f.resize(2 * len(f.entries))
	}
	f.insert(entry{code: codeOf(key), key: key})
}

// includes tells whether a key has been seen.
func (c *keyCounts) includes(key Value) bool {
	at, _ := c.table.find(codeOf(key), key)
	return at >= 0
}

// distinct is the number of different keys.
func (c *keyCounts) distinct() int { return len(c.table.entries) }

// countAt is how often the key at a position has been seen.
func (c *keyCounts) countAt(position int) int { return int(c.table.entries[position].value.Float()) }

// replaceAt puts another value in the place of a count, for dict to give.
func (c *keyCounts) replaceAt(position int, value Value) { c.table.entries[position].value = value }

// dict ends the counting, and gives each key with its count.
func (c *keyCounts) dict() Value {
	if c.distinct() <= largestCopied {
		return DictOf(c.table.owned().Entries())
	}
	return c.table.owned().Share()
}
