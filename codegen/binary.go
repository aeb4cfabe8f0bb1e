package codegen

import (
	"strconv"
	"time"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/setup"
)

const (
	binaryAppPath   = "github.com/rillc/rillc/runtime/app"
	binaryServePath = binaryAppPath + "/serve"
	binarySetupPath = "github.com/rillc/rillc/runtime/setup"
)

// Binary is a main package: a file for each script, and then one that ties them to package app.
type Binary struct {
	Scripts []BinaryScript
	// Timeout and the limits are those of app.Config.
	Timeout                          time.Duration
	MaxIterations, MaxDepth, MaxSize int
	// Handler is what the script was compiled with as ir.Config.Handler.
	Handler string
	// Bindings are the hosts, and Configs has the JSON of each, or "".
	Bindings []*host.Binding
	Configs  []string
	// Hooked is Binder.Hooked.
	Hooked bool
	// Unlinked leaves the hosts' code out, for a binary whose hook answers every call.
	Unlinked bool
	// Main names a func(app.Config, *setup.Plan) of the package that stands in for app.Main, or is "".
	Main string
	// Setup has all but its Hosts, which are made from Bindings.
	Setup setup.Plan
	// Journal is nil for a binary without one.
	Journal *BinaryJournal
	// Serve is nil for a binary that cannot serve.
	Serve *BinaryServer
	// CodeMode is nil unless the binary runs the scripts of its clients. Then it must be Hooked.
	CodeMode *BinaryCodeMode
}

// BinaryServer is what --serve adds to a Binary of one script.
type BinaryServer struct {
	Name, Version string
	// Handlers gives an ordered of the closures to serve. It is nil if the Binary has a Handler.
	Handlers *ir.Program

	names Names
}

// BinaryScript is one script of a Binary.
type BinaryScript struct {
	// Name chooses it on the command line, if there are several.
	Name    string
	Program *ir.Program

	names Names
}

func newMainFile() *jen.File {
	file := jen.NewFile("main")
	file.HeaderComment(host.GeneratedLine)
	file.ImportNames(map[string]string{rtPath: "rt", bindPath: "bind", binaryAppPath: "app", binarySetupPath: "setup"})
	return file
}

// ScriptFile gives the file of one script. Different scripts' may be made at the same time.
func (b *Binary) ScriptFile(i int) *jen.File {
	file := newMainFile()
	var declarations jen.Code
	declarations, b.Scripts[i].names = Script(b.Scripts[i].Program, "s"+strconv.Itoa(i+1)+"_")
	file.Add(declarations)
	if b.Serve != nil && b.Serve.Handlers != nil {
		declarations, b.Serve.names = Script(b.Serve.Handlers, "served_")
		file.Add(declarations)
	}
	return file
}

// MainFile gives the main function and the hosts' wrappers. It comes after every ScriptFile.
func (b *Binary) MainFile() (*jen.File, error) {
	file := newMainFile()
	main := file.Null()
	binder := NewBinder(file, b.Bindings, "host_")
	binder.Hooked, binder.unlinked = b.Hooked, b.Unlinked
	var scripts []jen.Code
	for _, script := range b.Scripts {
		binder.Wrap(script.Program)
		entry := script.entry()
		if b.Serve != nil && b.Serve.Handlers != nil {
			binder.Wrap(b.Serve.Handlers)
			entry[jen.Id("Handlers")] = binaryRun(b.Serve.names)
		}
		scripts = append(scripts, entry.values())
	}
	config := binaryFields{}
	config.set("Timeout", int(b.Timeout))
	config.set("MaxIterations", b.MaxIterations)
	config.set("MaxDepth", b.MaxDepth)
	config.set("MaxSize", b.MaxSize)
	config[jen.Id("Scripts")] = binaryList(jen.Qual(binaryAppPath, "Script"), scripts)
	if b.Handler != "" {
		config[jen.Id("Handler")] = jen.Qual(binaryAppPath+"/handler", "New").Call(jen.Lit(b.Handler))
	}
	if b.Journal != nil {
		config[jen.Id("Journal")] = b.journal()
	}
	if b.Serve != nil {
		config[jen.Id("Serve")] = b.server()
	}
	planned := jen.Nil()
	if len(b.Bindings)+len(b.Setup.Context) > 0 {
		plan, err := b.plan(binder)
		if err != nil {
			return nil, err
		}
		file.Var().Id("plan_").Op("=").Add(plan)
		planned = jen.Op("&").Id("plan_")
		config[jen.Id("Open")] = jen.Id("plan_").Dot("Open")
		config[jen.Id("Hide")] = jen.Id("plan_").Dot("Hide")
	}
	configured := jen.Qual(binaryAppPath, "Config").Add(config.values())
	start := jen.Qual(binaryAppPath, "Main").Call(configured)
	if b.Main != "" {
		start = jen.Id(b.Main).Call(configured, planned)
	}
	if b.CodeMode != nil {
		start = b.CodeMode.start(binder, configured)
	}
	main.Func().Id("main").Params().Block(start).Line()
	return file, nil
}

func (s BinaryScript) entry() binaryFields {
	entry := binaryFields{}
	entry.set("Name", s.Name)
	entry.set("ReadsInput", s.Program.ReadsInput)
	if len(s.Program.Atoms) > 0 {
		entry[jen.Id("Atoms")] = jen.Index().String().ValuesFunc(func(g *jen.Group) {
			for _, atom := range s.Program.Atoms {
				g.Lit(atom)
			}
		})
	}
	entry[jen.Id("Run")] = binaryRun(s.names)
	return entry
}

// binaryRun runs a program with variables of its own.
func binaryRun(names Names) jen.Code {
	return jen.Func().
		Params(jen.Id("t").Add(rt("Thread")), jen.Id("input").Add(rt("Value"))).
		Params(rt("Value"), jen.Op("*").Add(rt("Halt"))).
		Block(jen.Return(jen.Id(names.Run).Call(jen.Id("t"), jen.New(jen.Id(names.Env)), jen.Id("input"))))
}

func (b *Binary) server() jen.Code {
	return jen.Qual(binaryServePath, "New").Call(append([]jen.Code{b.servedProject()}, b.serverExtensions()...)...)
}

func (b *Binary) servedProject() jen.Code {
	project := binaryFields{}
	project.set("Name", b.Serve.Name)
	project.set("Version", b.Serve.Version)
	project.set("Handler", b.Handler)
	return jen.Qual(binaryServePath, "Project").Add(project.values())
}

func (b *Binary) plan(binder *Binder) (jen.Code, error) {
	var hosts, values []jen.Code
	for i, binding := range b.Bindings {
		entry := binaryFields{}
		entry.set("Name", binding.Host.Name)
		entry.set("Config", b.Configs[i])
		// A recorded test needs the config of a host that is not linked too, to notice a change.
		if !b.Unlinked {
			opener, err := binder.Opener(binding)
			if err != nil {
				return nil, err
			}
			if opener != nil {
				entry[jen.Id("Open")] = opener
			}
		}
		hosts = append(hosts, entry.values())
	}
	for _, value := range b.Setup.Context {
		entry := binaryFields{}
		entry.set("Key", value.Key)
		entry.set("Type", value.Type)
		entry.set("Text", value.Text)
		values = append(values, entry.values())
	}
	plan := binaryFields{
		jen.Id("Hosts"):   binaryList(jen.Qual(binarySetupPath, "Host"), hosts),
		jen.Id("Context"): binaryList(jen.Qual(binarySetupPath, "Value"), values),
	}
	plan.set("File", b.Setup.File)
	plan.set("Dir", b.Setup.Dir)
	plan.set("Timeout", int(b.Setup.Timeout))
	return jen.Qual(binarySetupPath, "Plan").Add(plan.values()), nil
}

// binaryFields is a struct literal.
type binaryFields jen.Dict

// set adds a string, an int or a bool, unless it is zero.
func (f binaryFields) set(name string, value any) {
	if value != "" && value != 0 && value != false {
		f[jen.Id(name)] = jen.Lit(value)
	}
}

func (f binaryFields) values() *jen.Statement { return jen.Values(jen.Dict(f)) }

func binaryList(element jen.Code, items []jen.Code) jen.Code {
	return jen.Index().Add(element).Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, items...)
}
