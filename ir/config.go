package ir

import "github.com/rillc/rillc/parser"

// Config is what a script is compiled against.
type Config struct {
	Hosts []*Host
	// Module finds the script behind use<module:a.b>. It gives the same Script for the same
	// file, with the diagnostics of parsing it only the first time. It may be nil.
	Module func(path []string) (*parser.Script, []parser.Diagnostic, error)
	// Context gives the kinds of each key of use<context:key>.
	Context map[string]Kinds
	// MissingHost gives the hint for a host that is not bound. It may be nil, or give "".
	MissingHost func(name string) string
	// Handler names a top-level closure that the script gives in place of its own result.
	Handler string
	// Served names the top-level closures that a server offers, whose types must therefore have a form in JSON.
	Served []string
	// Prelude runs first, in a scope around the script's. An editor sees a test file so. It may be nil.
	Prelude *parser.Script
	// Export asks for an entry point to each top-level closure whose parameters are all typed.
	Export bool
	// Caller gives the Go side of each export, whose Params it sees. It may be nil, and then Go's types prove nothing.
	Caller func(script *parser.Script, exports []*Export) []*GoMethod
	// Types are captured before the script's first statement.
	Types []NamedType
	// KeepZero has ?? keep 0 and false, as rill does since 0.21.
	KeepZero bool
	// Unoptimized keeps every value boxed and every call dynamic.
	Unoptimized bool
	// Journaled adds the marks that a journal needs to repeat an interruption. They do nothing in a run without one.
	Journaled bool
	// Evaluated is set if the program is for the evaluator, and not for package codegen.
	Evaluated bool
	// Session is set if the script is one entry of a REPL.
	Session *Session
	// TakesClosures is set if Go may hand the script closures that it did not make, as it may with Export or Hosts.
	TakesClosures bool
	// Poll, if set, is called with 1 for each node that lowering or specialising visits, and with 0 between the larger
	// steps of the optimiser. It may panic to end the compilation.
	Poll func(visits int)
	// After, if set, is shown the program after each pass.
	After func(pass string, program *Program)
}

// Session keeps the variables of the top level outside the program, where all the entries of a REPL share them. So
// a closure of one entry sees what a later one captures, as it would in one script.
type Session struct {
	// Names are the variables that have a value so far.
	Names []string
	// Read takes a key, and gives what Write was last given with it, or Unset. A variable's key is its name.
	Read, Write *HostFunc
}

// Host is a Go package or type whose functions a script may call.
type Host struct {
	Name  string
	Funcs []*HostFunc
	Atoms []string
}

// HostFunc is one function of a Host.
type HostFunc struct {
	// Builtin describes the generated wrapper that Go names, in the package of the script's
	// code. Its Effects include Threaded and Halts.
	Builtin
	// Variadic makes the last parameter stand for any number of arguments. The wrapper gets
	// them as one tuple.
	Variadic bool
	// Fallible is set if the Go function returns an error or may give nil.
	Fallible bool
	// Fields describes a result that is a dict with exactly these keys, or a list of such.
	Fields map[string]Kinds
	// Lent is the type of a result that may be borrowed, or nil. GoLending names the wrapper that gives it unconverted.
	Lent      *Foreign
	GoLending string
	// Schema is its signature in full, or nil. GivesData is set if the field `data` of its result has
	// the type that is its second argument.
	Schema    *Schema
	GivesData bool
	// Library is the built-in function that it stands for, and Template the text. Either takes the
	// place of a wrapper.
	Library  *Builtin
	Template *Template
	// Member is set if it takes nothing and gives a dict of closures, which a script reads as a field of the host.
	Member bool
	// Unbindable says why the function cannot be called, naming the parameter; or is "".
	Unbindable string
	// Remedy is the hint that goes with Unbindable, or "" for the usual one.
	Remedy string
}

// Export is a top-level closure that Go may call once the script has run.
type Export struct {
	Name        string
	Description string
	Syntax      *parser.Closure
	// Params and Result give the entry point's Go types, by the rule of Builtin, unless it borrows an argument or
	// gives a typed result. Entry has those that it ends up with.
	Params []Kinds
	Result Kinds
	// Func reads the closure and calls it. Given is what is known of the arguments that Go gives it.
	Func  *Function
	Given []*Type
	// Method is nil without a Config.Caller.
	Method *GoMethod
	// Entry takes the script's variables, then the parameters.
	Entry *Instance
}

// Func finds a function by its name in rill. It gives nil if there is none, or no host.
func (h *Host) Func(name string) *HostFunc {
	if h != nil {
		for _, fn := range h.Funcs {
			if fn.Name == name {
				return fn
			}
		}
	}
	return nil
}

// HasTypedResult tells whether the entry point may give its result in any layout.
func (e *Export) HasTypedResult() bool { return e.Method != nil && e.Method.TakesTyped }

// Argument gives the parameter of Entry that takes the i-th argument, once that is in statements.
func (e *Export) Argument(i int) *Var { return e.Entry.Params[len(e.Entry.Params)-len(e.Params)+i] }
