package host

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// Binding is a Go package or type that is bound to a name.
type Binding struct {
	// Host is what a script is compiled against.
	Host *ir.Host
	// Package has the host's import path, files and module.
	Package *packages.Package
	// Receiver is the interface or pointer type of the instance, or nil for a package's functions.
	Receiver types.Type
	// Funcs describes the Go side of each of Host.Funcs that can be bound.
	Funcs map[*ir.HostFunc]*Func
	// Closer is the type's Close method, or nil.
	Closer *Func

	spec  Spec
	types *describer
}

// Func is a Go function or method, or a constant, which is a function without parameters.
type Func struct {
	Name string
	*Signature
	// Dispatch, unless it is "", is a constant argument that comes before Params.
	Dispatch string
	// Constant is set for a constant.
	Constant bool
	// Member is set if it gives one of Spec.Members.
	Member bool
}

// Hosts gives ir.Config.Hosts.
func Hosts(bindings []*Binding) []*ir.Host {
	hosts := make([]*ir.Host, len(bindings))
	for i, binding := range bindings {
		hosts[i] = binding.Host
	}
	return hosts
}

// NameWrappers starts the Go name of every wrapper with prefix, so that two generated files
// can share a package. It comes before a script is compiled.
func NameWrappers(bindings []*Binding, prefix string) {
	taken := map[string]bool{}
	for _, binding := range bindings {
		for _, fn := range binding.Host.Funcs {
			base := prefix + "host" + goname.Exported(binding.Host.Name) + goname.Exported(fn.Name)
			fn.Go = base
			for n := 2; taken[fn.Go]; n++ {
				fn.Go = base + strconv.Itoa(n)
			}
			// No other name has an underscore past the prefix.
			taken[fn.Go], fn.GoLending = true, fn.Go+"_struct"
		}
	}
}

// Broken gives the first reason that the host's own code does not compile, or nil.
func (b *Binding) Broken() error {
	if err := cmp.Or(firstError(b.Package, packages.ListError), firstError(b.Package, packages.TypeError)); err != nil {
		return fmt.Errorf("host %s does not compile: %w", b.Host.Name, err)
	}
	return nil
}

func bind(spec Spec, pkg *packages.Package, into string) (*Binding, error) {
	atoms, err := declaredAtoms(pkg)
	if err != nil {
		return nil, err
	}
	b := &Binding{
		Host: &ir.Host{Name: spec.Name, Atoms: atoms}, Package: pkg, Funcs: map[*ir.HostFunc]*Func{},
		spec: spec, types: newDescriber(pkg.Types, into),
	}
	if spec.Type == "" {
		for _, name := range pkg.Types.Scope().Names() {
			if fn, ok := pkg.Types.Scope().Lookup(name).(*types.Func); ok {
				b.add(fn)
			}
		}
	} else if err := b.addMethods(); err != nil {
		return nil, err
	}
	if !spec.builtIn {
		b.addConstants()
		b.addExcluded()
	}
	return b, nil
}

func (b *Binding) addMethods() (err error) {
	if b.Receiver, err = declaredType(b.Package, b.spec.Type); err != nil {
		return err
	}
	if !b.types.nameable(b.Receiver) {
		return fmt.Errorf("type %s is not exported", b.spec.Type)
	}
	if _, pointer := b.Receiver.Underlying().(*types.Pointer); !pointer && !types.IsInterface(b.Receiver) {
		b.Receiver = types.NewPointer(b.Receiver)
	}
	for method := range types.NewMethodSet(b.Receiver).Methods() {
		b.add(method.Obj().(*types.Func))
	}
	return nil
}

func (b *Binding) has(name string) bool {
	return slices.ContainsFunc(b.Host.Funcs, func(f *ir.HostFunc) bool { return f.Name == name })
}

func (b *Binding) add(declared *types.Func) {
	if !declared.Exported() {
		return
	}
	name := goname.Snake(declared.Name())
	if at := slices.IndexFunc(b.Host.Funcs, func(f *ir.HostFunc) bool { return f.Name == name }); at >= 0 {
		first := b.Host.Funcs[at]
		*first = *unbindable(name, fmt.Sprintf("%s and another Go function are both %s in snake_case; rename one", declared.Name(), name))
		delete(b.Funcs, first)
		return
	}
	signature, err := b.types.function(declared.Signature())
	if err != nil {
		b.Host.Funcs = append(b.Host.Funcs, unbindable(name, err.Error()))
		return
	}
	fn := &Func{Name: declared.Name(), Signature: signature}
	if b.Receiver != nil && fn.Name == "Close" && len(fn.Params) == 0 && fn.Result == nil {
		b.Closer = fn
		b.Host.Funcs = append(b.Host.Funcs, unbindable(name, "Close is for the host's owner to call, after the run"))
		return
	}
	if !b.spec.builtIn || fn.Name != "Call" && fn.Name != "Member" {
		b.offer(name, fn)
		return
	}
	rest := *signature
	rest.Params = rest.Params[1:]
	if fn.Name == "Member" {
		for _, name := range b.spec.Members {
			b.offer(name, &Func{Name: fn.Name, Signature: &rest, Dispatch: b.spec.Name + "::" + name, Member: true})
		}
		return
	}
	for _, name := range b.spec.Dispatched {
		b.offer(name, &Func{Name: fn.Name, Signature: &rest, Dispatch: name})
	}
}

func (b *Binding) offer(name string, fn *Func) {
	described := &ir.HostFunc{Builtin: ir.Builtin{Name: name}} // describeFuncs fills in the rest
	b.Host.Funcs, b.Funcs[described] = append(b.Host.Funcs, described), fn
}

func unbindable(name, why string) *ir.HostFunc {
	return &ir.HostFunc{Builtin: ir.Builtin{Name: name}, Unbindable: why}
}

// declaredAtoms reads the `//rill:atom NAME...` comments.
func declaredAtoms(pkg *packages.Package) ([]string, error) {
	var atoms []string
	for _, comment := range comments(pkg.Syntax) {
		words := strings.Fields(comment.Text)
		if words[0] != "//rill:atom" {
			continue
		}
		if len(words) == 1 || slices.ContainsFunc(words[1:], func(name string) bool { return !rt.IsAtomName(name) }) {
			return nil, fmt.Errorf("%s: //rill:atom takes names of capitals, digits and _, such as OUT_OF_STOCK",
				pkg.Fset.Position(comment.Pos()))
		}
		atoms = append(atoms, words[1:]...)
	}
	slices.Sort(atoms)
	return slices.Compact(atoms), nil
}

func comments(files []*ast.File) []*ast.Comment {
	var all []*ast.Comment
	for _, file := range files {
		for _, group := range file.Comments {
			all = append(all, group.List...)
		}
	}
	return all
}
