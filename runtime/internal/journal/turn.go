package journal

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/rillc/rillc/runtime/internal/attempt"
)

// turn is the value of a turn entry: the pieces of a model's text, and its whole reply.
type turn struct {
	Text  []any `json:"text"`
	Reply any   `json:"reply"`
}

var errNotWanted = errors.New("the rest of the turn is not wanted")

// Turn implements attempt.Call. In a run that may be resumed, the script sees nothing of a turn until all of it
// is recorded, because a model that is asked again would not say the same.
func (c *call) Turn(ctx context.Context, reply any, emit func(string) bool, ask func(func(string) bool) error) error {
	j := c.journal
	e := &entry{Kind: kindTurn, Key: c.key + "/turn" + strconv.FormatInt(c.turns.Add(1), 10), Fn: c.Name}
	j.mu.Lock()
	recorded := j.past.turns[c.key][e.Key]
	j.mu.Unlock()
	if recorded != nil {
		return c.repeatTurn(recorded, reply, emit)
	}
	select {
	case <-j.writer.written():
	case <-ctx.Done():
		return ctx.Err()
	}
	c.holdIfDraining()
	if err := j.hosts.Err(); err != nil {
		return err
	}
	var asked turn
	pieces := flow{}
	err := ask(func(text string) bool {
		asked.Text = append(asked.Text, pieces.mask(j.config.Secrets, "", text))
		if !j.config.Resumable {
			return emit(text)
		}
		j.post(event{accept: c.keepAlive})
		return true
	})
	if err != nil {
		return err
	}
	data, err := MarshalJSON(reply)
	if err != nil {
		return err
	}
	asked.Reply = j.config.Secrets.inJSON().mask(string(data))
	e.Value = marshal(asked)
	c.sign(e)
	if metered, ok := reply.(attempt.Metered); ok {
		e.Tokens[0], e.Tokens[1] = metered.Tokens()
	}
	j.writer.add(e)
	if !j.config.Resumable {
		return nil
	}
	return c.repeatTurn(e, reply, emit)
}

// keepAlive keeps the idle timeouts around the call's streams from running out while a turn is held back.
func (c *call) keepAlive() (isEntry bool) {
	for _, t := range c.readers {
		t.RestartIdle()
	}
	return false
}

func (c *call) repeatTurn(e *entry, reply any, emit func(string) bool) error {
	var recorded turn
	if err := json.Unmarshal(e.Value, &recorded); err != nil {
		return err
	}
	secrets := c.journal.config.Secrets
	for _, piece := range recorded.Text {
		if text, _ := secrets.unmask(piece); !emit(text) {
			return errNotWanted
		}
	}
	data, _ := secrets.inJSON().unmask(recorded.Reply) // If that fails, so does the next line.
	return json.Unmarshal([]byte(data), reply)
}
