package setup

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/credential"
	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// shortestSecret is the least length of a value that is hidden. It keeps values such as "1" and "false" from
// being cut out of every message.
const shortestSecret = 6

// variables resolves names from the environment, and then from .env, which is read only if a
// name is not in the environment.
type variables struct {
	dir     string
	file    *dotenv
	fileErr error
	used    map[string]string
	missing []error
}

// Expand replaces each ${NAME} with what value gives for it. Upstream's @{NAME} means the same.
// Any other text, and what is put in, stays as it is.
func Expand(text string, value func(name string) string) string {
	var out strings.Builder
	for {
		at := strings.IndexAny(text, "$@")
		if at < 0 {
			return out.String() + text
		}
		rest, opened := strings.CutPrefix(text[at+1:], "{")
		name := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNameRune))]
		rest, closed := strings.CutPrefix(rest[len(name):], "}")
		if opened && closed && name != "" {
			out.WriteString(text[:at] + value(name))
			text = rest
		} else {
			out.WriteString(text[:at+1])
			text = text[at+1:]
		}
	}
}

func isNameRune(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z'
}

func (v *variables) resolve(field, text string) string {
	return Expand(text, func(name string) string {
		value, err := v.lookup(name)
		if err != nil {
			v.missing = append(v.missing, fmt.Errorf("%s: %w", field, err))
		}
		v.used[name] = value
		return value
	})
}

func (v *variables) lookup(name string) (string, error) {
	if value, ok := os.LookupEnv(name); ok {
		if !utf8.ValidString(value) {
			return value, fmt.Errorf("the variable %s in the environment is not UTF-8", name)
		}
		return value, nil
	}
	if v.file == nil {
		v.file, v.fileErr = readDotenv(v.dir)
	}
	value, found, err := v.file.lookup(name)
	if !found {
		return "", fmt.Errorf("the variable %s is not set, in the environment or in .env", name)
	}
	return value, err
}

// resolveJSON resolves the variables in every string of a config, whose JSON the compiler has checked. It works
// on the decoded tree, so that a value with a quote in it cannot change the structure.
func (v *variables) resolveJSON(field, config string) []byte {
	if config == "" {
		return nil
	}
	tree, _ := jsontree.Parse([]byte(config))
	resolved, _ := json.Marshal(v.resolveTree(field, tree))
	return resolved
}

func (v *variables) resolveTree(field string, tree any) any {
	switch tree := tree.(type) {
	case string:
		return v.resolve(field, tree)
	case []any:
		for i, item := range tree {
			tree[i] = v.resolveTree(fmt.Sprintf("%s[%d]", field, i), item)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(tree)) {
			tree[key] = v.resolveTree(field+"."+key, tree[key])
		}
	}
	return tree
}

func (v *variables) faults() []error {
	if v.fileErr != nil {
		return []error{v.fileErr}
	}
	return v.missing
}

// hide puts each variable's name in place of its value, in any of its spellings.
func (v *variables) hide(text string) string {
	masks := map[string]string{}
	for name, value := range v.used {
		mask := "${" + name + "}"
		if len(value) >= shortestSecret && (masks[value] == "" || mask < masks[value]) {
			masks[value] = mask
		}
	}
	return credential.Replacer(masks).Replace(text)
}

// redact hides the variables' values in an error, since a host may quote its config. An error that holds none is
// returned as it is.
func (v *variables) redact(err error) error {
	if err == nil {
		return nil
	}
	if hidden := v.hide(err.Error()); hidden != err.Error() {
		return errors.New(hidden)
	}
	return err
}
