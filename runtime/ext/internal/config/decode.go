// Package config declares what each extension's config may hold, and decodes it.
//
// Each config is a struct. A field's `json` tag is its key. `required:""` makes it mandatory, `default` gives
// its value as JSON, and `oneof` lists the words that it may be. Whole numbers start at `min`, or 0. Anything
// more is checked by the struct's validate method, which runs only if all of the struct's fields are well
// formed.
//
// The same decoder runs twice: in the compiler through Inspect, and at start-up through Decode, once each ${VAR}
// is resolved. It is not encoding/json, because it must report every fault with its path, and must never quote a
// value, which may be a secret.
package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// Error is a fault in one field. It never holds the field's value, which may be a secret.
type Error struct {
	// Field is the path from the mount's config, as in "endpoints.user.params[0].name".
	// It is empty for the config as a whole.
	Field   string
	Message string
}

func (e *Error) Error() string {
	if e.Field == "" {
		return e.Message
	}
	return e.Field + ": " + e.Message
}

// Decode fills the struct that into points to, and reports every fault. A number in a field of
// type any is a [json.Number], so that it keeps its digits.
func Decode(data []byte, into any) error { return errors.Join(decode(data, into, false).faults...) }

type findings struct {
	faults   []error
	warnings []Warning
}

func decode(data []byte, into any, unresolved bool) (found findings) {
	tree, err := jsontree.Parse(data)
	if err != nil && len(bytes.TrimSpace(data)) > 0 {
		return findings{faults: []error{&Error{Message: "is not valid JSON"}}}
	}
	if tree == nil {
		tree = map[string]any{}
	}
	cursor{findings: &found, unresolved: unresolved}.fill(reflect.ValueOf(into).Elem(), tree, "")
	return found
}

// cursor is a position in the config, with the findings that faults are added to. Unresolved is set at compile
// time, when strings may still hold a ${VAR}.
type cursor struct {
	*findings
	path       string
	unresolved bool
}

func (p cursor) key(name string) cursor {
	p.path = strings.TrimPrefix(p.path+"."+name, ".")
	return p
}

func (p cursor) index(i int) cursor {
	p.path += "[" + strconv.Itoa(i) + "]"
	return p
}

func (p cursor) fail(format string, args ...any) {
	p.faults = append(p.faults, &Error{Field: p.path, Message: fmt.Sprintf(format, args...)})
}

func (p cursor) warn(message, hint string) {
	p.warnings = append(p.warnings, Warning{p.path, message, hint})
}

// known reports whether text has its final value, and so can be checked. At compile time, one with a ${VAR} does
// not.
func (p cursor) known(text string) bool { return !p.unresolved || !strings.Contains(text, "${") }

func (p cursor) fill(target reflect.Value, tree any, tag reflect.StructTag) {
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		p.fill(target.Elem(), tree, tag)
	case reflect.Struct:
		if object, ok := expect[map[string]any](p, tree, "an object"); ok {
			p.fillStruct(target, object)
		}
	case reflect.Map:
		object, _ := expect[map[string]any](p, tree, "an object")
		target.Set(reflect.MakeMap(target.Type()))
		for _, name := range slices.Sorted(maps.Keys(object)) {
			item := reflect.New(target.Type().Elem()).Elem()
			p.key(name).fill(item, object[name], "")
			target.SetMapIndex(reflect.ValueOf(name), item)
		}
	case reflect.Slice:
		items, _ := expect[[]any](p, tree, "a list")
		target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
		for i, item := range items {
			p.index(i).fill(target.Index(i), item, "")
		}
	case reflect.String:
		if text, ok := expect[string](p, tree, "a string"); ok {
			p.checkText(text, tag)
			target.SetString(text)
		}
	case reflect.Bool:
		flag, _ := expect[bool](p, tree, "true or false")
		target.SetBool(flag)
	case reflect.Float64:
		number, ok := floatOf(tree)
		if !ok {
			p.fail("must be a number")
		}
		target.SetFloat(number)
	case reflect.Int64:
		p.fillWhole(target, tree, tag)
	default:
		if tree != nil {
			target.Set(reflect.ValueOf(tree))
		}
	}
}

func floatOf(tree any) (float64, bool) {
	digits, _ := tree.(json.Number)
	number, err := digits.Float64()
	return number, err == nil
}

func expect[T any](p cursor, tree any, what string) (T, bool) {
	value, ok := tree.(T)
	if !ok {
		p.fail("must be %s", what)
	}
	return value, ok
}

func (p cursor) checkText(text string, tag reflect.StructTag) {
	words := strings.Fields(tag.Get("oneof"))
	_, required := tag.Lookup("required")
	switch {
	case len(words) > 0 && p.known(text) && !slices.Contains(words, text):
		p.fail("must be one of %s", strings.Join(words, ", "))
	case required && text == "":
		p.fail("must not be empty")
	}
}

// maxWhole is large enough for any size, and small enough for milliseconds to fit a Duration.
const maxWhole = 1 << 42

func (p cursor) fillWhole(target reflect.Value, tree any, tag reflect.StructTag) {
	least, _ := strconv.Atoi(tag.Get("min"))
	number, ok := floatOf(tree)
	if !ok || number != math.Trunc(number) || number < float64(least) {
		p.fail("must be a whole number, %d or more", least)
		return
	}
	target.SetInt(int64(min(number, maxWhole)))
}

func (p cursor) fillStruct(target reflect.Value, object map[string]any) {
	before := len(p.faults)
	var keys []string
	for _, field := range reflect.VisibleFields(target.Type()) {
		if field.Anonymous {
			continue
		}
		tag := field.Tag
		key := tag.Get("json")
		keys = append(keys, key)
		tree := object[key]
		if tree == nil {
			tree, _ = jsontree.Parse([]byte(tag.Get("default"))) // Stays nil without a default.
		}
		if _, required := tag.Lookup("required"); tree != nil {
			p.key(key).fill(target.FieldByIndex(field.Index), tree, tag)
		} else if required {
			p.key(key).fail("is required")
		}
	}
	wellFormed := len(p.faults) == before
	for _, key := range slices.Sorted(maps.Keys(object)) {
		switch {
		case len(keys) == 0:
			p.key(key).fail("unknown key; this extension has no config")
		case !slices.Contains(keys, key):
			p.key(key).fail("unknown key; the keys are %s", strings.Join(keys, ", "))
		}
	}
	if v, ok := target.Interface().(interface{ validate(cursor) }); ok && wellFormed {
		v.validate(p)
	}
}

// checkFunctionNames checks the keys of a config that become functions. Each must be a name that a script can
// write, and must not be the reserved one.
func checkFunctionNames[T any](p cursor, functions map[string]T, reserved string) {
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		switch {
		case name == reserved:
			p.key(name).fail("is the name of the function that lists them; choose another")
		case !isWord(name, "_") || name[0] <= '9':
			p.key(name).fail("must be a function name: letters, digits and _, not starting with a digit")
		}
	}
}

// isWord tells whether text is made of ASCII letters, digits and the marks, and is not empty.
func isWord(text, marks string) bool {
	return text != "" && !strings.ContainsFunc(text, func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && !strings.ContainsRune(marks, c)
	})
}
