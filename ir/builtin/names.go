package builtin

import (
	"slices"
	"strings"
	"sync"

	"github.com/rillc/rillc/ir"
)

// spelled is the names that generated code uses in package rt, and in the packages under it, although no row has
// them. They are types, constants, and the functions that package codegen calls by itself. A method is written as
// in ir.Prim.Go.
var spelled = slices.Concat(
	strings.Fields(`
		Value Halt Thread Closure Code Source SourceLine Site Shape Pattern Cursor Defers Sink Buffer Tally Timeout Background
		FieldName ListBuilder NumberListBuilder
		Number Bool String ASCII Atom Digits Unset Dict Tuple RangeOf NewShape NewClosure EnvOf Decode NewHandle ExactInt
		ForeignString
		FloatOfInt IntOfFloat RangeEnd Before CharAt Chunks QuickStepsDue Unreachable CallHost FormOfMember
		DivisionByZero Overflow ByGuard ByRetry FanInOrder FanPure FanWaiting ToEnd AnyIterable
		t.Enter t.Due t.PollSlow t.TooDeep t.Descend t.StepsDue t.Host .In .Is .IsNumber .Float .Bool .Items .Span .Head .Site .Values .Fits`),
	kindNames(),
	inPackage("typed", "Table Pool BriefList Slot Converter Nested BoxValues UnboxValues BoxSlice UnboxSlice BoxTable UnboxTable Share ShareEach ShareTable Equal"),
	inPackage("bind", `
		Answer Any Approve AsAny AsArray AsBool AsDuration AsFloat AsFunc AsHandle AsInt AsJSON AsMap AsOutcome AsPointer AsPrinted
		AsQuotedBool AsQuotedFloat AsQuotedInt AsSlice AsString AsStructPointer AsText AsTime AsValue AsVector At Call Callbacks
		Checked Compact Config Converts Copied Dict Duration Error Field Fields Finite Float Found Func
		GeneratedCodeNeedsRuntimeFormat3 If IfReachable InElement InKey Invoke InvokeStream JSON Keys Load Map NeedsApproval NewAskingScript NewScript NotFunc OfChannel OfFallibleSeq OfKinds OfSeq Open
		OptionalField Place Placed Reach Recover RememberedText Rest Run Script Shared Spread Streams Text Time ToChannel
		ToFallibleSeq ToSeq UnlessNil Vector`),
)

// kindNames gives the two constants of each kind: KindList is the kind itself, and AnyList is the set that has only
// that kind.
func kindNames() (names []string) {
	for kind := range (ir.Anything | ir.Unset).Each() {
		word := strings.ToUpper(kind.String()[:1]) + kind.String()[1:]
		names = append(names, "Kind"+word, "Any"+word)
	}
	return names
}

func inPackage(name, members string) (names []string) {
	for member := range strings.FieldsSeq(members) {
		names = append(names, name+"."+member)
	}
	return names
}

// RuntimeNames gives every name that generated code may use in package rt and in the packages under it, written as
// in ir.Prim.Go. Package codegen refuses any other name, and a test checks that rt exports no more than it needs
// for these.
var RuntimeNames = sync.OnceValue(func() map[string]bool {
	names := PrimitiveNames()
	for _, name := range spelled {
		names[name] = true
	}
	return names
})

// PrimitiveNames gives the functions and methods of the runtime that the rows name, written as in ir.Prim.Go. The
// evaluator's table of primitives is generated from them.
func PrimitiveNames() map[string]bool {
	names := map[string]bool{}
	for _, p := range prims {
		if !strings.HasPrefix(p.Go, "go.") && !strings.HasPrefix(p.Go, "helper.") {
			names[p.Go] = true
		}
	}
	for _, row := range slices.Concat(functions, methods, []*ir.Builtin{RoundWhole}) {
		for ; row != nil && row.Go != ""; row = row.WithClosure {
			names[row.Go] = true
		}
	}
	return names
}
