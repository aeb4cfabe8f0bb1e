// Package handler is a binary's handler mode: the parameters of a closure are its flags.
package handler

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// New gives the handler for the closure $name.
func New(name string) app.Handler { return handler(name) }

type handler string

func (handler) WantsHelp(args []string) bool {
	return slices.Contains(args, "--help") || slices.Equal(args, []string{"-h"})
}

func (name handler) Call(t core.Thread, closure core.Value, args []string) (core.Value, *core.Halt) {
	if !closure.Is(core.KindClosure) {
		return core.Value{}, core.Fail(core.CodeNotClosure, "the handler $%s must be a closure, not a %s", string(name), closure.Kind())
	}
	params := rill.Value(closure).Type().Fields
	if name.WantsHelp(args) {
		return core.String(help(string(name), rill.Value(closure).Description(), params)), nil
	}
	values, h := parseFlags(params, args)
	if h == nil {
		h = fillAbsent(params, values)
	}
	if h != nil {
		return core.Value{}, h
	}
	return core.Call(t, closure, values...)
}

// parseFlags returns a value for each parameter, which is Unset if its flag was not given.
func parseFlags(params []rill.Field, args []string) ([]core.Value, *core.Halt) {
	values := slices.Repeat([]core.Value{core.Unset()}, len(params))
	for len(args) > 0 {
		flag, text, hasText := strings.Cut(args[0], "=")
		name, isFlag := strings.CutPrefix(flag, "--")
		at := slices.IndexFunc(params, func(p rill.Field) bool { return p.Name == strings.ReplaceAll(name, "-", "_") })
		switch {
		case !isFlag:
			return nil, misuse(core.CodeExtraArgument, "unexpected argument %q: a handler takes only --name value flags", args[0])
		case at < 0:
			return nil, misuse(core.CodeExtraArgument, "there is no flag %s", flag)
		case !values[at].Is(core.KindUnset):
			return nil, misuse(core.CodeExtraArgument, "%s is given twice", flag)
		}
		args = args[1:]
		switch {
		case hasText:
		case params[at].Type.Kind == rill.KindBool && (len(args) == 0 || !strings.EqualFold(args[0], "true") && !strings.EqualFold(args[0], "false")):
			text = "true"
		case len(args) == 0:
			return nil, misuse(core.CodeMissingArgument, "%s needs a value", flag)
		default:
			text, args = args[0], args[1:]
		}
		value, err := parseValue(params[at].Type, text)
		if err != nil {
			return nil, misuse(core.CodeArgumentType, "%s takes %v", flag, err)
		}
		values[at] = core.Value(value)
	}
	return values, nil
}

// fillAbsent gives each parameter without a flag its default, or false if it is a bool. It halts with the names
// of all others that are missing.
func fillAbsent(params []rill.Field, values []core.Value) *core.Halt {
	var missing []string
	for i, param := range params {
		switch {
		case !values[i].Is(core.KindUnset):
		case param.Default != nil:
			values[i] = core.Value(*param.Default)
		case param.Type.Kind == rill.KindBool:
			values[i] = core.Bool(false)
		default:
			missing = append(missing, "--"+param.Name)
		}
	}
	if len(missing) > 0 {
		return misuse(core.CodeMissingArgument, "missing %s", strings.Join(missing, ", "))
	}
	return nil
}

func misuse(code, format string, args ...any) *core.Halt {
	return core.Fail(code, format+"; --help lists the flags", args...)
}
