package host

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// direction is the way a value crosses. Some types can cross only one way.
type direction bool

const (
	toGo   direction = true
	fromGo direction = false
)

const rillPackage = "github.com/rillc/rillc/runtime/rill"

var namedForms = map[string]Form{
	"time.Time": Time, "time.Duration": Duration, rillPackage + ".Value": Value, rillPackage + ".Stream": Stream,
}

// describer finds the Types of Go types.
type describer struct {
	home *types.Package
	into string
	// open holds the types being described, for those that refer to themselves, and done those
	// that have been, so that a type which many others hold is described once.
	open, done map[direction][]*Type
}

func newDescriber(home *types.Package, into string) *describer {
	return &describer{home: home, into: into, open: map[direction][]*Type{}, done: map[direction][]*Type{}}
}

// qualified is the import path and name of a named type, or "".
func qualified(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

func (d *describer) refuse(t types.Type, why string) error {
	name := types.TypeString(t, func(p *types.Package) string {
		if p == d.home {
			return ""
		}
		return p.Name()
	})
	return fmt.Errorf("%s %s", name, why)
}

func (d *describer) describe(goType types.Type, way direction) (*Type, error) {
	if !d.nameable(goType) {
		goType = types.Unalias(goType)
	}
	same := func(t *Type) bool { return types.Identical(t.Go, goType) }
	if at := slices.IndexFunc(d.done[way], same); at >= 0 {
		return d.done[way][at], nil
	}
	open := d.open[way]
	if at := slices.IndexFunc(open, same); at >= 0 {
		switch {
		case open[at].Hidden:
			return nil, d.refuse(goType, "is recursive and not exported")
		case !slices.ContainsFunc(open[at:], func(t *Type) bool { return t.Form != Pointer }):
			return nil, d.refuse(goType, "points at itself")
		}
		return open[at], nil
	}
	t := &Type{Go: goType, Hidden: !d.nameable(goType)}
	d.open[way] = append(open, t)
	defer func() { d.open[way] = open }()
	err := d.fill(t, way)
	if err == nil && t.Hidden && way == toGo {
		err = d.refuse(goType, "is not exported, so generated code cannot make one")
	}
	if err != nil {
		clear(d.done) // some of them may hold t
		return nil, err
	}
	d.done[way] = append(d.done[way], t)
	return t, nil
}

func (d *describer) fill(t *Type, way direction) error {
	if form, ok := namedForms[qualified(t.Go)]; ok {
		if t.Form = form; form == Stream && way == toGo {
			return d.refuse(t.Go, "can only be a result; take an iter.Seq2[rill.Value, error]")
		}
		return nil
	}
	switch u := t.Go.Underlying().(type) {
	case *types.Basic:
		return d.basic(t, u)
	case *types.Pointer:
		return d.container(t, Pointer, u.Elem(), way)
	case *types.Slice:
		if types.Identical(u.Elem(), types.Typ[types.Float32]) {
			t.Form = Vector
			return nil
		}
		return d.container(t, List, u.Elem(), way)
	case *types.Array:
		return d.container(t, Array, u.Elem(), way)
	case *types.Map:
		if key, ok := u.Key().Underlying().(*types.Basic); !ok || key.Kind() != types.String {
			return d.refuse(t.Go, "has keys that are not strings")
		}
		return d.container(t, Map, u.Elem(), way)
	case *types.Chan:
		if u.Dir() == types.SendOnly || u.Dir() == types.SendRecv && way == toGo {
			return d.refuse(t.Go, "can be sent on; a stream is a <-chan")
		}
		return d.container(t, Channel, u.Elem(), way)
	case *types.Struct:
		return d.structure(t, u, way)
	case *types.Signature:
		return d.callable(t, u, way)
	case *types.Interface:
		if t.Form = Any; u.Empty() {
			return nil
		}
		return d.refuse(t.Go, "is an interface with methods, which no rill value has")
	}
	return d.refuse(t.Go, "has no counterpart in rill")
}

func (d *describer) basic(t *Type, basic *types.Basic) error {
	switch info := basic.Info(); {
	case basic.Kind() == types.Invalid:
		return errors.New("its type is not defined, or is one that rillc generates")
	case info&types.IsFloat != 0:
		t.Form = Float
	case info&types.IsInteger != 0:
		t.Form = Integer
	case info&types.IsBoolean != 0:
		t.Form = Bool
	case info&types.IsString != 0:
		t.Form = String
	default:
		return d.refuse(t.Go, "has no counterpart in rill")
	}
	return nil
}

func (d *describer) container(t *Type, form Form, elem types.Type, way direction) (err error) {
	t.Form = form
	t.Elem, err = d.describe(elem, way)
	return err
}

// callable describes a func type, which is a stream if it has the shape of an iterator.
func (d *describer) callable(t *Type, s *types.Signature, way direction) (err error) {
	// As a parameter, only the iter types themselves are not callbacks.
	if yielded := yields(s); yielded != nil && (way == fromGo || strings.HasPrefix(qualified(t.Go), "iter.")) {
		switch {
		case yielded.Len() == 1:
			return d.container(t, Seq, yielded.At(0).Type(), way)
		case yielded.Len() == 2 && isError(yielded.At(1).Type()):
			return d.container(t, FallibleSeq, yielded.At(0).Type(), way)
		}
		return d.refuse(t.Go, "is not a stream, which is an iter.Seq[T] or an iter.Seq2[T, error]")
	}
	if way == fromGo {
		return d.refuse(t.Go, "is a func, which can go from a script to Go but not back")
	}
	t.Form = Callback
	t.Signature, err = d.signature(s, fromGo)
	if err == nil && !d.nameable(s) {
		return d.refuse(s, "has a type that is not exported")
	}
	return err
}

// yields gives the parameters of yield in func(yield func(...) bool), or nil.
func yields(s *types.Signature) *types.Tuple {
	if s.Params().Len() != 1 || s.Results().Len() != 0 {
		return nil
	}
	yield, ok := types.Unalias(s.Params().At(0).Type()).(*types.Signature)
	if !ok || yield.Variadic() || yield.Results().Len() != 1 || !types.Identical(yield.Results().At(0).Type(), types.Typ[types.Bool]) {
		return nil
	}
	return yield.Params()
}
