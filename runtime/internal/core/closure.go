package core

import (
	"math"
	"unsafe"
)

// Entry is the calling convention of a closure, for callers that do not know which closure they have.
//
// The arguments are a, b and c, with Unset for each that is absent. A closure that is variadic or has more
// than three parameters gets a tuple of the third and later ones in c. A closure of no parameters gets its
// caller's $ in a, and one of a single parameter gets a fold's $@ in b.
type Entry func(t Thread, closure *Closure, a, b, c Value) (Value, *Halt)

// Code is what all closures made from one literal share.
type Code struct {
	Entry  Entry
	Params []string
	// Required counts the parameters up to the last that has no default.
	Required int
	// Variadic is set for a host function that takes any number of further arguments.
	Variadic bool
	// UsesSelf is set if the body reads a $ that would be the dict which holds the closure. Such a closure is
	// called a method, and BindMethods binds it.
	UsesSelf bool
	// IsHost is set if the closure does nothing but call a host function.
	IsHost bool
	// AcceptsInvalid has a bit for each parameter that takes an invalid value.
	AcceptsInvalid uint64
	// Fingerprint is equal for literals that are written alike in one scope, and serves `==`. It is 0 for
	// code that equals only itself.
	Fingerprint uint64

	isRemote bool
}

// NewRemoteCode begins the Code of a closure that stands for a server's function, such as an MCP tool. Such a
// closure runs only when it is called: naming it does not invoke it, even if it has no parameters.
func NewRemoteCode() *Code {
	return &Code{IsHost: true, AcceptsInvalid: math.MaxUint64, isRemote: true}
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

// NewClosure makes a closure over the captured variables in env. The signature is its closure type and
// annotations is a dict, and either may be Unset.
func NewClosure[Env any](code *Code, env *Env, signature, annotations Value) Value {
	return (&Closure{code: code, env: unsafe.Pointer(env), signature: signature, annotations: annotations}).Value()
}

// EnvOf gives back the env that a closure was made with.
func EnvOf[Env any](c *Closure) *Env { return (*Env)(c.env) }

// Value boxes the closure.
func (c *Closure) Value() Value { return pointingAt(KindClosure, c, 0) }

// Closure unboxes a closure.
func (v Value) Closure() *Closure { return (*Closure)(v.p) }

// Params returns the names of the parameters.
func (c *Closure) Params() []string { return c.code.Params }

// Self returns the $ of a method's body, which is the dict that the closure is bound to. For a closure that
// is bound to none, it returns its second argument.
func Self(closure, otherwise Value) Value {
	if self := closure.Closure().self; self.Is(KindDict) {
		return self
	}
	return otherwise
}

// Call calls a closure with any number of arguments, and halts if it takes another number. A script may also
// call a stream, for its resolution, and an atom, to make an invalid value.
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

// Call1 calls callee with one argument. It goes straight to the Entry of a closure that takes exactly one.
func Call1(t Thread, callee, a Value) (Value, *Halt) {
	if c := callee.Closure(); callee.Is(KindClosure) && c.code.takes(1) {
		return c.code.Entry(t, c, a, Unset(), Unset())
	}
	return Call(t, callee, a)
}

// Call2 calls callee with two arguments. It goes straight to the Entry of a closure that takes exactly two.
func Call2(t Thread, callee, a, b Value) (Value, *Halt) {
	if c := callee.Closure(); callee.Is(KindClosure) && c.code.takes(2) {
		return c.code.Entry(t, c, a, b, Unset())
	}
	return Call(t, callee, a, b)
}

// CallBare is `$f()`, a call with no written arguments. If $ is bound, it is given as pipe and becomes the
// first argument, or the $ of a closure that has no parameters.
func CallBare(t Thread, callee, pipe Value) (Value, *Halt) {
	if !callee.Is(KindClosure) || pipe.Is(KindUnset) {
		return Call(t, callee)
	}
	if c := callee.Closure(); c.code.takes(0) {
		return c.code.Entry(t, c, pipe, Unset(), Unset())
	}
	return Call1(t, callee, pipe)
}

// CallPiped is `pipe -> $f(args)` with no $ among the arguments. The piped value is the first of all, and is
// passed on only if the written arguments are too few for the closure.
func CallPiped(t Thread, callee Value, all ...Value) (Value, *Halt) {
	if callee.Is(KindClosure) && len(all)-1 < callee.Closure().code.Required {
		return Call(t, callee, all...)
	}
	return Call(t, callee, all[1:]...)
}

// CallFold calls the closure that is the body of `fold` or `acc`, with an item and the accumulator.
func CallFold(t Thread, callee, item, accumulator Value) (Value, *Halt) {
	c := callee.Closure()
	if c.code.takes(1) || c.code.takes(2) && c.code.Params[1] == "@" {
		return c.code.Entry(t, c, item, accumulator, Unset())
	}
	return Call(t, callee, item)
}

// callOther calls a value that is not a closure.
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

// MayCallHost tells whether calling a value goes straight to a host function, with no script code around it,
// or resolves a stream.
func MayCallHost(callee Value) bool {
	return callee.Is(KindStream) || callee.Is(KindClosure) && callee.Closure().code.IsHost
}

// IsRemote tells whether a value is a closure whose Code came from NewRemoteCode.
func IsRemote(v Value) bool { return v.Is(KindClosure) && v.Closure().code.isRemote }

// HasCode tells whether a closure is one of that code.
func HasCode(closure Value, code *Code) bool { return closure.Closure().code == code }
