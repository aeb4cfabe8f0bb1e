package core

import (
	"math/bits"
	"slices"
	"unsafe"
	"weak"
)

// A trie is the form of a large dict whose old versions stay in use. It is a persistent hash trie: each level
// branches on the next four bits of a key's hash, and a key lies at the first level where no other code
// shares its path.
//
// An update copies the branches on one path and shares all the rest, so it takes logarithmic time. No version
// points at another, so keeping one does not keep its history alive. The root branch lies in the trie struct
// itself, and is the only branch that an owner changes in place.

// trie is one version of a dict as a hash trie.
type trie struct {
	table
	root branch
	// work counts the updates that its owner has made; see addTrieWork.
	work int
}

type branch struct {
	slots  [16]unsafe.Pointer // nil, a *branch or a *leaf
	leaves uint16             // a bit for each slot that has a leaf
}

type leaf struct {
	entry
	next *leaf // another key with the same code
}

// rootShift is the shift that leaves the top four bits of a hash, on which the root branches.
const rootShift = 60

func (v Value) trie() *trie { return (*trie)(v.p) }

func (tr *trie) owned(size int) Value {
	return pointingAt(KindDict, tr, flagOwned|flagTable|flagTrie|uint64(size))
}

// at gives what is in a slot: a branch, a leaf or neither.
func (b *branch) at(i uint64) (*branch, *leaf) {
	if b.leaves>>i&1 != 0 {
		return nil, (*leaf)(b.slots[i])
	}
	return (*branch)(b.slots[i]), nil
}

func (b *branch) setLeaf(i uint64, l *leaf) { b.slots[i], b.leaves = unsafe.Pointer(l), b.leaves|1<<i }

func (b *branch) setBranch(i uint64, child *branch) {
	b.slots[i], b.leaves = unsafe.Pointer(child), b.leaves&^(1<<i)
}

func (b *branch) get(key Value) Value {
	code := codeOf(key)
	var l *leaf
	for hash := code.spread(); b != nil; hash <<= 4 {
		b, l = b.at(hash >> rootShift)
	}
	for ; l != nil; l = l.next {
		if l.has(code, key) {
			return l.value
		}
	}
	return Unset()
}

// put sets a key below b, and tells whether it is new. It changes b itself, and copies the branches on the
// path below, unless unshared says that no other trie has them.
func (b *branch) put(e entry, unshared bool) (added bool) {
	for hash, shift := e.code.spread(), rootShift; ; shift -= 4 {
		i := hash >> shift & 15
		child, l := b.at(i)
		switch {
		case child != nil && !unshared:
			child = new(*child)
		case child != nil:
		case l == nil || l.code == e.code:
			rest, old := l.without(e.key)
			if old != nil {
				e.key = old.key
			}
			b.setLeaf(i, &leaf{e, rest})
			return old == nil
		default:
			child = new(branch)
			child.setLeaf(l.code.spread()>>(shift-4)&15, l)
		}
		b.setBranch(i, child)
		b = child
	}
}

// without returns a chain of leaves that lacks a key, and the leaf that had the key, or nil. It does not
// change the chain.
func (l *leaf) without(key Value) (rest, old *leaf) {
	switch {
	case l == nil:
		return nil, nil
	case l.has(l.code, key):
		return l.next, l
	}
	rest, old = l.next.without(key)
	return &leaf{l.entry, rest}, old
}

// remove takes out a key that is there. It changes b, and copies the branches below.
func (b *branch) remove(hash uint64, key Value) {
	i := hash >> rootShift
	child, l := b.at(i)
	if child == nil {
		rest, _ := l.without(key)
		b.setLeaf(i, rest)
		return
	}
	child = new(*child)
	child.remove(hash<<4, key)
	if child.slots == [16]unsafe.Pointer{} {
		child = nil
	}
	b.setBranch(i, child)
}

func (b *branch) each(visit func(entry)) {
	for i := range uint64(len(b.slots)) {
		child, l := b.at(i)
		if child != nil {
			child.each(visit)
		}
		for ; l != nil; l = l.next {
			visit(l.entry)
		}
	}
}

// chargePath charges for the branches and the leaf that an update of a trie of that size typically copies.
func (t Thread) chargePath(size int) {
	ChargeBytes(t, bits.Len(uint(size))/4*int(unsafe.Sizeof(branch{}))+int(unsafe.Sizeof(leaf{})))
}

// put sets a key of an owned trie that has size keys, and returns the dict.
func (tr *trie) put(t Thread, size int, key, value Value) Value {
	t.chargePath(size)
	tr.dropView()
	if tr.root.put(entry{codeOf(key), key.Share(), value.Share()}, false) {
		tr.countKey(key, 1)
		size++
	}
	return tr.owned(size)
}

// remove takes a key that is there out of an owned trie of that size.
func (tr *trie) remove(t Thread, size int, key Value) Value {
	t.chargePath(size)
	tr.dropView()
	tr.countKey(key, -1)
	tr.root.remove(codeOf(key).spread(), key)
	return tr.owned(size - 1)
}

// forked returns an owned trie with the entries of a dict of any form, and leaves the dict as it is. A dict
// that is no trie is converted first, which costs about as much as making it did. That trie is cached, so
// later forks of the same dict take constant time.
func forked(t Thread, dict Value) Value {
	ChargeBytes(t, int(unsafe.Sizeof(trie{})))
	var from *trie
	switch {
	case dict.isTrie():
		from = dict.trie()
	case IsTable(dict):
		f := dict.flat()
		if dict.IsOwned() {
			f.beforeCopy()
		}
		from = f.trie.Load()
		if from == nil {
			from = new(trie)
			from.fill(dict)
			f.trie.Store(from)
		}
	default:
		from = trieOfBlock(dict)
	}
	return from.fork(dict)
}

// fork returns an owned trie that shares its branches with tr, which has the entries of dict.
func (tr *trie) fork(dict Value) Value {
	fork := &trie{root: tr.root, table: table{numbers: tr.numbers, bools: tr.bools, shape: dict.knownShape()}}
	return fork.owned(SizeOf(dict))
}

func (tr *trie) fill(dict Value) {
	dict.eachEntry(func(e entry) {
		tr.root.put(e, true)
		tr.countKey(e.key, 1)
	})
}

// blockTrie caches the trie that was made of a shaped dict. A block has no field that could point at it, so
// the Shape does. The Shape may outlive the dict, so it holds the trie weakly. The trie may thus have to be
// made again after each garbage collection, but that collection has gone through the whole block too.
type blockTrie struct {
	block unsafe.Pointer
	trie
}

// triesPerShape is the most tries that a Shape remembers, which bounds the search for one.
const triesPerShape = 16

// trieOfBlock returns the trie of a shaped dict, from its Shape's cache if it is there.
func trieOfBlock(dict Value) *trie {
	shape := ShapeOf(dict)
	var known []weak.Pointer[blockTrie]
	if list := shape.tries.Load(); list != nil {
		known = *list
	}
	for _, pointer := range known {
		if made := pointer.Value(); made != nil && made.block == dict.p {
			return &made.trie
		}
	}
	made := &blockTrie{block: dict.p}
	made.fill(dict)
	known = slices.Concat([]weak.Pointer[blockTrie]{weak.Make(made)}, known[:min(len(known), triesPerShape-1)])
	shape.tries.Store(&known)
	return &made.trie
}
