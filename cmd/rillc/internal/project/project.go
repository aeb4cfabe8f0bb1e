// Package project reads a rill-config.json, in the format of upstream rill.
//
// Every fault is reported at once, with the file and the field. No message quotes a value of
// extensions.config or context.values, in case someone has written a secret there.
package project

import (
	"cmp"
	"encoding/json"
	"errors"
	"go/token"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/setup"
)

// FileName makes a folder a project.
const FileName = "rill-config.json"

// Project is a config that has been checked.
type Project struct {
	// File is the config's path, and the other paths start where it does.
	File string
	Main string
	// Version and Description are the project's own, or "".
	Version, Description string
	// Handler is the closure to call, or "".
	Handler string
	// Newer is set if the script is written for rill 0.21 or later.
	Newer bool
	// Modules gives each alias's folder or file.
	Modules map[string]string
	// Mounts and Context are sorted by name.
	Mounts                []Mount
	Context               []setup.Value
	Timeout, SetupTimeout time.Duration
	// ContextDescriptions has what context.schema says about each key of Context.
	ContextDescriptions map[string]string
	// MaxIterations is that of rt.Options.
	MaxIterations int

	compiled []compiledMount
}

// Dir is the project's folder.
func (p *Project) Dir() string { return filepath.Dir(p.File) }

// Name gives the project's name without its npm scope, or else the name of its folder.
func Name(file string, data []byte) string {
	root, _ := parse(file, data)
	if name, _ := root.at("name").value.(string); name != "" {
		return name[strings.LastIndexAny(name, `/\`)+1:]
	}
	dir, _ := filepath.Abs(filepath.Dir(file))
	return filepath.Base(dir)
}

// HasMain tells whether a config names a script. One for `rillc gen` need not.
func HasMain(file string, data []byte) bool {
	root, _ := parse(file, data)
	return !root.at("main").absent()
}

// Parse checks the config that was read from file. Its error joins one for each fault.
func Parse(file string, data []byte) (*Project, error) { return parseProject(file, data, true) }

// ParseWithoutMain is Parse for a binary that has no script of the project's. It ignores "main".
func ParseWithoutMain(file string, data []byte) (*Project, error) {
	return parseProject(file, data, false)
}

func parseProject(file string, data []byte, needsMain bool) (*Project, error) {
	root, err := parse(file, data)
	if err != nil {
		return nil, err
	}
	p := &Project{File: file, Modules: map[string]string{}}
	// Upstream's tools write $schema and build.
	root.allow("$schema", "build", "context", "description", "extensions", "host", "main", "modules", "name", "runtime", "version")
	root.at("$schema").text()
	p.Description = root.at("description").text()
	root.at("name").text()
	p.Version = root.at("version").text()
	p.Newer = isNewer(root.at("runtime").text())
	if needsMain {
		p.readMain(root.at("main"))
	}
	p.readModules(root.at("modules"))
	p.readExtensions(root.at("extensions"))
	p.readContext(root.at("context"))
	p.readHost(root.at("host"))
	return p, errors.Join(*root.faults...)
}

// path gives the file or folder that a field names.
func (p *Project) path(name string) string {
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(p.Dir(), name)
}

func (p *Project) readMain(main field) {
	if main.absent() {
		main.fail(`is missing; name the script, as in "main": "main.rill"`)
		return
	}
	file, ok := main.fixedText()
	if !ok {
		return
	}
	if colon := strings.LastIndexByte(file, ':'); colon >= len(filepath.VolumeName(file)) {
		file, p.Handler = strings.TrimSuffix(file[:colon], ":"), file[colon+1:]
		if !token.IsIdentifier("_"+p.Handler) || p.Handler == "" || file == "" {
			main.fail("must be file.rill, or file.rill:name where the script has a closure $name")
		}
	}
	p.Main = p.path(file)
}

func (p *Project) readContext(context field) {
	context.allow("bindings", "schema", "values")
	context.at("bindings").text()
	schema, values := context.at("schema"), context.at("values")
	for _, key := range values.keys() {
		if schema.at(key).absent() {
			values.at(key).fail("has no type; declare it in context.schema")
		}
	}
	p.ContextDescriptions = map[string]string{}
	for _, key := range schema.keys() {
		if !schema.at(key).allow("description", "type") {
			continue
		}
		typeName, _ := schema.at(key).at("type").value.(string)
		if typeName != "string" && typeName != "number" && typeName != "bool" {
			schema.at(key).at("type").fail("must be string, number or bool")
			continue
		}
		p.ContextDescriptions[key], _ = schema.at(key).at("description").value.(string)
		p.Context = append(p.Context, setup.Value{Key: key, Type: typeName, Text: contextText(values.at(key), typeName)})
	}
}

// contextText lets a ${VAR} stand for a number or a bool too.
func contextText(value field, typeName string) string {
	text, given := "", ""
	switch v := value.value.(type) {
	case nil:
		value.fail("is missing; every key of context.schema needs a value")
		return ""
	case string:
		text, given = v, "string"
		if hasVariable(v) {
			given = typeName
		}
	case json.Number:
		if _, err := v.Float64(); err == nil {
			text, given = v.String(), "number"
		}
	case bool:
		text, given = value.json(), "bool"
	}
	if given != typeName {
		value.fail("must be a %s, as context.schema says", typeName)
	}
	return text
}

func (p *Project) readHost(host field) {
	host.allow("maxCallStackDepth", "maxIterations", "setupTimeout", "timeout")
	// Upstream's maxCallStackDepth only shortens the call stack in an error.
	host.at("maxCallStackDepth").count("calls")
	p.Timeout = milliseconds(host.at("timeout"))
	p.SetupTimeout = milliseconds(host.at("setupTimeout"))
	p.MaxIterations = stepLimit(host.at("maxIterations"))
}

func stepLimit(f field) int {
	if f.absent() {
		return 0
	}
	number, _ := f.value.(json.Number)
	steps, err := number.Float64()
	if err != nil || steps < 0 || steps != math.Trunc(steps) {
		f.fail("must be a whole number of steps, or 0 for no limit")
	}
	return cmp.Or(int(min(steps, math.MaxInt/2)), rt.NoStepLimit)
}

func milliseconds(f field) time.Duration {
	return time.Duration(min(f.count("milliseconds")*float64(time.Millisecond), math.MaxInt64/2))
}
