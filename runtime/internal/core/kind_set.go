package core

// Each of these is the set of one kind. Sets are combined with |, and tested with Value.In.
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
