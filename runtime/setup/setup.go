// Package setup does what a binary does before its script starts: it resolves the ${VAR} of the
// project's config, and makes the hosts and the context values. Only generated code calls it.
//
// The config is built in as it was written, so a binary holds the names of secrets but never
// their values.
package setup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/ext"
	"github.com/rillc/rillc/runtime/internal/core"
)

// closeTime bounds the closing of all hosts, which happens even after the run is cancelled.
const closeTime = 5 * time.Second

// Plan is what a binary has to set up.
type Plan struct {
	// File names the config in errors. It is "" without a project.
	File string
	// Dir is the folder of the .env file. If it is "", the working directory is tried, and then the binary's
	// folder.
	Dir string
	// Timeout bounds the making of the hosts, unless it is zero.
	Timeout time.Duration
	// Hosts is in the order of rt.Options.Hosts.
	Hosts   []Host
	Context []Value

	vars variables
}

// Host is a name that a script calls functions under, and the way to make its instance.
type Host struct {
	Name string
	// Config is the mount's JSON, or "".
	Config string
	// Open makes the instance from the resolved config. It is nil for a host that is only a package's functions.
	// The closer that it returns may be nil.
	Open func(ctx context.Context, config []byte) (instance any, closer func(context.Context) error, err error)
}

// Open resolves every ${VAR}, makes the hosts in order, and returns them with the dict of context values. All
// missing variables are reported together, before any host is made. If a host fails, the earlier ones are
// closed. The closer closes them in reverse order. Generated code passes this method as app.Config.Open.
func (p *Plan) Open(ctx context.Context) (hosts []any, values core.Value, closer func() error, err error) {
	p.vars = variables{dir: p.Dir, used: map[string]string{}}
	vars := &p.vars
	configs := make([][]byte, len(p.Hosts))
	for i, host := range p.Hosts {
		configs[i] = vars.resolveJSON("extensions.config."+host.Name, host.Config)
	}
	values, faults := contextValues(p.Context, vars)
	if missing := vars.faults(); len(missing) > 0 {
		faults = missing // the others would only follow from these
	}
	if len(faults) > 0 {
		return nil, values, nil, p.inFile(faults)
	}

	var closers []func(context.Context) error
	closer = func() error {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), closeTime)
		defer cancel()
		var errs []error
		for _, closeHost := range slices.Backward(closers) {
			errs = append(errs, closeHost(ctx))
		}
		return vars.redact(errors.Join(errs...))
	}
	opening, opened := p.bounded(ctx)
	defer opened()
	hosts = make([]any, len(p.Hosts))
	for i, host := range p.Hosts {
		if host.Open == nil {
			continue
		}
		instance, closeHost, err := host.Open(opening, configs[i])
		if closeHost != nil {
			closers = append(closers, closeHost)
		}
		if cause := context.Cause(opening); errors.Is(cause, errSlow) {
			err = cause
		}
		if err != nil {
			return nil, values, nil, errors.Join(vars.redact(p.blame(host, err)), closer())
		}
		hosts[i] = instance
	}
	return hosts, values, closer, nil
}

// Hide replaces the value of each variable that Open has used with ${NAME}, so that a message shows no secret.
func (p *Plan) Hide(message string) string { return p.vars.hide(message) }

var errSlow = errors.New("did not start within host.setupTimeout")

// bounded returns a context that is cancelled after p.Timeout, unless done is called first. Calling done does
// not cancel it, because a host may keep the context that it was made with.
func (p *Plan) bounded(ctx context.Context) (_ context.Context, done func() bool) {
	if p.Timeout == 0 {
		return ctx, func() bool { return false }
	}
	ctx, cancel := context.WithCancelCause(ctx)
	return ctx, time.AfterFunc(p.Timeout, func() { cancel(errSlow) }).Stop
}

func (p *Plan) blame(host Host, err error) error {
	if p.File == "" {
		return fmt.Errorf("host %s: %w", host.Name, err)
	}
	return p.inFile(ConfigFaults(host.Name, err))
}

func (p *Plan) inFile(faults []error) error {
	for i, fault := range faults {
		faults[i] = fmt.Errorf("%s: %w", p.File, fault)
	}
	return errors.Join(faults...)
}

// ConfigFaults splits a mount's joined errors, and prefixes each with its path in the project's config.
func ConfigFaults(mount string, err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var faults []error
		for _, each := range joined.Unwrap() {
			faults = append(faults, ConfigFaults(mount, each)...)
		}
		return faults
	}
	if field, ok := errors.AsType[*ext.ConfigError](err); ok && field.Field != "" {
		return []error{fmt.Errorf("extensions.config.%s.%w", mount, field)}
	}
	return []error{fmt.Errorf("extensions.config.%s: %w", mount, err)}
}
