package codegen

import (
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// apiTypes turns the types that a script writes into Go types. That happens before the script is compiled, since
// the compiler gains from what those types prove, and so the declarations that they need are written later.
type apiTypes struct {
	Library
	pkg   *types.Package
	names apiNames
	// written holds what each top-level variable is given, or nil if it is captured twice.
	written map[string]parser.Expr
	named   map[string]*host.Type
	// declarations has those that the method at hand is the first to need.
	declarations []func(w *apiWriter)
}

func newAPITypes(l Library, script *parser.Script) *apiTypes {
	d := &apiTypes{
		Library: l, pkg: types.NewPackage(l.Path, l.Package), written: map[string]parser.Expr{}, named: map[string]*host.Type{},
		names: apiNames{"Run" + l.Name: true, "Load" + l.Name: true, l.Name + "Script": true},
	}
	for name := range l.Taken {
		d.names[name] = true
	}
	for _, named := range l.Types {
		d.named[named.Name] = named.Type
	}
	for _, statement := range script.Statements {
		chain, ok := statement.(*parser.Chain)
		for i := 0; ok && i < len(chain.Stages); i++ {
			if capture, captures := chain.Stages[i].(*parser.Capture); captures {
				_, again := d.written[capture.Name]
				d.written[capture.Name] = nil
				if i == 0 && !again {
					d.written[capture.Name] = chain.Head
				}
			}
		}
	}
	return d
}

// foreignType is a type of another package, of which only the name is needed.
func foreignType(form host.Form, importPath, name string) *host.Type {
	object := types.NewTypeName(token.NoPos, types.NewPackage(importPath, path.Base(importPath)), name, nil)
	return &host.Type{Form: form, Go: types.NewNamed(object, types.NewStruct(nil, nil), nil)}
}

var (
	apiValue   = foreignType(host.Value, bindAPIPath, "Value")
	apiAny     = &host.Type{Form: host.Any, Go: types.Universe.Lookup("any").Type()}
	apiScalars = map[string]*host.Type{
		"number":   {Form: host.Float, Go: types.Typ[types.Float64]},
		"string":   {Form: host.String, Go: types.Typ[types.String]},
		"bool":     {Form: host.Bool, Go: types.Typ[types.Bool]},
		"vector":   {Form: host.Vector, Go: types.NewSlice(types.Typ[types.Float32])},
		"datetime": foreignType(host.Time, "time", "Time"),
		"duration": foreignType(host.Duration, "time", "Duration"),
		"any":      apiAny,
	}
)

// apiPlace is where a type is written: the name that a struct there gets, and its role for the doc.
type apiPlace struct {
	name, role string
	// streams is set where a stream can be a Go iterator, which is not inside a result.
	streams bool
	// given is set where Go may have to make the value.
	given bool
}

// closureType gives the signature that a type is, or that its variable holds, or nil.
func (d *apiTypes) closureType(written parser.TypeExpr) *parser.Signature {
	var source any = written
	if n, ok := written.(*parser.Variable); ok {
		source = d.written[n.Name]
	}
	signature, _ := source.(*parser.Signature)
	return signature
}

func (d *apiTypes) param(param parser.Param, name, role string) *host.Type {
	return d.declared(param, apiPlace{name: name, role: role, streams: true, given: true})
}

func (d *apiTypes) result(written parser.TypeExpr, name, role string) *host.Type {
	return d.of(unwrapResult(written), apiPlace{name: name, role: role, streams: true})
}

func unwrapResult(written parser.TypeExpr) parser.TypeExpr {
	if n, ok := written.(*parser.TypeName); ok && n.Name == "result" && len(n.Args) == 1 {
		return n.Args[0].Type
	}
	return written
}

// declared is the type of a parameter or a field, which may have only a default to tell it.
func (d *apiTypes) declared(param parser.Param, place apiPlace) *host.Type {
	if param.Type != nil {
		return d.of(param.Type, place)
	}
	switch param.Default.(type) {
	case *parser.Number:
		return apiScalars["number"]
	case *parser.String:
		return apiScalars["string"]
	case *parser.Bool:
		return apiScalars["bool"]
	}
	return apiAny
}

func (d *apiTypes) of(written parser.TypeExpr, place apiPlace) *host.Type {
	switch n := written.(type) {
	case *parser.Union:
		return apiAny
	case *parser.Variable:
		if d.named[n.Name] == nil {
			d.named[n.Name] = apiAny // for a variable that is unknown, or is defined by itself
			if source, ok := d.written[n.Name].(*parser.TypeName); ok {
				d.named[n.Name] = d.of(source, apiPlace{name: goname.Exported(n.Name), role: "the type $" + n.Name, given: true})
			}
		}
		return d.named[n.Name]
	case *parser.TypeName:
		return d.constructed(n, place)
	case *parser.Signature:
		if place.given {
			d.exportFunc(n, place)
		}
	}
	return apiValue
}

func (d *apiTypes) constructed(n *parser.TypeName, place apiPlace) *host.Type {
	if scalar := apiScalars[n.Name]; scalar != nil {
		return scalar
	}
	elem := func() *host.Type {
		if len(n.Args) != 1 {
			return apiAny
		}
		return d.of(n.Args[0].Type, apiPlace{name: place.name, role: "part of " + strings.TrimPrefix(place.role, "part of "), given: place.given})
	}
	switch {
	case n.Name == "list":
		item := elem()
		return &host.Type{Form: host.List, Go: types.NewSlice(item.Go), Elem: item}
	case n.Name == "dict" && len(n.Args) > 0 && n.Args[0].Name != "":
		return d.record(n.Args, place)
	case n.Name == "dict":
		item := elem()
		return &host.Type{Form: host.Map, Go: types.NewMap(types.Typ[types.String], item.Go), Elem: item}
	case n.Name == "optional":
		item := elem()
		if item == apiAny || item == apiValue {
			return &host.Type{Form: host.Pointer, Go: types.NewPointer(apiValue.Go), Elem: apiValue}
		}
		return &host.Type{Form: host.Pointer, Go: types.NewPointer(item.Go), Elem: item}
	case n.Name == "stream" && place.streams:
		return fallibleSeqOf(elem())
	}
	return apiValue
}

// fallibleSeqOf is iter.Seq2[T, error].
func fallibleSeqOf(item *host.Type) *host.Type {
	generic := foreignType(host.FallibleSeq, "iter", "Seq2").Go.(*types.Named)
	param := func(name string) *types.TypeParam {
		return types.NewTypeParam(types.NewTypeName(token.NoPos, nil, name, nil), apiAny.Go)
	}
	generic.SetTypeParams([]*types.TypeParam{param("K"), param("V")})
	// Without validation, only a wrong count of arguments is an error.
	instance, _ := types.Instantiate(nil, generic, []types.Type{item.Go, types.Universe.Lookup("error").Type()}, false)
	return &host.Type{Form: host.FallibleSeq, Go: instance, Elem: item}
}

var plainKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\w[\w-]*$`) })

// freshName names a declaration. If another script has one of that name, this one's starts with its own.
func (d *apiTypes) freshName(name string) string {
	if d.Taken[name] {
		name = d.Name + name
	}
	return d.names.fresh(name, "")
}

// record declares a struct.
func (d *apiTypes) record(fields []parser.Param, place apiPlace) *host.Type {
	name := d.freshName(place.name)
	object := types.NewTypeName(token.NoPos, d.pkg, name, nil)
	t := &host.Type{Form: host.Struct, Go: types.NewNamed(object, types.NewStruct(nil, nil), nil)}
	members := apiNames{}
	for _, field := range fields {
		if slices.ContainsFunc(t.Fields, func(f host.Field) bool { return f.Key == field.Name }) {
			continue
		}
		member := members.fresh(goname.Exported(field.Name), "")
		fieldType := d.declared(field, apiPlace{name: name + member, role: "the field " + member + " of " + name, given: place.given})
		t.Fields = append(t.Fields, host.Field{Key: field.Name, Path: []host.Step{{Name: member}}, Type: fieldType})
	}
	inOrder := slices.Clone(t.Fields)
	slices.SortFunc(t.Fields, func(a, b host.Field) int { return strings.Compare(a.Key, b.Key) })
	d.declarations = append(d.declarations, func(w *apiWriter) {
		w.export(name+" is "+place.role+".", jen.Type().Id(name).StructFunc(func(g *jen.Group) {
			for _, field := range inOrder {
				line := g.Id(field.Path[0].Name).Add(w.goType(field.Type.Go))
				if plainKey().MatchString(field.Key) {
					line.Tag(map[string]string{"json": field.Key})
				}
			}
		}))
	})
	return t
}
