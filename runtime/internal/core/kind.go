package core

// Kind is the type of a value, without its structure.
type Kind uint8

// The kinds. Package ir numbers its own in the same order.
const (
	KindNumber Kind = iota
	KindBool
	KindString
	KindAtom
	KindList
	KindTuple
	KindDict
	KindOrdered
	KindClosure
	KindIterator
	KindStream
	KindDatetime
	KindDuration
	KindVector
	KindType
	KindInvalid
	// KindUnset marks an absent argument, an unbound $ or a missing field. No script sees it.
	KindUnset
	// KindHandle is a Go value that has no form in rill. It comes last because generated code holds these numbers.
	KindHandle
	kindCount
)

var kindNames = [kindCount]string{
	"number", "bool", "string", "atom", "list", "tuple", "dict", "ordered", "closure",
	"iterator", "stream", "datetime", "duration", "vector", "type", "invalid", "nothing", "handle",
}

func (k Kind) String() string { return kindNames[k] }
