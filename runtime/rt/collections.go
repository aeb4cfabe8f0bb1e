package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Making, reading and updating lists, tuples, dicts and iterators.

type (
	Cursor            = core.Cursor
	Shape             = core.Shape
	FieldName         = core.FieldName
	ListBuilder       = core.ListBuilder
	NumberListBuilder = core.NumberListBuilder
)

const ToEnd = core.ToEnd

func Field(t Thread, v Value, name string) (Value, *Halt) { return core.Field(t, v, name) }

func NoField(v Value, name string) *Halt { return core.NoField(v, name) }

func FindField(t Thread, v Value, name string) (Value, *Halt) { return core.FindField(t, v, name) }

func Property(t Thread, field Value) (Value, *Halt) { return core.Property(t, field) }

func Member(t Thread, v Value, name, unknown string) (Value, *Halt) {
	return core.Member(t, v, name, unknown)
}

func NoMember(v Value, name, unknown string) *Halt { return core.NoMember(v, name, unknown) }

func MissingKey(in, key Value) *Halt { return core.MissingKey(in, key) }

func Index(v, key Value) (Value, *Halt) { return core.Index(v, key) }

func FindIndex(v, key Value) (Value, *Halt) { return core.FindIndex(v, key) }

func Computed(t Thread, v, key Value, optional bool) (Value, *Halt) {
	return core.Computed(t, v, key, optional)
}

func Alternatives(t Thread, v Value, optional bool, names ...string) (Value, *Halt) {
	return core.Alternatives(t, v, optional, names...)
}

func Peek(t Thread, v, key Value) (Value, *Halt) { return core.Peek(t, v, key) }

func Unpack(v Value, count int) *Halt { return core.Unpack(v, count) }

func UnpackKey(v Value, name string) (Value, *Halt) { return core.UnpackKey(v, name) }

func NewShape(keys ...Value) *Shape { return core.NewShape(keys...) }

func Dict(block ...Value) Value { return core.Dict(block...) }

func OrderedPairs(pairs ...Value) Value { return core.OrderedPairs(pairs...) }

func EndKey(dict Value, last bool) Value { return core.EndKey(dict, last) }

func OrderedWith(t Thread, ordered, key, value Value) (Value, *Halt) {
	return core.OrderedWith(t, ordered, key, value)
}

func OrderedMerge(t Thread, ordered, more Value) (Value, *Halt) {
	return core.OrderedMerge(t, ordered, more)
}

func OrderedPut(t Thread, ordered, key, value Value) (Value, *Halt) {
	return core.OrderedPut(t, ordered, key, value)
}

func OrderedPutAll(t Thread, ordered, more Value) (Value, *Halt) {
	return core.OrderedPutAll(t, ordered, more)
}

func DictPut(t Thread, dict, key, value Value) (Value, *Halt) {
	return core.DictPut(t, dict, key, value)
}

func DictPutAll(t Thread, dict, more Value) (Value, *Halt) { return core.DictPutAll(t, dict, more) }

func DictPeek(dict, key Value) Value { return core.DictPeek(dict, key) }

func DictWith(t Thread, dict, key, value Value) (Value, *Halt) {
	return core.DictWith(t, dict, key, value)
}

func DictMerge(t Thread, dict, more Value) (Value, *Halt) { return core.DictMerge(t, dict, more) }

func BindMethods(dict Value) Value { return core.BindMethods(dict) }

func NewFieldName(name string) *FieldName { return core.NewFieldName(name) }

func HasItem[N core.Position](list Value, i N) bool { return core.HasItem[N](list, i) }

func ItemAt[N core.Position](list Value, i N) Value { return core.ItemAt[N](list, i) }

func HasIndex[N core.Position](list Value, i N) bool { return core.HasIndex[N](list, i) }

func AtIndex[N core.Position](list Value, i N) Value { return core.AtIndex[N](list, i) }

func ItemOr[N core.Position](list Value, i N, fallback Value) Value {
	return core.ItemOr[N](list, i, fallback)
}

func HasByte[N core.Position](s Value, i N) bool { return core.HasByte[N](s, i) }

func OutOfRange(v Value, i float64) *Halt { return core.OutOfRange(v, i) }

func RepeatValue(item Value, count float64) (Value, *Halt) { return core.RepeatValue(item, count) }

func Iterate(seed, next Value) Value { return core.Iterate(seed, next) }

func Cycle(t Thread, source Value) (Value, *Halt) { return core.Cycle(t, source) }

func First(t Thread, source Value) (Value, *Halt) { return core.First(t, source) }

func NewRange(start, end float64, step Value) (Value, *Halt) { return core.NewRange(start, end, step) }

func RangeOf(start, end, step float64) Value { return core.RangeOf(start, end, step) }

func ZeroStep() *Halt { return core.ZeroStep() }

func UniformList(items ...Value) Value { return core.UniformList(items...) }

func Tuple(items ...Value) Value { return core.Tuple(items...) }

func ListLiteral(items ...Value) (Value, *Halt) { return core.ListLiteral(items...) }

func NewListBuilder(capacity int) ListBuilder { return core.NewListBuilder(capacity) }

func NewNumberListBuilder(capacity int) NumberListBuilder { return core.NewNumberListBuilder(capacity) }

func ListAppend(t Thread, list, item Value) (Value, *Halt) { return core.ListAppend(t, list, item) }

func Reserve(t Thread, list Value, more int, numbers bool) Value {
	return core.Reserve(t, list, more, numbers)
}

func ListConcat(t Thread, a, b Value) (Value, *Halt) { return core.ListConcat(t, a, b) }

func TupleConcat(t Thread, a, b Value) (Value, *Halt) { return core.TupleConcat(t, a, b) }

func Capacity(t Thread, source Value) int { return core.Capacity(t, source) }

func RangeCapacity(t Thread, start, end, step float64) int {
	return core.RangeCapacity(t, start, end, step)
}

func CheckCount(t Thread, length core.Int) *Halt { return core.CheckCount(t, length) }

func CheckLength(t Thread, list Value) *Halt { return core.CheckLength(t, list) }

func ListPush(t Thread, list, item Value) (Value, *Halt) { return core.ListPush(t, list, item) }

func ListPushAll(t Thread, list, more Value) (Value, *Halt) { return core.ListPushAll(t, list, more) }

func Sublist(list Value, from, to core.Int) Value { return core.Sublist(list, from, to) }

func Cut(list Value, from, to core.Int) Value { return core.Cut(list, from, to) }

func SetAt[N core.Position](t Thread, list Value, i N, item Value) Value {
	return core.SetAt[N](t, list, i, item)
}

func ListWith[N core.Position](t Thread, list Value, i N, item Value) Value {
	return core.ListWith[N](t, list, i, item)
}

func CheckSplice(t Thread, list Value, to, from core.Int, inserts bool) *Halt {
	return core.CheckSplice(t, list, to, from, inserts)
}

func Splice(t Thread, list Value, to, from core.Int, item Value) Value {
	return core.Splice(t, list, to, from, item)
}

func Spliced(t Thread, list Value, to, from core.Int, item Value) Value {
	return core.Spliced(t, list, to, from, item)
}

func SharedAt[N core.Position](list Value, i N) Value { return core.SharedAt[N](list, i) }

func SharedOr[N core.Position](list Value, i N, fallback Value) Value {
	return core.SharedOr[N](list, i, fallback)
}

func TakeOut(collection, key, element Value, inUse ...Value) Value {
	return core.TakeOut(collection, key, element, inUse...)
}

func With(t Thread, collection, key, value Value) (Value, *Halt) {
	return core.With(t, collection, key, value)
}

func Without(t Thread, collection, key Value) (Value, *Halt) { return core.Without(t, collection, key) }

func Put(t Thread, collection, key, value Value) (Value, *Halt) {
	return core.Put(t, collection, key, value)
}

func Remove(t Thread, collection, key Value) (Value, *Halt) { return core.Remove(t, collection, key) }

func NoPosition(list, key Value) *Halt { return core.NoPosition(list, key) }

func Slice(t Thread, v, start, stop, step Value) (Value, *Halt) {
	return core.Slice(t, v, start, stop, step)
}

func SliceList(list, start, stop Value) Value { return core.SliceList(list, start, stop) }

func SliceText(v, start, stop Value) Value { return core.SliceText(v, start, stop) }

func Substring(s Value, from, to core.Int) Value { return core.Substring(s, from, to) }
