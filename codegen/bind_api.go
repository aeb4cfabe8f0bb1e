package codegen

import (
	"bytes"
	"fmt"
	goparser "go/parser"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// formatGuard is the constant of package bind that only a runtime which has all that this rillc calls declares.
const formatGuard = "GeneratedCodeNeedsRuntimeFormat3"

// Library is a script that becomes a file of a Go package.
type Library struct {
	// Name is the exported stem of RunName, LoadName and NameScript.
	Name string
	// Path and Package are the package's import path and name.
	Path, Package string
	// Taken holds the names that the package's other files declare.
	Taken    map[string]bool
	Types    []*host.Named
	Bindings []*host.Binding
	Script   *parser.Script
	// Program was compiled with Export and with Methods as its Caller, after host.NameWrappers was given Prefix.
	Program *ir.Program
	// Compiler names rillc and its version, for the header.
	Compiler string
}

// Prefix starts every unexported name of the file. No Name has an underscore, so no two collide.
func (l Library) Prefix() string { return "rill" + l.Name + "_" }

// Source gives the file.
func (l Library) Source() ([]byte, error) {
	for _, name := range []string{"Run" + l.Name, "Load" + l.Name, l.Name + "Script"} {
		if l.Taken[name] {
			return nil, fmt.Errorf("package %s already declares %s; rename that or the script, or choose another stem with --name", l.Package, name)
		}
	}
	source, err := l.render(nil)
	if err != nil {
		return nil, err
	}
	// Go forbids an import and a declaration of one name, even in different files.
	head, err := goparser.ParseFile(token.NewFileSet(), "", source, goparser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	// Every import keeps or gets a name, or another could take the one that is given up.
	aliases, collides := map[string]string{}, false
	for _, spec := range head.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		for l.Taken[name] {
			name, collides = name+"pkg", true
		}
		aliases[imported] = name
	}
	if !collides {
		return source, nil
	}
	return l.render(aliases)
}

func (l Library) render(aliases map[string]string) ([]byte, error) {
	file := jen.NewFilePathName(l.Path, l.Package)
	file.HeaderComment(host.GeneratedLine)
	file.HeaderComment("// Source: " + strings.Map(printable, l.Script.File.Name) + ", compiled by " + l.Compiler + ".")
	file.ImportNames(map[string]string{rtPath: "rt", bindPath: "bind", bindAPIPath: "rill", rtPath + "/typed": "typed"})
	for imported, alias := range aliases {
		file.ImportAlias(imported, alias)
	}
	file.Comment("If this is undefined, the runtime is of another version than the rillc that wrote this file: run go generate.")
	file.Const().Id("_").Op("=").Add(bindName(formatGuard)).Line()

	// The API comes first in the file, and is written last.
	api := &apiWriter{Library: l, Binder: NewBinder(file, l.Bindings, l.Prefix()+"go_"), top: file.Null()}
	api.asks = true
	api.script = newGenerator(l.Program, l.Prefix())
	api.script.library = api
	api.names = api.script.write()
	file.Line()
	api.Wrap(l.Program)
	api.write()
	file.Add(api.script.source())
	var out bytes.Buffer
	if err := file.Render(&out); err != nil {
		return nil, fmt.Errorf("internal error: the generated Go is malformed, which is a bug in rillc: %w", err)
	}
	return out.Bytes(), nil
}

// apiWriter writes the exported part of a Library.
type apiWriter struct {
	Library
	*Binder
	script *generator
	names  Names
	top    *jen.Statement
}

func (w *apiWriter) export(doc string, declaration jen.Code) {
	for line := range strings.Lines(doc) {
		w.top.Comment(strings.TrimRight("// "+strings.Map(printable, line), " ")).Line()
	}
	w.top.Add(declaration).Line().Line()
}

// printable keeps out of a comment what the Go compiler refuses even there.
func printable(r rune) rune {
	if !strconv.IsGraphic(r) {
		return ' '
	}
	return r
}

func (w *apiWriter) write() {
	file, script := path.Base(w.Script.File.Name), w.Name+"Script"
	names := newAPINames("input", "options", "env", "err", "t")
	params, hosts := []jen.Code{bindContextParam()}, []jen.Code(nil)
	for _, binding := range w.Bindings {
		if binding.Receiver == nil {
			hosts = append(hosts, jen.Nil())
			continue
		}
		name := names.param(binding.Host.Name)
		params, hosts = append(params, jen.Id(name).Add(w.goType(binding.Receiver))), append(hosts, jen.Id(name))
	}
	atoms := jen.Index().String().ValuesFunc(func(g *jen.Group) {
		for _, atom := range w.Program.Atoms {
			g.Lit(atom)
		}
	})
	constructor := "NewScript"
	if len(hosts) > 0 {
		constructor = "NewAskingScript"
	}
	newScript := bindName(constructor).Call(atoms, jen.Index().Any().Values(hosts...), jen.Id("options"))
	input, options := jen.Id("input").Any(), jen.Id("options").Op("...").Qual(bindAPIPath, "Option")

	w.export(fmt.Sprintf("Run%s runs %s once, and gives its result. The input is the script's $, or nil for none.\nEvery error is a *rill.Error.", w.Name, file),
		jen.Func().Id("Run"+w.Name).Params(append(slices.Clip(params), input, options)...).Params(jen.Qual(bindAPIPath, "Value"), jen.Error()).Block(
			jen.Return(bindName("Run").Call(jen.Id("ctx"), newScript, jen.Id(w.names.Run), jen.Id("input")))))
	if len(w.Program.Exports) == 0 {
		return
	}

	given := jen.Nil()
	if w.Program.ReadsInput {
		params, given = append(params, input), jen.Id("input")
	}
	w.export(fmt.Sprintf("%s is %s after its top level has run. Its methods are the script's typed closures,\nand may be called from many goroutines. Every error is a *rill.Error.", script, file),
		jen.Type().Id(script).Struct(jen.Id("script").Op("*").Add(bindName("Script")), jen.Id("env").Op("*").Id(w.names.Env)))
	w.export(fmt.Sprintf("Load%s runs the top level of %s. The context bounds only that; the options hold for every call.", w.Name, file),
		jen.Func().Id("Load"+w.Name).Params(append(params, options)...).Params(jen.Op("*").Id(script), jen.Error()).Block(
			jen.Id("s").Op(":=").Add(newScript),
			jen.List(jen.Id("env"), jen.Err()).Op(":=").Add(bindName("Load")).Call(jen.Id("ctx"), jen.Id("s"), jen.Id(w.names.Run), given),
			jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
			jen.Return(jen.Op("&").Id(script).Values(jen.Id("s"), jen.Id("env")), jen.Nil())))
	w.export("Close makes later calls fail with #DISPOSED. Calls under way finish, and the hosts stay open.",
		jen.Func().Params(w.receiver()).Id("Close").Params().Error().Block(jen.Return(jen.Id("s").Dot("script").Dot("Close").Call())))

	for i, export := range w.Program.Exports {
		w.method(export, w.names.Exports[i])
	}
}

func (w *apiWriter) receiver() jen.Code { return jen.Id("s").Op("*").Id(w.Name + "Script") }

// apiNames is a scope of Go identifiers.
type apiNames map[string]bool

// newAPINames is the scope of a function's parameters.
func newAPINames(locals ...string) apiNames {
	names := apiNames{}
	for _, name := range slices.Concat(locals, types.Universe.Names(), []string{"ctx", "s", "c", "r", "h", "bind", "rill", "rt", "time", "context"}) {
		names[name] = true
	}
	return names
}

// fresh gives name, or if that is taken, name with the suffix and then a number.
func (n apiNames) fresh(name, suffix string) string {
	chosen := name
	if n[chosen] || token.IsKeyword(chosen) {
		chosen = name + suffix
	}
	for i := 2; n[chosen]; i++ {
		chosen = name + suffix + strconv.Itoa(i)
	}
	n[chosen] = true
	return chosen
}

// param turns user_id into userID.
func (n apiNames) param(name string) string {
	first, rest, _ := strings.Cut(strings.Trim(name, "_"), "_")
	first = strings.ToLower(first[:min(1, len(first))]) + first[min(1, len(first)):]
	if !token.IsIdentifier(first) && !token.IsKeyword(first) {
		first = "arg"
	}
	if rest != "" {
		first += goname.Exported("x_" + rest)[1:]
	}
	return n.fresh(first, "Arg")
}
