package core

// KeyStore keeps the text of a table's keys. A key is often a small part of a line or a document, and would keep
// all of that alive. So a large table copies its short keys, side by side, where comparing them also misses the
// cache less. The zero value is ready to use.
type KeyStore struct {
	// block is a buffer whose spare capacity takes the text of new keys.
	block []byte
}

const (
	copiesKeysFrom   = 32
	longestCopiedKey = 64
	keyBlockSize     = 512
)

// Keep returns the Value under which a table of that size is to store a new key: the key itself, or a copy of its
// text.
func (s *KeyStore) Keep(key Value, size int) Value {
	if size < copiesKeysFrom || !key.Is(KindString) || SizeOf(key) > longestCopiedKey {
		return key
	}
	if cap(s.block)-len(s.block) < SizeOf(key) {
		s.block = make([]byte, 0, keyBlockSize)
	}
	start := len(s.block)
	s.block = append(s.block, key.Text()...)
	return PartOfText(key, Frozen(s.block[start:]))
}
