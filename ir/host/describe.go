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
	"encoding/json.RawMessage": JSON,
}

var errUndefined = errors.New("its type is not defined, or is one that rillc generates")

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

// spelled names a type as the host's own source does.
func (d *describer) spelled(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p == d.home {
			return ""
		}
		return p.Name()
	})
}

func (d *describer) refuse(t types.Type, why string) error {
	return fmt.Errorf("%s %s", d.spelled(t), why)
}

// describe gives a Handle for a type that has no other form. Its error is for one that cannot cross even so.
func (d *describer) describe(goType types.Type, way direction) (*Type, error) {
	t, err := d.describeField(goType, way)
	if err == nil && t.Hidden && way == toGo {
		return nil, d.refuse(t.Go, "is not exported, so generated code cannot make one")
	}
	return t, err
}

// describeField is describe for a place whose type generated code need not write.
func (d *describer) describeField(goType types.Type, way direction) (*Type, error) {
	if !d.nameable(goType) {
		goType = types.Unalias(goType)
	}
	same := func(t *Type) bool { return types.Identical(t.Go, goType) }
	if at := slices.IndexFunc(d.done[way], same); at >= 0 {
		return d.done[way][at], nil
	}
	open := d.open[way]
	if at := slices.IndexFunc(open, same); at >= 0 {
		// Only a function can follow a cycle, and that needs a type's name.
		if open[at].Hidden || !slices.ContainsFunc(open[at:], func(t *Type) bool { return t.Form != Pointer }) {
			return d.handle(goType), nil
		}
		for _, t := range open[at:] {
			t.Recursive = true
		}
		return open[at], nil
	}
	t := &Type{Go: goType, Hidden: !d.nameable(goType)}
	d.open[way] = append(open, t)
	defer func() { d.open[way] = open }()
	if err := d.fill(t, way); err != nil {
		clear(d.done) // some of them may hold t
		return nil, err
	}
	d.done[way] = append(d.done[way], t)
	return t, nil
}

func (d *describer) handle(goType types.Type) *Type {
	return &Type{Form: Handle, Go: goType, Hidden: !d.nameable(goType)}
}

func (d *describer) fill(t *Type, way direction) error {
	if form, ok := namedForms[qualified(t.Go)]; ok {
		t.Form = form
		if form == Stream && way == toGo {
			return d.refuse(t.Go, "can only be a result; take an iter.Seq2[rill.Value, error]")
		}
		return nil
	}
	t.Form = Handle
	switch u := t.Go.Underlying().(type) {
	case *types.Basic:
		return basic(t, u)
	case *types.Pointer:
		return d.pointer(t, u.Elem(), way)
	case *types.Slice:
		if types.Identical(u.Elem(), types.Typ[types.Float32]) {
			t.Form = Vector
			return nil
		}
		return d.sequence(t, List, u.Elem(), way)
	case *types.Array:
		return d.sequence(t, Array, u.Elem(), way)
	case *types.Map:
		if key, ok := u.Key().Underlying().(*types.Basic); ok && key.Kind() == types.String {
			return d.container(t, Map, u.Elem(), way)
		}
	case *types.Chan:
		if u.Dir() == types.SendRecv && way == toGo {
			return d.refuse(t.Go, "can be sent on; a stream is a <-chan")
		}
		if u.Dir() != types.SendOnly {
			return d.container(t, Channel, u.Elem(), way)
		}
	case *types.Struct:
		return d.structure(t, u, way)
	case *types.Signature:
		return d.callable(t, u, way)
	case *types.Interface:
		if u.Empty() {
			t.Form = Any
		}
	}
	return nil
}

func basic(t *Type, basic *types.Basic) error {
	switch info := basic.Info(); {
	case basic.Kind() == types.Invalid:
		return errUndefined
	case info&types.IsFloat != 0:
		t.Form = Float
	case info&types.IsInteger != 0:
		t.Form = Integer
	case info&types.IsBoolean != 0:
		t.Form = Bool
	case info&types.IsString != 0:
		t.Form = String
	}
	return nil
}

func (d *describer) container(t *Type, form Form, elem types.Type, way direction) (err error) {
	t.Form = form
	t.Elem, err = d.describe(elem, way)
	return err
}

// pointer makes a pointer to a handle the handle, since what it points at may not be copied.
func (d *describer) pointer(t *Type, elem types.Type, way direction) error {
	err := d.container(t, Pointer, elem, way)
	if err == nil && t.Elem.Form == Handle {
		t.Form, t.Elem = Handle, nil
	}
	return err
}

// sequence prefers the text of a slice or an array whose numbers mean nothing one by one, as in a UUID.
func (d *describer) sequence(t *Type, form Form, elem types.Type, way direction) error {
	if err := d.container(t, form, elem, way); err != nil {
		return err
	}
	listed := *t
	encoded := t.Elem.Form == Integer && (form == Array || types.Identical(elem.Underlying(), types.Typ[types.Byte]))
	if encoded && textual(t) && !t.Hidden {
		t.Listed = &listed
	}
	return nil
}

// callable describes a func type, which is a stream if it has the shape of an iterator. Any other
// func that Go gives is a handle, and so is one that no closure could stand for.
func (d *describer) callable(t *Type, s *types.Signature, way direction) error {
	// As a parameter, only the iter types themselves are not callbacks.
	if yielded := yields(s); yielded != nil && (way == fromGo || strings.HasPrefix(qualified(t.Go), "iter.")) {
		switch {
		case yielded.Len() == 1:
			return d.container(t, Seq, yielded.At(0).Type(), way)
		case yielded.Len() == 2 && isError(yielded.At(1).Type()):
			return d.container(t, FallibleSeq, yielded.At(0).Type(), way)
		}
		return nil
	}
	if way == fromGo || !d.nameable(s) {
		return nil
	}
	t.Form = Callback
	var err error
	if t.Signature, err = d.signature(s, fromGo); err != nil && !errors.Is(err, errUndefined) {
		t.Form, err = Handle, nil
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
