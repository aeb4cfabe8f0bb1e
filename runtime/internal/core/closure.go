package core

import (
	"unsafe"
)

// Entry is the code of a closure, for callers that do not know which closure they have.
//
// The arguments are a, b and c, with Unset for each that is absent. A closure of more than
// three parameters gets a tuple of the third and later ones in c. A closure of no parameter
// gets its caller's $ in a, and one of a single parameter gets a fold's $@ in b.
type Entry func(t Thread, closure *Closure, a, b, c Value) (Value, *Halt)

// Code is what all closures made from one literal share.
type Code struct {
	Entry  Entry
	Params []string
	// Required counts the parameters up to the last that has no default.
	Required int
	// Variadic is set for a host function that takes further arguments, in c as above.
	Variadic bool
	// UsesSelf is set if the body reads a $ that a dict around the closure binds.
	UsesSelf bool
	// IsHost is set if it only calls a host function.
	IsHost bool
	// AcceptsInvalid has a bit for each parameter that takes an invalid value.
	AcceptsInvalid uint64
	// Fingerprint is equal for literals that are written alike in one scope.
	Fingerprint uint64
}

// Closure is code with its captured variables.
type Closure struct {
	code *Code
	env  unsafe.Pointer
	self Value // the dict that holds it, or the zero Value
	// signature is its closure type, or Unset if it declares no type, default or parameter
	// annotation. annotations is a dict, or Unset.
	signature, annotations Value
}

// NewClosure makes a closure over the variables in env.
func NewClosure[Env any](code *Code, env *Env, signature, annotations Value) Value {
	return (&Closure{code: code, env: unsafe.Pointer(env), signature: signature, annotations: annotations}).Value()
}

// EnvOf gives back the env that a closure was made with.
func EnvOf[Env any](c *Closure) *Env { return (*Env)(c.env) }

// Value boxes the closure.
func (c *Closure) Value() Value { return pointingAt(KindClosure, c, 0) }

// Closure unboxes a closure.
func (v Value) Closure() *Closure { return (*Closure)(v.p) }

// Params names the parameters.
func (c *Closure) Params() []string { return c.code.Params }

// Self is the dict that a closure is bound to, or else the given $.
func Self(closure, otherwise Value) Value {
	if self := closure.Closure().self; self.Is(KindDict) {
		return self
	}
	return otherwise
}

// Call calls a closure, or a stream for its resolution.
func Call(t Thread, callee Value, args ...Value) (Value, *Halt) {
	if !callee.Is(KindClosure) {
		return callOther(t, callee, args)
	}
	c := callee.Closure()
	if len(args) < c.code.Required || len(args) > len(c.code.Params) && !c.code.Variadic {
		return Value{}, wrongCount(c.code, len(args))
	}
	passed := [3]Value{Unset(), Unset(), Unset()}
	copy(passed[:], args)
	if len(c.code.Params) > len(passed) || c.code.Variadic {
		rest := make([]Value, max(len(c.code.Params), len(args), 2)-2)
		for i := range rest {
			rest[i] = Unset()
		}
		copy(rest, args[min(2, len(args)):])
		passed[2] = Tuple(rest...)
	}
	return c.code.Entry(t, c, passed[0], passed[1], passed[2])
}

func (c *Code) takes(count int) bool { return len(c.Params) == count && !c.Variadic }

// Call1 is Call with one argument.
func Call1(t Thread, callee, a Value) (Value, *Halt) {
	if c := callee.Closure(); callee.Is(KindClosure) && c.code.takes(1) {
		return c.code.Entry(t, c, a, Unset(), Unset())
	}
	return Call(t, callee, a)
}

// Call2 is Call with two arguments.
func Call2(t Thread, callee, a, b Value) (Value, *Halt) {
	if c := callee.Closure(); callee.Is(KindClosure) && c.code.takes(2) {
		return c.code.Entry(t, c, a, b, Unset())
	}
	return Call(t, callee, a, b)
}

// CallBare is `$f()`: a bound $ is the first argument, or the $ of a closure that takes none.
func CallBare(t Thread, callee, pipe Value) (Value, *Halt) {
	if !callee.Is(KindClosure) || pipe.Is(KindUnset) {
		return Call(t, callee)
	}
	if c := callee.Closure(); c.code.takes(0) {
		return c.code.Entry(t, c, pipe, Unset(), Unset())
	}
	return Call1(t, callee, pipe)
}

// CallPiped is `pipe -> $f(args)` with no $ among the arguments. The piped value, which is
// first in all, is passed if the others are too few.
func CallPiped(t Thread, callee Value, all ...Value) (Value, *Halt) {
	if callee.Is(KindClosure) && len(all)-1 < callee.Closure().code.Required {
		return Call(t, callee, all...)
	}
	return Call(t, callee, all[1:]...)
}

// CallFold calls the body of fold or acc.
func CallFold(t Thread, callee, item, accumulator Value) (Value, *Halt) {
	c := callee.Closure()
	if c.code.takes(1) || c.code.takes(2) && c.code.Params[1] == "@" {
		return c.code.Entry(t, c, item, accumulator, Unset())
	}
	return Call(t, callee, item)
}

func callOther(t Thread, callee Value, args []Value) (Value, *Halt) {
	switch {
	case callee.Is(KindInvalid):
		return Value{}, Access(callee)
	case callee.Is(KindStream) && len(args) == 0:
		return resolveStream(t, callee)
	case callee.Is(KindAtom) && len(args) <= 2:
		parts := [2]Value{Unset(), Unset()}
		copy(parts[:], args)
		return CallAtom(callee, parts[0], parts[1])
	}
	return Value{}, Fail(CodeType, "a %s cannot be called", callee.KindName())
}

func wrongCount(code *Code, got int) *Halt {
	if got < code.Required {
		return Fatal(CodeMissingArgument, "missing argument for parameter '%s'", code.Params[got])
	}
	return Fatal(CodeExtraArgument, "too many arguments: the closure takes %d, and was given %d", len(code.Params), got)
}

// MayCallHost tells whether calling a value runs a host function and no script around it, or
// resolves a stream.
func MayCallHost(callee Value) bool {
	return callee.Is(KindStream) || callee.Is(KindClosure) && callee.Closure().code.IsHost
}
