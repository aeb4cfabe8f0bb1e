package core

// A key is often a small part of a line or a document, and would keep all of that alive. So a large
// table copies its short keys, side by side, where comparing them also misses the cache less.
const (
	copiesKeysFrom   = 32
	longestCopiedKey = 64
	keyBlockSize     = 512
)

// storedKey returns the Value under which a new key is to be stored: the key itself, or a copy of its text.
func (f *flatTable) storedKey(key Value) Value {
	if len(f.entries) < copiesKeysFrom || !key.Is(KindString) || SizeOf(key) > longestCopiedKey {
		return key.Share()
	}
	if cap(f.keyBlock)-len(f.keyBlock) < SizeOf(key) {
		f.keyBlock = make([]byte, 0, keyBlockSize)
	}
	start := len(f.keyBlock)
	f.keyBlock = append(f.keyBlock, key.Text()...)
	return PartOfText(key, Frozen(f.keyBlock[start:]))
}
