package analysis

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/mod/modfile"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// patience is how long after the start of loading a question still waits for the hosts.
const patience = 15 * time.Second

// environment is the loading of what scripts are compiled against.
type environment struct {
	began time.Time
	done  chan struct{}
	// earlier serves until done is closed, and loaded after that.
	earlier, loaded *surroundings
}

// surroundings are a script's project and hosts.
type surroundings struct {
	config   ir.Config
	project  *project.Project // may be nil
	mounts   []project.Mount
	bindings []*host.Binding
	types    []*host.Named
	// failure says why they could not be loaded. The rest is then from the last time that they could.
	failure error
	// watched is the files and folders that they come from, and stamp what those were like.
	watched []string
	stamp   string
}

// environmentOf starts loading, unless that is done and nothing has changed on disk since.
func (w *Workspace) environmentOf(s *setting, recheck, stdio bool) *environment {
	flags := w.flags
	// Outside a project only a flag grants stdio, and the editor cannot know the command line.
	flags.Stdio = flags.Stdio || stdio && s.config == ""
	key := fmt.Sprint(s.key(), flags.Stdio)
	old := w.environments[key]
	if old != nil && (!recheck || !old.isDone() || !old.isStale(w.savedAt)) {
		return old
	}
	e := &environment{began: time.Now(), done: make(chan struct{}), earlier: &surroundings{}}
	w.environments[key] = e
	if old != nil {
		e.earlier = old.loaded
	}
	if s.config == "" && len(s.generated.Hosts)+len(s.generated.Types)+len(flags.Hosts) == 0 && !flags.Stdio {
		e.load(w.ctx, s, flags)
		return e
	}
	w.loading.Go(func() {
		e.load(w.ctx, s, flags)
		select {
		case w.Loaded <- struct{}{}:
		default:
		}
	})
	return e
}

func (e *environment) isDone() bool {
	select {
	case <-e.done:
		return true
	default:
		return false
	}
}

func (e *environment) wait() (isDone bool) {
	select {
	case <-e.done:
	case <-time.After(patience - time.Since(e.began)):
	}
	return e.isDone()
}

func (e *environment) load(ctx context.Context, s *setting, flags driver.Options) {
	defer close(e.done)
	got := &surroundings{}
	err := driver.Protect(func() error {
		if s.generated.Dir != "" {
			return got.loadForGen(ctx, s)
		}
		return got.loadForBuild(ctx, s, flags)
	})
	if err != nil {
		*got = *e.earlier
	}
	got.failure, got.watched = err, []string{s.config}
	watch := func(files []string) {
		if len(files) > 0 {
			got.watched = append(append(got.watched, files...), filepath.Dir(files[0]))
		}
	}
	for _, binding := range got.bindings {
		watch(binding.Package.GoFiles)
	}
	for _, named := range got.types {
		watch(named.Package.GoFiles)
	}
	got.stamp = stampOf(got.watched)
	e.loaded = got
}

func (s *surroundings) loadForBuild(ctx context.Context, from *setting, flags driver.Options) error {
	target := driver.Text("", "")
	if from.config != "" {
		targets, err := driver.Open([]string{from.config})
		if err != nil {
			return err
		}
		target = targets[0]
	}
	prepared, err := driver.Prepare(ctx, target, flags)
	if err != nil {
		return err
	}
	defer prepared.Close()
	s.config, s.project = prepared.Config(), prepared.Project()
	s.mounts, s.bindings = prepared.Hosts()
	return nil
}

// loadForGen sees the hosts as generated code in the folder does. That folder need not compile.
func (s *surroundings) loadForGen(ctx context.Context, from *setting) (err error) {
	if from.config != "" {
		data, err := os.ReadFile(from.config)
		if err != nil {
			return err
		}
		if s.project, err = project.ParseModules(from.config, data); err != nil {
			return err
		}
		s.config.KeepZero = s.project.Newer
	}
	config := host.Config{Dir: from.generated.Dir, IntoDir: from.generated.Dir}
	if root := toolchain.ModuleRoot(config.Dir); root != "" {
		goMod, _ := os.ReadFile(filepath.Join(root, "go.mod"))
		config.Into = modfile.ModulePath(goMod) + filepath.ToSlash(strings.TrimPrefix(config.Dir, root))
	}
	if s.bindings, s.types, err = host.Load(ctx, config, from.generated.Hosts, from.generated.Types); err != nil {
		return err
	}
	for _, spec := range from.generated.Hosts {
		s.mounts = append(s.mounts, project.Mount{Spec: spec})
	}
	s.config.Hosts, s.config.Export = host.Hosts(s.bindings), true
	s.config.Types, s.config.Caller = host.Types(s.types), codegen.Library{Types: s.types}.Methods
	return nil
}

// isStale tells whether loading again may give something else. The cause of a failure may be in any file.
func (e *environment) isStale(savedAt time.Time) bool {
	return stampOf(e.loaded.watched) != e.loaded.stamp || e.loaded.failure != nil && (savedAt.After(e.began) || time.Since(e.began) > patience)
}

// stampOf changes when a file does, or a folder's list of Go files.
func stampOf(paths []string) string {
	var stamp strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			fmt.Fprintln(&stamp, info.ModTime(), info.Size())
		} else {
			entries, _ := os.ReadDir(path)
			fmt.Fprintln(&stamp, len(slices.DeleteFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) != ".go" })))
		}
	}
	return stamp.String()
}
