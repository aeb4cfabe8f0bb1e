package core

// The sets of one kind, which can be combined for Value.In.
const (
	AnyNumber uint32 = 1 << iota
	AnyBool
	AnyString
	AnyAtom
	AnyList
	AnyTuple
	AnyDict
	AnyOrdered
	AnyClosure
	AnyIterator
	AnyStream
	AnyDatetime
	AnyDuration
	AnyVector
	AnyType
	AnyInvalid
	AnyUnset
	AnyHandle

	// AnyIterable is what a collection operator takes.
	AnyIterable = AnyString | AnyList | AnyDict | AnyOrdered | AnyIterator | AnyStream
)
