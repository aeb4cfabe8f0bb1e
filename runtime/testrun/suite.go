// Package testrun is the main function of the binary that `rillc test` builds for a test file, and the functions
// that the file calls as test::. Only generated code and rillc use it.
//
// A process runs one test, so no fake, clock or crash of one test can reach another. rillc passes a Request as
// the argument, and reads an Outcome from a file. The test's session is the run's rt.Hook, so every host call
// and every timer goes through it. A call goes to its fake if it has one. Otherwise it goes to the test's
// recording, or to the real mount if the test is live, or else it fails the test.
package testrun

// Suite is what rillc builds into the binary.
type Suite struct {
	// Joined is the name under which the script and its test file were compiled as one source. The lines of
	// TestFile come after the Offset lines of the script.
	Joined, TestFile string
	Offset           int
	// Handler is set if the script is a project's, and takes its arguments as flags.
	Handler bool
	// Funcs has every host function that can be faked, by a name such as fs::read.
	Funcs map[string]Func
	// Probes are the places that --cover counts.
	Probes []Probe
}

// Func is a host function's signature.
type Func struct {
	// Params leaves out the one that takes further arguments, if it is Variadic.
	Params   []Param
	Variadic bool
	// Result is nil for a function that only gives true.
	Result *Type
	// Text is the signature as `rillc describe` writes it, and Bars how a fake for it would start.
	Text, Bars string
}

// Param is a parameter of a Func.
type Param struct {
	Name string
	Type *Type
}

// Type is the type of a host function's parameter or result, which a fake is checked against. A nil Type accepts
// anything.
type Type struct {
	// Kinds has a bit for each rt.Kind that is allowed. The bit of the invalid kind means that nil is allowed.
	Kinds uint32
	Text  string
	// Item is what a list, a stream or a dict without Fields holds.
	Item   *Type            `json:",omitempty"`
	Fields map[string]*Type `json:",omitempty"`
	// Resolves is set for a stream that has a resolution.
	Resolves bool `json:",omitempty"`
}

// Probe is a statement, and how often it ran.
type Probe struct {
	File                string
	Line, Column, Count int
}

// Request is the binary's one argument, as JSON.
type Request struct {
	Test string
	// Live lets a call with no fake reach its mount.
	Live bool
	// Recording is the file of the test's journal. Record writes it, and a test that is not Live replays it if it is there.
	Recording string
	Record    bool
	// Outcome is the file to write an Outcome to. A host may be printing to standard output.
	Outcome string
}

// Outcome is what became of a test.
type Outcome struct {
	// NoTest is set if the variable turned out to hold no closure.
	NoTest  bool
	Failure *Failure
	Logs    []string
	Probes  []Probe
}

// Failure is why a test failed.
type Failure struct {
	// Code is the halt's atom, or CodeFailed.
	Code    string `json:"code"`
	Message string `json:"message"`
	// Place is where it started, if that is known.
	Place
	// Trace has the other places that the halt went through.
	Trace []Place `json:"trace,omitempty"`
}

// Place is a position in a script, and the text of its line.
type Place struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Source string `json:"source,omitempty"`
}

// CodeFailed is the code of a failure that the test runner itself finds, such as a failed check or a call that
// has no fake.
const CodeFailed = "TEST_FAILED"
