package store

import (
	"encoding/json"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// marks is what this package keeps in the attributes of a run's workflow.
type marks struct {
	// Cancelled survives a requeue by release 0.2 that races with the cancellation, which the status does not.
	Cancelled bool           `json:"cancelled"`
	Problem   string         `json:"problem"`
	Tally     *journal.Tally `json:"tally"`

	// Retry is the JSON of the latest Retry, and Request replaces the workflow's input. Earlier counts the attempts before
	// that retry, as DBOS then counts from 0 again.
	Retry   string `json:"retry"`
	Request string `json:"request"`
	Earlier int    `json:"earlier"`

	// These are explained in suspect.go.
	Idle    bool `json:"idle"`
	Alone   bool `json:"alone"`
	Deaths  int  `json:"deaths"`
	Strikes int  `json:"strikes"`
	Size    int  `json:"size"`
}

// changes has new values for some marks, by their names in JSON.
type changes = map[string]any

func marksOf(status dbos.WorkflowStatus) (m marks) {
	data, _ := json.Marshal(status.Attributes) // They were read from JSON.
	_ = json.Unmarshal(data, &m)               // One of another type is as good as absent.
	return m
}

func (s *Store) mark(id string, changed changes) error { return s.markWithin(requestTime, id, changed) }

func (s *Store) markWithin(limit time.Duration, id string, changed changes) error {
	ctx, cancel := s.bounded(limit)
	defer cancel()
	return s.failed(dbos.SetWorkflowAttributes(ctx, id, changed, dbos.WithMergeAttributes()))
}
