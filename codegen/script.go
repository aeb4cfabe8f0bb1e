package codegen

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
)

// Names is the declarations through which other generated code runs a script.
type Names struct {
	// Env is the struct of the script's variables.
	Env string
	// Run is a func(t rt.Thread, env *Env, input rt.Value) (rt.Value, *rt.Halt).
	Run string
	// Exports has a func(t rt.Thread, env *Env, params...) for each of the program's Exports.
	Exports []string
}

// generator writes one script. What functions share is declared when it is first needed.
type generator struct {
	program *ir.Program
	prefix  string
	globals namer
	// library writes what has to do with the values of a Go program. It is nil for a binary.
	library *apiWriter
	// imported is the packages that a local must not hide.
	imported map[string]bool
	// declarations is in the order that they were needed.
	declarations []jen.Code
	functions    []jen.Code
	instances    map[*ir.Instance]string
	frames       map[*ir.Frame]*frameType
	codes        map[*ir.Function]string
	entries      []jen.Code
	structs      map[string]*structType
	// declared names the shapes, constants and helpers by their content, and constants names them by their node.
	declared  map[string]string
	constants map[*ir.Expr]string
	sources   []*source
}

// Script gives a program's declarations, whose names all start with prefix. They must end their
// file, since the line directives in them hold for all that follows.
func Script(program *ir.Program, prefix string) (jen.Code, Names) {
	g := newGenerator(program, prefix)
	names := g.write()
	return g.source(), names
}

func newGenerator(program *ir.Program, prefix string) *generator {
	return &generator{
		program: program, prefix: prefix, globals: namer{}, imported: importedBy(program),
		instances: map[*ir.Instance]string{}, frames: map[*ir.Frame]*frameType{}, codes: map[*ir.Function]string{},
		declared: map[string]string{}, structs: map[string]*structType{}, constants: map[*ir.Expr]string{},
	}
}

// write writes the program's functions. More may be declared for its types, until source is called.
func (g *generator) write() Names {
	program := g.program
	names := Names{Env: g.frameType(program.Top).name, Run: g.instanceName(program.Main)}
	for _, export := range program.Exports {
		names.Exports = append(names.Exports, g.instanceName(export.Entry))
	}
	for _, in := range program.Instances {
		g.functions = append(g.functions, g.function(in))
	}
	g.declareSources()
	if len(g.entries) > 0 {
		// Set here, because a closure that makes its own kind would be an initialisation cycle.
		g.declare(jen.Func().Id("init").Params().Block(g.entries...))
	}
	return names
}

func (g *generator) source() jen.Code {
	all := jen.Null()
	for _, declaration := range append(g.declarations, g.functions...) {
		all.Line().Add(declaration).Line()
	}
	return all
}

func (g *generator) declare(declaration jen.Code) {
	g.declarations = append(g.declarations, declaration)
}

func (g *generator) global(name string) string { return g.prefix + g.globals.fresh(exported(name)) }

// once gives the name of the declaration for some content, and writes it the first time.
func (g *generator) once(content, name string, value func() jen.Code) string {
	if g.declared[content] == "" {
		g.declared[content] = g.global(name)
		g.declare(jen.Var().Id(g.declared[content]).Op("=").Add(value()))
	}
	return g.declared[content]
}

func (g *generator) instanceName(in *ir.Instance) string {
	if g.instances[in] == "" {
		name := in.Func.Name
		if in.IsDynamic() {
			name += "_entry"
		}
		g.instances[in] = g.global(name)
	}
	return g.instances[in]
}

// code names the rt.Code of a function.
func (g *generator) code(fn *ir.Function) string {
	if g.codes[fn] != "" {
		return g.codes[fn]
	}
	name := g.global(fn.Name + "_code")
	g.codes[fn] = name
	var params, fields []jen.Code
	for _, param := range fn.Params {
		params = append(params, jen.Lit(param))
	}
	add := func(needed bool, field string, value jen.Code) {
		if needed {
			fields = append(fields, keyed(field, value))
		}
	}
	add(true, "Params", jen.Index().String().Values(params...))
	add(true, "Required", jen.Lit(fn.Required))
	add(fn.Variadic, "Variadic", jen.True())
	add(fn.UsesSelf, "UsesSelf", jen.True())
	add(fn.IsHost, "IsHost", jen.True())
	add(fn.AcceptsInvalid != 0, "AcceptsInvalid", jen.Op("0b"+strconv.FormatUint(fn.AcceptsInvalid, 2)))
	add(true, "Fingerprint", jen.Op("0x"+strconv.FormatUint(fn.Fingerprint, 16)))
	g.declare(jen.Var().Id(name).Op("=").Add(rt("Code")).Values(fields...))
	g.entries = append(g.entries, jen.Id(name).Dot("Entry").Op("=").Id(g.instanceName(fn.Dynamic)))
	return name
}

func keyed(field string, value jen.Code) jen.Code { return jen.Id(field).Op(":").Add(value) }
