package lint

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/parser"
)

// ConfigName is the file that sets the rules, in upstream's format.
const ConfigName = ".rill-check.json"

const idConfig = "RILL-C003"

// Config is what a .rill-check.json says. The zero value has the defaults.
type Config struct {
	// states has on, off or warn, and severities error, warning or info.
	states, severities map[string]string
}

// ConfigFor gives the path of the nearest config in or above a script's folder, or else that of
// the working directory, which need not exist.
func ConfigFor(script string) string {
	for dir := filepath.Dir(script); ; dir = filepath.Join(dir, "..") {
		if _, err := os.Stat(filepath.Join(dir, ConfigName)); err == nil {
			return filepath.Join(dir, ConfigName)
		}
		if absolute, err := filepath.Abs(dir); err != nil || filepath.Dir(absolute) == absolute {
			return ConfigName
		}
	}
}

// ReadConfig gives the defaults for a file that is not there. What is wrong in one is left out.
func ReadConfig(path string) (Config, []parser.Diagnostic) {
	data, err := cache.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Config{}, nil
	}
	file, faults := parser.Decode(path, data)
	r := configReader{file: file, faults: faults}
	var sections map[string]json.RawMessage
	if err == nil && len(faults) == 0 {
		err = json.Unmarshal([]byte(file.Text), &sections)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := min(max(int(syntax.Offset)-1, 0), len(file.Text))
		r.faults = append(r.faults, parser.Diagnostic{File: file, Span: parser.Span{Start: at, End: at}, ID: idConfig, Message: "this is not JSON: " + err.Error()})
	} else if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		r.fault("", false, "this must be an object", `write {"rules": {"RETRY_TRIVIAL": "off"}}`)
	} else if err != nil {
		r.fault("", false, err.Error(), "")
	}
	for _, key := range slices.Sorted(maps.Keys(sections)) {
		if key != "rules" && key != "severity" && key != "$schema" {
			r.fault(key, true, "rillc reads no `"+key+"` here", "the keys are rules and severity")
		}
	}
	config := Config{r.section(sections, "rules", "on", "off", "warn"), r.section(sections, "severity", "error", "warning", "info")}
	return config, r.faults
}

type configReader struct {
	file   *parser.File
	faults []parser.Diagnostic
}

func (r *configReader) fault(key string, warning bool, message, hint string) {
	var span parser.Span
	if at := strings.Index(r.file.Text, `"`+key+`"`); at >= 0 && key != "" {
		span = parser.Span{Start: at, End: at + len(key) + len(`""`)}
	}
	r.faults = append(r.faults, parser.Diagnostic{File: r.file, Span: span, Warning: warning, ID: idConfig, Message: message, Hint: hint})
}

func (r *configReader) section(sections map[string]json.RawMessage, key string, allowed ...string) map[string]string {
	var written map[string]any
	if sections[key] != nil && json.Unmarshal(sections[key], &written) != nil {
		r.fault(key, false, "`"+key+"` must be an object", fmt.Sprintf(`write {%q: {"RETRY_TRIVIAL": %q}}`, key, allowed[0]))
	}
	var ours []string
	for _, rule := range rules {
		ours = append(ours, rule.name)
	}
	settings := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(written)) {
		switch value, _ := written[name].(string); {
		case !slices.Contains(allowed, value):
			r.fault(name, false, fmt.Sprintf("%s.%s must be one of: %s", key, name, strings.Join(allowed, ", ")), "")
		case slices.Contains(ours, name):
			settings[name] = value
		case !slices.Contains(otherRules, name):
			r.fault(name, true, "there is no rule `"+name+"`", "rillc has "+strings.Join(ours, ", "))
		}
	}
	return settings
}

// Apply gives a diagnostic its severity. It is false for one of a rule that is off.
func (c Config) Apply(d parser.Diagnostic) (_ parser.Diagnostic, on bool) {
	rule, ok := ruleOf(d)
	if !ok {
		return d, true
	}
	state, severity := c.states[rule.name], c.severities[rule.name]
	d.Warning, d.Info = severity != "error", severity == "info"
	return d, state != "off" && (!rule.optional || state != "" || severity != "")
}
