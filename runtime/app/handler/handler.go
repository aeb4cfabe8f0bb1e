// Package handler is a binary's handler mode: the parameters of a closure are its flags.
package handler

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// New gives the handler for the closure $name.
func New(name string) app.Handler { return handler(name) }

type handler string

func (handler) WantsHelp(args []string) bool {
	return slices.Contains(args, "--help") || slices.Equal(args, []string{"-h"})
}

func (name handler) Call(t rt.Thread, closure rt.Value, args []string) (rt.Value, *rt.Halt) {
	if !closure.Is(rt.KindClosure) {
		return rt.Value{}, rt.Fail(rt.CodeNotClosure, "the handler $%s must be a closure, not a %s", string(name), closure.Kind())
	}
	params := rill.Value(closure).Type().Fields
	if name.WantsHelp(args) {
		return rt.String(help(string(name), rill.Value(closure).Description(), params)), nil
	}
	values, h := parseFlags(params, args)
	if h == nil {
		h = fillAbsent(params, values)
	}
	if h != nil {
		return rt.Value{}, h
	}
	return rt.Call(t, closure, values...)
}

// parseFlags gives a value for each parameter, or Unset.
func parseFlags(params []rill.Field, args []string) ([]rt.Value, *rt.Halt) {
	values := slices.Repeat([]rt.Value{rt.Unset()}, len(params))
	for len(args) > 0 {
		flag, text, hasText := strings.Cut(args[0], "=")
		name, isFlag := strings.CutPrefix(flag, "--")
		at := slices.IndexFunc(params, func(p rill.Field) bool { return p.Name == strings.ReplaceAll(name, "-", "_") })
		switch {
		case !isFlag:
			return nil, misuse(rt.CodeExtraArgument, "unexpected argument %q: a handler takes only --name value flags", args[0])
		case at < 0:
			return nil, misuse(rt.CodeExtraArgument, "there is no flag %s", flag)
		case !values[at].Is(rt.KindUnset):
			return nil, misuse(rt.CodeExtraArgument, "%s is given twice", flag)
		}
		switch args = args[1:]; {
		case hasText:
		case params[at].Type.Kind == rill.KindBool && (len(args) == 0 || !strings.EqualFold(args[0], "true") && !strings.EqualFold(args[0], "false")):
			text = "true"
		case len(args) == 0:
			return nil, misuse(rt.CodeMissingArgument, "%s needs a value", flag)
		default:
			text, args = args[0], args[1:]
		}
		value, err := parseValue(params[at].Type, text)
		if err != nil {
			return nil, misuse(rt.CodeArgumentType, "%s takes %v", flag, err)
		}
		values[at] = rt.Value(value)
	}
	return values, nil
}

// fillAbsent makes a bool with no default false, and names every other flag that is needed.
func fillAbsent(params []rill.Field, values []rt.Value) *rt.Halt {
	var missing []string
	for i, param := range params {
		switch {
		case !values[i].Is(rt.KindUnset):
		case param.Default != nil:
			values[i] = rt.Value(*param.Default)
		case param.Type.Kind == rill.KindBool:
			values[i] = rt.Bool(false)
		default:
			missing = append(missing, "--"+param.Name)
		}
	}
	if len(missing) > 0 {
		return misuse(rt.CodeMissingArgument, "missing %s", strings.Join(missing, ", "))
	}
	return nil
}

func misuse(code, format string, args ...any) *rt.Halt {
	return rt.Fail(code, format+"; --help lists the flags", args...)
}
