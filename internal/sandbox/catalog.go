package sandbox

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// Catalog describes hosts in a form that encoding/json can write. Only the Go toolchain can read a Go package, so
// rillc writes a catalog into a binary that is to compile scripts without one.
type Catalog struct {
	// Hosts starts with those that have an instance, in the order of their instances.
	Hosts []CatalogHost
	// KeepZero is that of the project's ir.Config.
	KeepZero bool
	// Schemas has every schema of the functions. They may refer to each other in cycles, so a link is a position
	// in this list, counted from 1, and 0 stands for nil.
	Schemas []CatalogSchema

	positions map[*ir.Schema]int
}

// CatalogHost is an ir.Host. If it has a Namespace, its functions are the built-ins of that.
type CatalogHost struct {
	Name, Namespace string
	Atoms           []string
	Funcs           []CatalogFunc
}

// CatalogFunc is what the compiler needs of an ir.HostFunc that has a wrapper.
type CatalogFunc struct {
	Name, Wrapper, Doc, Unbindable, Remedy string
	Params                                 []ir.BuiltinParam
	Kinds, Items                           ir.Kinds
	Fields                                 map[string]ir.Kinds
	Effects                                ir.Effects
	Variadic, Fallible, GivesData, Member  bool
	Schema                                 int
}

// CatalogSchema is a schema whose links to others are nil, and those links in the order of linksOf.
type CatalogSchema struct {
	Schema ir.Schema
	Links  []int
}

func linksOf(s *ir.Schema) []**ir.Schema {
	links := []**ir.Schema{&s.Item, &s.Entry, &s.Result, &s.Denotes}
	for i := range s.Elements {
		links = append(links, &s.Elements[i])
	}
	for _, fields := range [][]ir.SchemaField{s.Fields, s.Params} {
		for i := range fields {
			links = append(links, &fields[i].Schema)
		}
	}
	return links
}

// Add describes a host, none of whose functions may be a template. Doc gives the comment of a function.
func (c *Catalog) Add(host *ir.Host, doc func(*ir.HostFunc) string) {
	entry := CatalogHost{Name: host.Name, Atoms: host.Atoms}
	for _, fn := range host.Funcs {
		if fn.Library != nil {
			entry.Namespace, _, _ = strings.Cut(fn.Library.Name, "::")
			continue
		}
		entry.Funcs = append(entry.Funcs, CatalogFunc{
			Name: fn.Name, Wrapper: fn.Go, Doc: doc(fn), Unbindable: fn.Unbindable, Remedy: fn.Remedy,
			Params: fn.Params, Kinds: fn.Result.Kinds, Items: fn.Result.Items, Fields: fn.Fields, Effects: fn.Effects,
			Variadic: fn.Variadic, Fallible: fn.Fallible, GivesData: fn.GivesData, Member: fn.Member, Schema: c.position(fn.Schema),
		})
	}
	c.Hosts = append(c.Hosts, entry)
}

func (c *Catalog) position(s *ir.Schema) int {
	if s == nil || c.positions[s] != 0 {
		return c.positions[s]
	}
	if c.positions == nil {
		c.positions = map[*ir.Schema]int{}
	}
	c.Schemas = append(c.Schemas, CatalogSchema{})
	c.positions[s] = len(c.Schemas)
	row := CatalogSchema{Schema: *s}
	row.Schema.Elements, row.Schema.Fields, row.Schema.Params = slices.Clone(s.Elements), slices.Clone(s.Fields), slices.Clone(s.Params)
	for _, link := range linksOf(&row.Schema) {
		row.Links, *link = append(row.Links, c.position(*link)), nil
	}
	c.Schemas[c.positions[s]-1] = row
	return c.positions[s]
}

// Grants gives the catalog's functions, with their wrappers by Go name. It links the catalog's schemas in place.
func (c *Catalog) Grants(wrappers map[string]machine.HostFunc) *Grants {
	schemas := make([]*ir.Schema, len(c.Schemas)+1)
	for i := range c.Schemas {
		schemas[i+1] = &c.Schemas[i].Schema
	}
	for i, row := range c.Schemas {
		for k, link := range linksOf(schemas[i+1]) {
			*link = schemas[row.Links[k]]
		}
	}
	grants := new(Grants)
	for _, host := range c.Hosts {
		grants.Host(host.Name).Atoms = host.Atoms
		if host.Namespace != "" {
			for _, fn := range builtin.Mounted(host.Namespace, host.Name).Funcs {
				grants.Add(Func{Host: host.Name, Described: fn})
			}
		}
		for _, f := range host.Funcs {
			grants.Add(Func{Host: host.Name, Call: wrappers[f.Wrapper], Doc: f.Doc, Described: &ir.HostFunc{
				Builtin:  ir.Builtin{Name: f.Name, Go: f.Wrapper, Params: f.Params, Effects: f.Effects, Result: ir.Result{Kinds: f.Kinds, Items: f.Items}},
				Variadic: f.Variadic, Fallible: f.Fallible, GivesData: f.GivesData, Member: f.Member,
				Fields: f.Fields, Schema: schemas[f.Schema], Unbindable: f.Unbindable, Remedy: f.Remedy,
			}})
		}
	}
	return grants
}
