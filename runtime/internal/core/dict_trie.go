package core

import (
	"math/bits"
	"slices"
	"unsafe"
	"weak"
)

// trie is the form of a large dict whose versions are shared: a tree that branches on four bits of a
// key's hash at a time. An update copies one path, and no version refers to another.
type trie struct {
	table
	root branch
	// work is what its owner has spent on copying paths, in updates.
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

// rootShift brings the root's four bits of a hash down.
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

// put changes b. It copies the branches below, unless nothing else has them yet.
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

// without gives a chain less a key, and the leaf that had it, if any.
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

// allocatePath charges for the usual update of a trie of that size.
func (t Thread) chargePath(size int) {
	ChargeBytes(t, bits.Len(uint(size))/4*int(unsafe.Sizeof(branch{}))+int(unsafe.Sizeof(leaf{})))
}

// put changes an owned trie of that size.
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

// forked gives an owned trie with the entries of any dict. A dict of another form is converted
// once, which costs about as much as making it did, and all its forks share that.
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
	fork := &trie{root: from.root, table: table{numbers: from.numbers, bools: from.bools, shape: dict.knownShape()}}
	return fork.owned(SizeOf(dict))
}

func (tr *trie) fill(dict Value) {
	dict.eachEntry(func(e entry) {
		tr.root.put(e, true)
		tr.countKey(e.key, 1)
	})
}

// blockTrie is the trie of a shaped dict. A block has no room to point at it, and its Shape may
// outlive it, so the Shape holds it weakly. It is thus made again after each collection, which has
// gone through the whole block too.
type blockTrie struct {
	block unsafe.Pointer
	trie
}

// triesPerShape bounds the search for a block's trie.
const triesPerShape = 16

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
