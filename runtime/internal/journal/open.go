package journal

import (
	"crypto/rand"
	"fmt"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/credential"
)

// open writes the header of a new journal, or of a retry. For a run that goes on, it restores the limits, the zone and
// the context values that it began with. It returns the function that ends the reading of the past.
func (j *journal) open(options *core.Options) (stop func(), _ error) {
	begins := j.past == nil || j.config.Retry != nil
	if err := j.checkPast(); err != nil {
		return nil, err
	}
	if j.past == nil {
		j.past = new(Past)
		j.past.begin(j.header(options, rand.Text()), 1)
	} else if begins {
		j.past.begin(j.header(options, j.past.ID), j.past.last+1)
	}
	past := j.past
	j.hashed = j.config.Secrets.of(&past.Header)
	j.witness.secrets, j.outdated = j.hashed, past.outdated
	options.MaxIterations, options.MaxDepth, options.MaxSize = past.Limits[0], past.Limits[1], past.Limits[2]
	if past.Zone == "" {
		options.Zone = nil
	} else if core.FindZone != nil {
		options.Zone = core.FindZone(past.Zone)
	}
	if past.Context != nil {
		var err error
		if options.Context, err = Decode(past.Context, j.config.Secrets); err != nil {
			return nil, fmt.Errorf("the journal is damaged in line %d: %w", past.first, err)
		}
	}
	closeWindow := func() {}
	if !begins {
		closeWindow = j.openWindow()
	}
	if j.config.Write == nil {
		return closeWindow, nil
	}
	j.writer = newWriter(past, j.config, j.stop)
	if begins {
		j.writer.add(&past.Header)
	}
	closeGuides := j.openGuides()
	return func() { closeWindow(); closeGuides() }, nil
}

func (j *journal) header(options *core.Options, id string) Header {
	secrets := j.config.Secrets
	h := Header{
		Format: Format, ID: id, Secrets: secrets.Names(), Fingerprints: map[string]string{}, Settings: j.config.Settings,
		Limits: [3]int{options.MaxIterations, options.MaxDepth, options.MaxSize}, Retry: j.config.Retry,
	}
	h.MaskedStart = secrets.MaskJSON(j.config.Start)
	if h.MaskedStart == nil {
		h.Start = j.config.Start
	}
	for _, name := range h.Secrets {
		h.Fingerprints[name] = secretFingerprint(id, secrets.valueOf(name))
	}
	if options.Zone != nil {
		h.Zone = options.Zone.String()
	}
	if options.Context.Is(core.KindDict) {
		h.Context, _ = Encode(options.Context, secrets) // It has only strings, numbers and bools.
	}
	return h
}

// secretFingerprint shows that a secret has changed. It has too few digits to confirm a guess.
func secretFingerprint(id, value string) string { return digest(0, []byte(id+value))[:4] }

// checkPast refuses to go on with a run whose recorded answers would no longer be true.
func (j *journal) checkPast() error {
	p, c := j.past, j.config
	if p == nil || c.Write == nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(p.masked)) {
		value, recorded := c.Secrets.valueOf(name), p.Fingerprints[name]
		isKnown := credential.NameSaysSo(name) || slices.Contains(credential.Named(), name)
		if value == "" && p.Format > 1 {
			return fmt.Errorf("its journal leaves out the value of %s, which is not set now", name)
		} else if recorded != "" && recorded != secretFingerprint(p.ID, value) && !isKnown {
			return fmt.Errorf("its journal leaves out the value of %s, which has changed; set it as it was, "+
				"or name it in RILL_SECRETS if it is a credential whose new value is to stand for the old", name)
		}
	}
	for _, mount := range c.InMemory {
		lost := p.hasCalled(mount)
		if c.Retry != nil {
			lost = slices.ContainsFunc(p.rounds, func(r *round) bool { return r.hasCalled(mount) }) && !slices.Contains(c.Retry.Again, mount)
		}
		if lost {
			return fmt.Errorf("the mount %[1]s kept its state in memory, and that is gone; give it a file, "+
				"or have its calls made again with `rillc runs retry --again %[1]s`", mount)
		}
	}
	return nil
}
