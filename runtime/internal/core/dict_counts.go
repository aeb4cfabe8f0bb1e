package core

// KeyCounts counts how often each key has been seen. It is a flat table of numbers from which nothing is
// removed, so a key keeps the position at which it first came. The zero value has seen no key.
type KeyCounts struct{ table *flatTable }

func (c *KeyCounts) flat() *flatTable {
	if c.table == nil {
		c.table = newFlatTable(0)
	}
	return c.table
}

// Add counts a key, which is a string, a number or a bool, and gives its position. It halts where the
// dict of these keys would be too large.
func (c *KeyCounts) Add(t Thread, key Value) (int, *Halt) {
	f := c.flat()
	if count := f.peek(key); count.IsNumber() {
		f.entries[f.recent.at].value.n = Number(count.Float() + 1).n
		return f.recent.at, nil
	}
	_, h := f.put(t, key, Number(1))
	return len(f.entries) - 1, h
}

// Include adds a key without a count, for use as a set. It charges nothing and checks no limit, so the set
// must be one that no script sees.
func (c *KeyCounts) Include(key Value) {
	if !c.Includes(key) {
		c.flat().include(key)
	}
}

// Includes tells whether a key has been seen.
func (c *KeyCounts) Includes(key Value) bool {
	at, _ := c.flat().find(codeOf(key), key)
	return at >= 0
}

// Distinct is the number of different keys.
func (c *KeyCounts) Distinct() int { return len(c.flat().entries) }

// CountAt is how often the key at a position has been seen.
func (c *KeyCounts) CountAt(position int) int { return int(c.flat().entries[position].value.Float()) }

// ReplaceAt replaces the count at a position by any value, which Dict then gives for that key.
func (c *KeyCounts) ReplaceAt(position int, value Value) { c.flat().entries[position].value = value }

// Dict returns a dict of each key and its count. The KeyCounts must not be used afterwards.
func (c *KeyCounts) Dict() Value {
	if c.Distinct() <= largestCopied {
		return DictOf(c.flat().owned().Entries())
	}
	return c.flat().owned().Share()
}
