package testrun

import (
	"context"
	"errors"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/setup"
)

// mounts opens each mount at its first live call, so a test needs only the variables of those
// that it reaches.
type mounts struct {
	ctx     context.Context
	plan    *setup.Plan
	opened  []*setup.Plan
	closers []func() error
	failed  bool // one did not open
}

// part opens a copy of the plan that has only these hosts and context values.
func (m *mounts) part(hosts []setup.Host, values []setup.Value) ([]any, core.Value, error) {
	part := *m.plan
	part.Hosts, part.Context = hosts, values
	instances, dict, closer, err := part.Open(m.ctx)
	m.failed = m.failed || err != nil
	if err == nil {
		m.opened, m.closers = append(m.opened, &part), append(m.closers, closer)
	}
	return instances, dict, err
}

// open fills in the instance of one host, if it needs one.
func (m *mounts) open(name string, instances []any) error {
	i := slices.IndexFunc(m.plan.Hosts, func(host setup.Host) bool { return host.Name == name })
	if m.plan.Hosts[i].Open == nil || instances[i] != nil {
		return nil
	}
	made, _, err := m.part(m.plan.Hosts[i:i+1], nil)
	if err == nil {
		instances[i] = made[0]
	}
	return err
}

// contextValues returns the dict of context values. Unless the test is live, it reads no variable, and a value
// that holds one is "", 0 or false.
func (m *mounts) contextValues(live bool) (core.Value, error) {
	values := slices.Clone(m.plan.Context)
	for i, value := range values {
		if !live && setup.Expand(value.Text, func(string) string { return "" }) != value.Text {
			values[i].Text = map[string]string{"number": "0", "bool": "false"}[value.Type]
		}
	}
	_, dict, err := m.part(nil, values)
	return dict, err
}

func (m *mounts) hide(text string) string {
	for _, part := range m.opened {
		text = part.Hide(text)
	}
	return text
}

func (m *mounts) close() error {
	var errs []error
	for _, closer := range slices.Backward(m.closers) {
		errs = append(errs, closer())
	}
	return errors.Join(errs...)
}
