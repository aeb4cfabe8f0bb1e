package rt

import (
	"context"
	"encoding"
	"runtime"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// What only earlier releases generate or exported. Each name gives the results that it gave then, but
// perhaps not at the same speed.

// Deprecated: generated code no longer uses it.
func Whole(x float64) (int64, bool) { return core.Whole(x) }

// Deprecated: generated code no longer uses it.
func Wholes(x, y float64) (int64, int64, bool) { return core.Wholes(x, y) }

// Deprecated: generated code no longer uses it.
func Mod(a, b float64) float64 { return core.Mod(a, b) }

// Deprecated: generated code no longer uses it.
func Remainder(a, b float64) float64 { return core.Remainder(a, b) }

// Deprecated: generated code no longer uses it.
func Awaited(t Thread, body func(Thread) (Value, *Halt)) (Value, *Halt) { return core.Awaited(t, body) }

// Deprecated: generated code no longer uses it.
type Caller = core.Caller

// Deprecated: generated code no longer uses it.
func CallerOf(ctx context.Context) *core.Caller { return core.CallerOf(ctx) }

// Deprecated: generated code no longer uses it.
type Entry = core.Entry

// Deprecated: generated code no longer uses it.
const CodeArgumentType = core.CodeArgumentType

// Deprecated: generated code no longer uses it.
const CodeReceiver = core.CodeReceiver

// Deprecated: generated code no longer uses it.
const CodeUndefined = core.CodeUndefined

// Deprecated: generated code no longer uses it.
const CodeUnknownFunction = core.CodeUnknownFunction

// Deprecated: generated code no longer uses it.
const CodeUnknownMethod = core.CodeUnknownMethod

// Deprecated: generated code no longer uses it.
const CodeNoAnnotation = core.CodeNoAnnotation

// Deprecated: generated code no longer uses it.
const CodeMissing = core.CodeMissing

// Deprecated: generated code no longer uses it.
const CodeLimit = core.CodeLimit

// Deprecated: generated code no longer uses it.
const CodeAssertion = core.CodeAssertion

// Deprecated: generated code no longer uses it.
const CodeError = core.CodeError

// Deprecated: generated code no longer uses it.
const CodeNotClosure = core.CodeNotClosure

// Deprecated: generated code no longer uses it.
const CodeMissingArgument = core.CodeMissingArgument

// Deprecated: generated code no longer uses it.
const CodeExtraArgument = core.CodeExtraArgument

// Deprecated: generated code no longer uses it.
const CodeTotalTimeout = core.CodeTotalTimeout

// Deprecated: generated code no longer uses it.
const CodeIdleTimeout = core.CodeIdleTimeout

// Deprecated: generated code no longer uses it.
const CodeNoRecover = core.CodeNoRecover

// Deprecated: generated code no longer uses it.
const CodeMust = core.CodeMust

// Deprecated: generated code no longer uses it.
const CodeTooLarge = core.CodeTooLarge

// Deprecated: generated code no longer uses it.
const CodeUnknownAtom = core.CodeUnknownAtom

// Deprecated: generated code no longer uses it.
const CodeHostFailure = core.CodeHostFailure

// Deprecated: generated code no longer uses it.
const CodeTimeout = core.CodeTimeout

// Deprecated: generated code no longer uses it.
const CodeDisposed = core.CodeDisposed

// Deprecated: generated code no longer uses it.
const CodeInvalidInput = core.CodeInvalidInput

// Deprecated: generated code no longer uses it.
const CodeTypeMismatch = core.CodeTypeMismatch

// Deprecated: generated code no longer uses it.
const CodeRaised = core.CodeRaised

// Deprecated: generated code no longer uses it.
const CodeNil = core.CodeNil

// Deprecated: generated code no longer uses it.
func Reclaim(collection, key, element Value) Value { return core.Reclaim(collection, key, element) }

// Deprecated: generated code no longer uses it.
func Ordered(block ...Value) Value { return core.Ordered(block...) }

// Deprecated: generated code no longer uses it.
func OrderedOf(keys, values []Value) Value { return core.OrderedOf(keys, values) }

// Deprecated: generated code no longer uses it.
func InOrder(v Value) Value { return core.InOrder(v) }

// Deprecated: generated code no longer uses it.
type Origin = core.Origin

// Deprecated: generated code no longer uses it.
func WithOrigin(dict Value, x any, private bool) Value { return core.WithOrigin(dict, x, private) }

// Deprecated: generated code no longer uses it.
func DictRemove(t Thread, dict, key Value) (Value, *Halt) { return core.DictRemove(t, dict, key) }

// Deprecated: generated code no longer uses it.
type FanMode = core.FanMode

// Deprecated: generated code no longer uses it.
type Feed = core.Feed

// Deprecated: generated code no longer uses it.
func NewFeed(t Thread) *core.Feed { return core.NewFeed(t) }

// Deprecated: generated code no longer uses it.
func ForeignClosure(params []string, call func(t Thread, args []Value) (Value, *Halt)) Value {
	return core.ForeignClosure(params, call)
}

// Deprecated: generated code no longer uses it.
type ForeignLoop = core.ForeignLoop

// Deprecated: generated code no longer uses it.
type Integer = core.Integer

// Deprecated: generated code no longer uses it.
func ForeignFloat[T ~float32 | ~float64](x T) (Value, *Halt) { return core.ForeignFloat[T](x) }

// Deprecated: generated code no longer uses it.
func IntOf[T core.Integer](v Value) (T, bool) { return core.IntOf[T](v) }

// Deprecated: generated code no longer uses it.
func NativeInt[T core.Integer](x float64) (T, bool) { return core.NativeInt[T](x) }

// Deprecated: generated code no longer uses it.
func Settled(t Thread, v Value) (Value, *Halt) { return core.Settled(t, v) }

// Deprecated: generated code no longer uses it.
func CheckPlain(v Value) *Halt { return core.CheckPlain(v) }

// Deprecated: generated code no longer uses it.
func ForeignCode(code string) string { return core.ForeignCode(code) }

// Deprecated: generated code no longer uses it.
func ForeignText(x encoding.TextMarshaler) (Value, *Halt) { return core.ForeignText(x) }

// Deprecated: generated code no longer uses it.
func ForeignTime(t time.Time) (Value, *Halt) { return core.ForeignTime(t) }

// Deprecated: generated code no longer uses it.
func NativeTime(v Value) time.Time { return core.NativeTime(v) }

// Deprecated: generated code no longer uses it.
func ForeignDuration(d time.Duration) (Value, *Halt) { return core.ForeignDuration(d) }

// Deprecated: generated code no longer uses it.
func NativeDuration(v Value) (time.Duration, *Halt) { return core.NativeDuration(v) }

// Deprecated: generated code no longer uses it.
func Fail(code, format string, args ...any) *Halt { return core.Fail(code, format, args...) }

// Deprecated: generated code no longer uses it.
func Fatal(code, format string, args ...any) *Halt { return core.Fatal(code, format, args...) }

// Deprecated: generated code no longer uses it.
func Failure(code, message, provider string, payload Value, cause error) *Halt {
	return core.Failure(code, message, provider, payload, cause)
}

// Deprecated: generated code no longer uses it.
func Reusable(h *Halt) *Halt { return core.Reusable(h) }

// Deprecated: generated code no longer uses it.
type Frame = core.Frame

// Deprecated: generated code no longer uses it.
func PanicError(recovered any) error { return core.PanicError(recovered) }

// Deprecated: generated code no longer uses it.
func PanicStack(err error) []runtime.Frame { return core.PanicStack(err) }

// Deprecated: generated code no longer uses it.
type Hook = core.Hook

// Deprecated: generated code no longer uses it.
type Timer = core.Timer

// Deprecated: generated code no longer uses it.
type HostCall = core.HostCall

// Deprecated: generated code no longer uses it.
type RealWorld = core.RealWorld

// Deprecated: generated code no longer uses it.
func Iterates(v Value) bool { return core.Iterates(v) }

// Deprecated: generated code no longer uses it.
func ForEach(t Thread, source Value, visit func(Value) *Halt) *Halt {
	return core.ForEach(t, source, visit)
}

// Deprecated: generated code no longer uses it.
type Span = core.Span

// Deprecated: generated code no longer uses it.
func Range(start, end float64, step Value) (core.Span, *Halt) { return core.Range(start, end, step) }

// Deprecated: generated code no longer uses it.
type Kind = core.Kind

// Deprecated: generated code no longer uses it.
func List(items []Value) Value { return core.List(items) }

// Deprecated: generated code no longer uses it.
func CanPushNumber(t Thread, list Value) bool { return core.CanPushNumber(t, list) }

// Deprecated: generated code no longer uses it.
func CanPush(t Thread, list Value) bool { return core.CanPush(t, list) }

// Deprecated: generated code no longer uses it.
func PushNumber(list Value, item float64) Value { return core.PushNumber(list, item) }

// Deprecated: generated code no longer uses it.
func Push(list, item Value) Value { return core.Push(list, item) }

// Deprecated: generated code no longer uses it.
func PathAppend(t Thread, list, item Value) (Value, *Halt) { return core.PathAppend(t, list, item) }

// Deprecated: generated code no longer uses it.
func Unappend(t Thread, list Value) { core.Unappend(t, list) }

// Deprecated: generated code no longer uses it.
func SpanCapacity(t Thread, source core.Span) int { return core.SpanCapacity(t, source) }

// Deprecated: generated code no longer uses it.
func CanDrop(list Value, count uint32) bool { return core.CanDrop(list, count) }

// Deprecated: generated code no longer uses it.
func Drop(list Value, count uint32) Value { return core.Drop(list, count) }

// Deprecated: generated code no longer uses it.
func CanSetNumber(list Value) bool { return core.CanSetNumber(list) }

// Deprecated: generated code no longer uses it.
func SetNumber[N core.Position](list Value, i N, item float64) Value {
	return core.SetNumber[N](list, i, item)
}

// Deprecated: generated code no longer uses it.
func CanSet(list Value) bool { return core.CanSet(list) }

// Deprecated: generated code no longer uses it.
func Set[N core.Position](list Value, i N, item Value) Value { return core.Set[N](list, i, item) }

// Deprecated: generated code no longer uses it.
func FromField(v Value, name string) Value { return core.FromField(v, name) }

// Deprecated: generated code no longer uses it.
func FromElement(v Value, index int) Value { return core.FromElement(v, index) }

// Deprecated: generated code no longer uses it.
func IsNil(v Value) bool { return core.IsNil(v) }

// Deprecated: generated code no longer uses it.
func ToNumber(v Value) (float64, *Halt) { return core.ToNumber(v) }

// Deprecated: generated code no longer uses it.
type Int = core.Int

// Deprecated: generated code no longer uses it.
const DefaultMaxIterations = core.DefaultMaxIterations

// Deprecated: generated code no longer uses it.
const DefaultMaxDepth = core.DefaultMaxDepth

// Deprecated: generated code no longer uses it.
const DefaultMaxSize = core.DefaultMaxSize

// Deprecated: generated code no longer uses it.
type Options = core.Options

// Deprecated: generated code no longer uses it.
func ShareValues() { core.ShareValues() }

// Deprecated: generated code no longer uses it.
func DictPutRecord(t Thread, dict, key Value, shape *Shape, values ...Value) (Value, *Halt) {
	return core.DictPutRecord(t, dict, key, shape, values...)
}

// Deprecated: generated code no longer uses it.
func SetRecord[N core.Position](t Thread, list Value, i N, shape *Shape, values ...Value) Value {
	return core.SetRecord[N](t, list, i, shape, values...)
}

// Deprecated: generated code no longer uses it.
func Run[T any](ctx context.Context, options *core.Options, body func(Thread) (T, *Halt)) (T, *Halt) {
	return core.Run[T](ctx, options, body)
}

// Deprecated: generated code no longer uses it.
func Interrupted(ctx context.Context) *Halt { return core.Interrupted(ctx) }

// Deprecated: generated code no longer uses it.
type Director = core.Director

// Deprecated: generated code no longer uses it.
type Sequence = core.Sequence

// Deprecated: generated code no longer uses it.
func RunSequence[T any](ctx context.Context, options *core.Options, director core.Director, body func(Thread) (T, *Halt)) (T, *Halt) {
	return core.RunSequence[T](ctx, options, director, body)
}

// Deprecated: generated code no longer uses it.
type Wait = core.Wait

// Deprecated: generated code no longer uses it.
func CallApart(lasting, call context.Context, options *core.Options, wrapper func(Thread) (Value, *Halt)) (Value, *Halt) {
	return core.CallApart(lasting, call, options, wrapper)
}

// Deprecated: generated code no longer uses it.
func NewHostStream(body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return core.NewHostStream(body)
}

// Deprecated: generated code no longer uses it.
func ClosureParts(v Value) (int, Value) { return core.ClosureParts(v) }

// Deprecated: generated code no longer uses it.
func ClosureLike(original, annotations Value, call func(t Thread, a Value, b Value, c Value) (Value, *Halt)) Value {
	return core.ClosureLike(original, annotations, call)
}

// Deprecated: generated code no longer uses it.
func StreamLike(original Value, body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return core.StreamLike(original, body)
}

// Deprecated: generated code no longer uses it.
func IteratorLike(item Value, next func(Thread) (Value, *Halt)) Value {
	return core.IteratorLike(item, next)
}

// Deprecated: generated code no longer uses it.
func IteratorParts(v Value) (Value, core.Span) { return core.IteratorParts(v) }

// Deprecated: generated code no longer uses it.
func NextIterator(t Thread, v Value) (Value, *Halt) { return core.NextIterator(t, v) }

// Deprecated: generated code no longer uses it.
func DurationParts(v Value) (float64, float64) { return core.DurationParts(v) }

// Deprecated: generated code no longer uses it.
func DurationOf(months, ms float64) Value { return core.DurationOf(months, ms) }

// Deprecated: generated code no longer uses it.
type HaltParts = core.HaltParts

// Deprecated: generated code no longer uses it.
func TooManySteps(limit int) *Halt { return core.TooManySteps(limit) }

// Deprecated: generated code no longer uses it.
func Stage(source Value, body func(t Thread, out *Sink) *Halt) Value { return core.Stage(source, body) }

// Deprecated: generated code no longer uses it.
func TextLength(s Value) float64 { return core.TextLength(s) }

// Deprecated: generated code no longer uses it.
type TypeParts = core.TypeParts

// Deprecated: generated code no longer uses it.
type FieldParts = core.FieldParts

// Deprecated: generated code no longer uses it.
func TypeFor(v Value) Value { return core.TypeFor(v) }

// Deprecated: generated code no longer uses it.
func PartsOf(typ Value) core.TypeParts { return core.PartsOf(typ) }

// Deprecated: generated code no longer uses it.
func WrittenParts(typ Value) core.TypeParts { return core.WrittenParts(typ) }

// Deprecated: generated code no longer uses it.
func ForeignVector(data []float32) (Value, *Halt) { return core.ForeignVector(data) }

// Deprecated: generated code no longer uses it.
func ModelVector(model string, data []float32) (Value, *Halt) { return core.ModelVector(model, data) }

// Deprecated: generated code no longer uses it.
func NativeVector(v Value) (string, []float32) { return core.NativeVector(v) }

// Deprecated: generated code no longer uses it.
var FindZone = core.FindZone

// Deprecated: generated code no longer uses it.
func ParseDatetime(text Value) (Value, *Halt) { return dates.ParseDatetime(text) }

// Deprecated: generated code no longer uses it.
func ReadJSON(t Thread, text Value) (Value, *Halt) { return json.ReadJSON(t, text) }

// Deprecated: generated code no longer uses it.
func ParseJSON(t Thread, text Value) (Value, *Halt) { return json.ParseJSON(t, text) }

// Deprecated: generated code no longer uses it.
func AppendJSON(t Thread, buf []byte, v Value, indent bool) ([]byte, *Halt) {
	return json.AppendJSON(t, buf, v, indent)
}

// Deprecated: generated code no longer uses it.
func QuoteJSON(text string) string { return json.QuoteJSON(text) }

// Deprecated: generated code no longer uses it.
func ForeignJSON[T ~[]byte](data T) (Value, *Halt) { return json.ForeignJSON[T](data) }

// Deprecated: generated code no longer uses it.
type Room = text.Buffer

// Deprecated: generated code no longer uses it.
type FewSpans = text.FewSpans

// Deprecated: generated code no longer uses it.
type MatchCursor = text.MatchCursor

// Deprecated: generated code no longer uses it.
func CompareNumbers(a, b Value) float64 { return a.CompareTo(b) }

// Deprecated: generated code no longer uses it.
func CharCount(s Value) int64 { return s.CharCount() }

// Deprecated: generated code no longer uses it.
func FromWhole(x int64) float64 { return float64(x) }

// Deprecated: generated code no longer uses it.
func DictTake(dict, key Value) Value { return core.Reclaim(dict, key, core.DictPeek(dict, key)) }

// Deprecated: generated code no longer uses it.
func CheckRoom(t Thread, length float64) *Halt { return core.CheckCount(t, int64(length)) }

// ForeignInt boxes an integer for generated code that knows only plain numbers. An integer that would be
// rounded halts, since it is most likely an id.
//
// Deprecated: generated code no longer uses it.
func ForeignInt[T core.Integer](n T) (Value, *Halt) {
	if back, fits := core.NativeInt[T](float64(n)); !fits || back != n {
		return Value{}, core.Fail(core.CodeArgumentType, "%d is too large for a number to hold exactly; run rillc gen again, or pass it as a string", n)
	}
	return core.Number(float64(n)), nil
}

// LocalOffset is 0, since the generated code that calls it knows no zone but UTC.
//
// Deprecated: generated code calls package zones instead.
func LocalOffset(Value) float64 { return 0 }

// Deprecated: generated code calls package zones instead.
func LocalISO(v Value) (Value, *Halt) { return dates.ISO(v, core.Number(0)) }

// Deprecated: generated code calls package zones instead.
func LocalDate(v Value) (Value, *Halt) { return dates.DateText(v, core.Number(0)) }

// Deprecated: generated code calls package zones instead.
func LocalClock(v Value) (Value, *Halt) { return dates.ClockText(v, core.Number(0)) }

// Deprecated: generated code no longer uses it.
func Length(list Value) float64 { return list.Count() }

// Deprecated: generated code no longer uses it.
func WholeLength(list Value) int64 { return list.Len() }

// Deprecated: generated code no longer uses it.
func KeyCount(dict Value) float64 { return float64(dict.EntryCount()) }

// Deprecated: generated code no longer uses it.
func HasNothing(v Value) bool { return v.Len() == 0 }

// Deprecated: generated code calls FixedWith instead.
func Fixed(x Value, places float64) (Value, *Halt) { return FixedWith(x, places, Unset()) }
