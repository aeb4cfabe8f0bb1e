package codegen

import (
	"maps"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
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
	// declarations follow the functions, in the order that they were needed.
	declarations []jen.Code
	instances    map[*ir.Instance]string
	frames       map[*ir.Frame]*frameType
	codes        map[*ir.Function]string
	entries      []jen.Code
	// shared names the structs, shapes and constants by their content.
	shared   map[string]string
	sites    map[siteKey]int
	siteList []*ir.Site
}

type siteKey struct {
	file *parser.File
	span parser.Span
}

// Script adds a program's declarations to f. Their names all start with prefix.
func Script(f *jen.File, program *ir.Program, prefix string) Names {
	g := &generator{
		program: program, prefix: prefix, globals: namer{"Sites": 1},
		instances: map[*ir.Instance]string{}, frames: map[*ir.Frame]*frameType{}, codes: map[*ir.Function]string{},
		shared: map[string]string{}, sites: map[siteKey]int{},
	}
	names := Names{Env: g.frameType(program.Top).name, Run: g.instanceName(program.Main)}
	for _, export := range program.Exports {
		names.Exports = append(names.Exports, g.instanceName(export.Entry))
	}
	for _, in := range program.Instances {
		f.Add(g.function(in)).Line()
	}
	g.declareSites()
	if len(g.entries) > 0 {
		// Set here, because a closure that makes its own kind would be an initialisation cycle.
		g.declare(jen.Func().Id("init").Params().Block(g.entries...))
	}
	for _, declaration := range g.declarations {
		f.Add(declaration).Line()
	}
	return names
}

func (g *generator) declare(declaration jen.Code) {
	g.declarations = append(g.declarations, declaration)
}

func (g *generator) global(name string) string { return g.prefix + g.globals.fresh(exported(name)) }

// once gives the name of the declaration for some content, writing it the first time.
func (g *generator) once(content, name string, write func(name string) jen.Code) string {
	if g.shared[content] == "" {
		g.shared[content] = g.global(name)
		g.declare(write(g.shared[content]))
	}
	return g.shared[content]
}

func (g *generator) instanceName(in *ir.Instance) string {
	if g.instances[in] == "" {
		name := in.Func.Name
		if in == in.Func.Dynamic {
			name += "_dynamic"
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
	var params []jen.Code
	for _, param := range fn.Params {
		params = append(params, jen.Lit(param))
	}
	fields := jen.Dict{
		jen.Id("Params"):      jen.Index().String().Values(params...),
		jen.Id("Required"):    jen.Lit(fn.Required),
		jen.Id("Fingerprint"): jen.Op("0x" + strconv.FormatUint(fn.Fingerprint, 16)),
	}
	if fn.Variadic {
		fields[jen.Id("Variadic")] = jen.True()
	}
	if fn.UsesSelf {
		fields[jen.Id("UsesSelf")] = jen.True()
	}
	if fn.IsHost {
		fields[jen.Id("IsHost")] = jen.True()
	}
	if fn.AcceptsInvalid != 0 {
		fields[jen.Id("AcceptsInvalid")] = jen.Op("0b" + strconv.FormatUint(fn.AcceptsInvalid, 2))
	}
	g.declare(jen.Var().Id(name).Op("=").Add(rt("Code")).Values(fields))
	g.entries = append(g.entries, jen.Id(name).Dot("Entry").Op("=").Id(g.instanceName(fn.Dynamic)))
	return name
}

func (g *generator) site(site *ir.Site) *jen.Statement {
	key := siteKey{site.File, site.Span}
	index, known := g.sites[key]
	if !known {
		index = len(g.siteList)
		g.sites[key], g.siteList = index, append(g.siteList, site)
	}
	return jen.Op("&").Id(g.prefix + "Sites").Index(jen.Lit(index))
}

// declareSites writes the table of sites, and the lines of source that they are on.
func (g *generator) declareSites() {
	type source struct {
		name  string
		file  *parser.File
		lines map[int]bool
	}
	var sources []*source
	var rows []jen.Code
	for _, site := range g.siteList {
		i := slices.IndexFunc(sources, func(s *source) bool { return s.file == site.File })
		if i < 0 {
			i, sources = len(sources), append(sources, &source{g.global("source"), site.File, map[int]bool{}})
		}
		line, column := site.File.Position(site.Span.Start)
		sources[i].lines[line] = true
		rows = append(rows, jen.Values(jen.Id("Source").Op(":").Op("&").Id(sources[i].name),
			jen.Id("Line").Op(":").Lit(line), jen.Id("Column").Op(":").Lit(column)))
	}
	if rows != nil {
		g.declare(jen.Var().Id(g.prefix + "Sites").Op("=").Index(jen.Op("...")).Add(rt("Site")).Add(table(rows)))
	}
	for _, s := range sources {
		var lines []jen.Code
		for _, number := range slices.Sorted(maps.Keys(s.lines)) {
			const longestLine = 2000
			lines = append(lines, jen.Values(jen.Id("Number").Op(":").Lit(number),
				jen.Id("Text").Op(":").Lit(shortened(s.file.Line(number), longestLine))))
		}
		g.declare(jen.Var().Id(s.name).Op("=").Add(rt("Source")).Values(
			jen.Id("Name").Op(":").Lit(s.file.Name), jen.Id("Lines").Op(":").Index().Add(rt("SourceLine")).Add(table(lines))))
	}
}

func table(rows []jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, rows...)
}
