package config

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"
)

// Milliseconds is a span of time.
type Milliseconds int64

// Duration converts m.
func (m Milliseconds) Duration() time.Duration { return time.Duration(m) * time.Millisecond }

// Mode is what a mount allows: read, write or read-write.
type Mode string

// Reads tells whether the mount may be read.
func (m Mode) Reads() bool { return m != "write" }

// Writes tells whether the mount may be changed.
func (m Mode) Writes() bool { return m != "read" }

// Crypto configures crypto.
type Crypto struct {
	DefaultAlgorithm string `json:"defaultAlgorithm" default:"\"sha256\""`
	HMACKey          string `json:"hmacKey"`
}

// Prompts configures prompt-md.
type Prompts struct {
	BasePath string `json:"basePath" required:""`
}

// Files configures fs-local.
type Files struct {
	Mounts      map[string]Folder `json:"mounts" required:""`
	MaxFileSize int64             `json:"maxFileSize" default:"10485760" min:"1"`
	Encoding    string            `json:"encoding" default:"\"utf-8\"" oneof:"utf-8 utf8 ascii latin1 iso-8859-1 windows-1252"`
}

// Folder is one mount of fs-local.
type Folder struct {
	Path        string `json:"path" required:""`
	Mode        Mode   `json:"mode" required:"" oneof:"read write read-write"`
	Glob        string `json:"glob"`
	MaxFileSize int64  `json:"maxFileSize" min:"1"`
}

func (c Files) validate(p cursor) {
	if len(c.Mounts) == 0 {
		p.key("mounts").fail("must have at least one mount")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Mounts)) {
		if slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool { return strings.Trim(part, ".") == "" }) {
			p.key("mounts").key(name).fail("must be a name such as data or data/raw")
		}
	}
}

// Exec configures exec.
type Exec struct {
	Commands      map[string]Command `json:"commands" required:""`
	Timeout       Milliseconds       `json:"timeout" default:"30000" min:"1"`
	MaxOutputSize int64              `json:"maxOutputSize" default:"1048576" min:"1"`
	InheritEnv    bool               `json:"inheritEnv"`
}

// Command is one function of exec.
type Command struct {
	Binary    string       `json:"binary" required:""`
	Timeout   Milliseconds `json:"timeout" min:"1"`
	MaxBuffer int64        `json:"maxBuffer" min:"1"`
	// AllowedArgs allows everything if it is nil, and nothing if it is empty.
	AllowedArgs []string          `json:"allowedArgs"`
	BlockedArgs []string          `json:"blockedArgs"`
	Cwd         string            `json:"cwd"`
	Env         map[string]string `json:"env"`
	Stdin       bool              `json:"stdin"`
	Description string            `json:"description"`
}

func (c Exec) validate(p cursor) { checkFunctionNames(p.key("commands"), c.Commands, "commands") }

// Store configures kv-sqlite.
type Store struct {
	Mounts       map[string]Table `json:"mounts" required:""`
	MaxStoreSize int64            `json:"maxStoreSize" default:"10485760" min:"1"`
	// WritePolicy changes nothing: every write is on the disk when it returns.
	WritePolicy string `json:"writePolicy" oneof:"dispose immediate"`
}

// Table is one mount of kv-sqlite.
type Table struct {
	Mode         Mode           `json:"mode" required:"" oneof:"read write read-write"`
	Database     string         `json:"database" required:""`
	Table        string         `json:"table" required:""`
	Schema       map[string]Key `json:"schema"`
	MaxEntries   int64          `json:"maxEntries" default:"10000" min:"1"`
	MaxValueSize int64          `json:"maxValueSize" default:"102400" min:"1"`
}

// Key is one declared key of a Table.
type Key struct {
	Type        string `json:"type" required:"" oneof:"string number bool list dict"`
	Default     any    `json:"default"`
	Description string `json:"description"`
}

func (c Store) validate(p cursor) {
	if len(c.Mounts) == 0 {
		p.key("mounts").fail("must have at least one mount")
	}
}

func (c Table) validate(p cursor) {
	reserved := strings.HasPrefix(strings.ToLower(c.Table), "sqlite_") || strings.HasPrefix(strings.ToLower(c.Table), "rillc_")
	if p.known(c.Table) && (reserved || !isWord(c.Table, "_")) {
		p.key("table").fail("must be letters, digits and _, not starting with sqlite_ or rillc_")
	}
}

func (c Key) validate(p cursor) { checkDefault(p.key("default"), c.Default, c.Type) }

func checkDefault(p cursor, value any, want string) {
	got := want
	switch value.(type) {
	case string:
		got = "string"
	case json.Number:
		got = "number"
	case bool:
		got = "bool"
	case []any:
		got = "list"
	case map[string]any:
		got = "dict"
	}
	if got != want && p.known(want) {
		p.fail("must be a %s, as its type says", want)
	}
}
