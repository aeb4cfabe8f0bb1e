// Package prompt is the extension prompt-md. It reads a folder of .prompt.md files when a project
// is compiled, and each becomes a template that is written out where it is called. Nothing of the
// extension is left at run time.
package prompt

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

const suffix = ".prompt.md"

// Load gives a host with a function for each prompt under dir. Its error joins one for each fault.
func Load(name, dir string, inputs *cache.Inputs) (*ir.Host, error) {
	paths, err := inputs.Find(dir, suffix)
	if err != nil {
		return nil, err
	}
	host, files := &ir.Host{Name: name}, map[string]string{}
	var faults []error
	for _, path := range paths {
		file := filepath.Join(dir, filepath.FromSlash(path))
		data, err := inputs.Read(file)
		var fn *ir.HostFunc
		if err == nil {
			fn, err = parse(file, strings.NewReplacer("/", ".", "-", "_").Replace(strings.TrimSuffix(path, suffix)), data)
		}
		switch {
		case err != nil:
			faults = append(faults, err)
		case files[fn.Name] != "":
			faults = append(faults, fmt.Errorf("%s: %s is the prompt %s too; rename one of them", file, files[fn.Name], fn.Name))
		default:
			files[fn.Name], host.Funcs = file, append(host.Funcs, fn)
		}
	}
	return host, errors.Join(faults...)
}

// file is a prompt that is being read.
type file struct {
	name   string
	faults []error
}

func (f *file) fail(line int, format string, args ...any) {
	f.faults = append(f.faults, fmt.Errorf("%s:%d: %s", f.name, line, fmt.Sprintf(format, args...)))
}

// parse reads a prompt whose id is its path, with dots between the folders.
func parse(name, id string, data []byte) (*ir.HostFunc, error) {
	source, problems := parser.Decode(name, data)
	for _, problem := range problems {
		if !problem.Warning {
			return nil, errors.New(problem.Compact())
		}
	}
	f := &file{name: name}
	lines := strings.Split(strings.ReplaceAll(source.Text, "\r\n", "\n"), "\n")
	head, bodyStart := f.header(lines)
	if len(f.faults) > 0 { // Every placeholder of a parameter that was not read would be one more.
		return nil, errors.Join(f.faults...)
	}
	template := &ir.Template{Params: head.params, Messages: f.messages(lines[bodyStart:], bodyStart+1, head.params)}
	result := ir.String
	if template.GivesList() {
		result = ir.List
	}
	// The hash is the one that rill's own extension gives.
	sum := sha256.Sum256([]byte(strings.Join(head.written, "\n") + "\n" + result.String() + "\n" + strings.Join(lines[bodyStart:], "\n")))
	template.Annotations = map[string]string{"id": id, "description": head.description, "hash": hex.EncodeToString(sum[:])}

	fn := &ir.HostFunc{Template: template, Builtin: ir.Builtin{Name: functionName(id), Go: name, Result: ir.Result{Kinds: result}}}
	for _, param := range head.params {
		kinds := kindsOf(param.Type)
		if param.Default != nil {
			kinds |= ir.Unset
		}
		fn.Params = append(fn.Params, ir.BuiltinParam{Name: param.Name, Kinds: kinds})
	}
	return fn, errors.Join(f.faults...)
}

func functionName(id string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return c
		}
		return '_'
	}, id)
}
