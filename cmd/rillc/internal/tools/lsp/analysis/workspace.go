// Package analysis answers an editor's questions about scripts, in byte offsets and with no word of
// the protocol. All that it knows comes from the compiler's parser and from resolve.Info.
//
// A Workspace holds the text of the open files, and makes a View of a file when one is asked for.
// It is for one goroutine. Only hosts are loaded in the background, as the go command is slow.
package analysis

import (
	"context"
	"sync"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/parser"
)

// Workspace is the files that an editor has open, over those on disk.
type Workspace struct {
	// Loaded gets a value when hosts have been loaded. Refresh is then due.
	Loaded chan struct{}

	ctx     context.Context
	cancel  context.CancelFunc
	loading sync.WaitGroup
	flags   driver.Options

	open map[string]string
	// views are up to date, and latest has the last whole view of each open file, however old.
	views, latest map[string]*View
	// partial is the last view of a part of a file, until anything changes.
	partial *View
	// parsed is the last parse, which mending and then analysing both ask for.
	parsed struct {
		text   string
		script *parser.Script
		errors []parser.Diagnostic
	}
	// settings is by script, and environments by the key of a setting.
	settings     map[string]*setting
	environments map[string]*environment
	savedAt      time.Time
}

// NewWorkspace compiles every script with the hosts of these flags. It must be closed.
func NewWorkspace(ctx context.Context, flags driver.Options) *Workspace {
	w := &Workspace{
		Loaded: make(chan struct{}, 1), flags: flags,
		open: map[string]string{}, views: map[string]*View{}, latest: map[string]*View{},
		settings: map[string]*setting{}, environments: map[string]*environment{},
	}
	w.ctx, w.cancel = context.WithCancel(ctx)
	return w
}

// Close stops the loading of hosts.
func (w *Workspace) Close() {
	w.cancel()
	w.loading.Wait()
}

// Set gives a file the editor's text. A path that is not absolute names a script that is in no file.
func (w *Workspace) Set(path, text string) {
	w.open[path] = text
	w.forgetReadersOf(path)
}

// Unset goes back to what is on disk.
func (w *Workspace) Unset(path string) {
	delete(w.open, path)
	delete(w.latest, path)
	w.forgetReadersOf(path)
}

// Refresh forgets all that was read from disk.
func (w *Workspace) Refresh() {
	w.partial = nil
	clear(w.views)
	clear(w.settings)
}

// Saved is Refresh, for when some file is known to have been written.
func (w *Workspace) Saved() {
	w.savedAt = time.Now()
	w.Refresh()
}

// Has tells whether the View of a file is up to date.
func (w *Workspace) Has(path string) bool { return w.views[path] != nil }

func (w *Workspace) forgetReadersOf(path string) {
	w.partial = nil
	for name, view := range w.views {
		if _, isOpen := w.open[name]; view.reads[path] || !isOpen {
			delete(w.views, name)
		}
	}
}

// View analyses a whole file. Hosts that are still being loaded are left out.
func (w *Workspace) View(path string) *View {
	if w.views[path] == nil {
		w.keep(w.analyze(path, nil, nil))
	}
	return w.views[path]
}

func (w *Workspace) keep(v *View) *View {
	if v.Partial() {
		w.partial = v
		return v
	}
	if _, isOpen := w.open[v.path]; isOpen {
		w.latest[v.path] = v
	}
	w.views[v.path] = v
	return v
}

// ViewOfChange is a quick View, whose Problems are new only where the file has changed since its latest whole one.
func (w *Workspace) ViewOfChange(path string) *View {
	earlier := w.latest[path]
	if w.Has(path) || earlier == nil {
		return w.View(path)
	}
	v := w.around(path, changedSpan(earlier.Script.File.Text, w.File(path).Text))
	if v.Partial() {
		v.earlier = earlier
	}
	return v
}

// ViewAt is a quick View for questions about one place. It waits a while for the hosts.
func (w *Workspace) ViewAt(path string, offset int) *View {
	return w.withHosts(func() *View { return w.around(path, parser.Span{Start: offset, End: offset}) })
}

// around gives the cheapest view that has compiled a span.
func (w *Workspace) around(path string, span parser.Span) *View {
	if w.Has(path) {
		return w.views[path]
	}
	if v := w.partial; v != nil && v.path == path && v.focus.Start <= span.Start && span.End <= v.focus.End && !v.waiting {
		return v
	}
	return w.keep(w.analyze(path, nil, &span))
}

// FullView is View, but waits a while for the hosts.
func (w *Workspace) FullView(path string) *View {
	return w.withHosts(func() *View { return w.View(path) })
}

func (w *Workspace) withHosts(view func() *View) *View {
	v := view()
	if v.waiting && v.environment.wait() {
		delete(w.views, v.path)
		return view()
	}
	return v
}

func (w *Workspace) parse(path, text string) (*parser.Script, []parser.Diagnostic) {
	last := &w.parsed
	if last.script == nil || last.script.File.Name != path || last.text != text {
		last.script, last.errors = parser.Parse(path, []byte(text))
		last.text = text
	}
	return last.script, last.errors
}

// File gives a file's text as the parser would see it, which is what offsets count in.
func (w *Workspace) File(path string) *parser.File {
	data, _ := w.Read(path)
	file, _ := parser.Decode(path, data)
	return file
}

// Read gives a file as the editor has it.
func (w *Workspace) Read(path string) ([]byte, error) {
	if text, isOpen := w.open[path]; isOpen {
		return []byte(text), nil
	}
	return cache.ReadFile(path)
}
