package app

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// outcome is a result that is ready to print. It is rendered within the run, because rendering is subject to the
// run's limits and its timeout. It is printed after the run, once any async work has finished.
type outcome struct {
	line   string
	silent bool
	status int
}

func (p *process) print(o outcome) int {
	if !o.silent {
		p.stdout.println(o.line)
	}
	return o.status
}

func (p *process) log(line string) {
	if p.format == formatJSON {
		line = `{"log":` + json.QuoteJSON(line) + "}"
	}
	p.stdout.println(line)
}

func (p *process) render(t core.Thread, result core.Value) (o outcome, h *core.Halt) {
	if result.Is(core.KindStream) {
		o.silent = true
		if result, h = p.printChunks(t, result); h != nil {
			return o, h
		}
	}
	if result.Is(core.KindInvalid) {
		return o, result.Status()
	}
	shown := result
	switch {
	case o.silent:
	case result.Is(core.KindBool) && !result.Bool(), result.Is(core.KindString) && result.Text() == "":
		o.status, o.silent = exitFailure, true
	case isExit(result):
		o.status, shown = int(result.Item(0).Number()), result.Item(1)
		o.silent = shown.Text() == ""
	}
	if p.format == formatJSON {
		o.silent = false
		o.line, h = resultObject(t, result)
	} else if !o.silent {
		o.line, h = display(t, shown)
	}
	return o, h
}

// isExit recognises tuple[code, "message"].
func isExit(v core.Value) bool {
	if !v.Is(core.KindTuple) || v.Count() != 2 || !v.Item(0).IsNumber() || !v.Item(1).Is(core.KindString) {
		return false
	}
	code := v.Item(0).Number()
	return code >= 0 && code <= math.MaxUint8 && code == math.Trunc(code)
}

// printChunks prints each chunk as a line, and gives the resolution.
func (p *process) printChunks(t core.Thread, stream core.Value) (resolution core.Value, h *core.Halt) {
	for chunk := range core.Chunks(t, stream, &h) {
		var line string
		if line, h = p.chunkLine(t, chunk); h != nil {
			break
		}
		p.stdout.println(line)
	}
	if h != nil {
		return core.Value{}, h
	}
	return core.Call(t, stream)
}

func (p *process) chunkLine(t core.Thread, chunk core.Value) (string, *core.Halt) {
	if p.format != formatJSON {
		return display(t, chunk)
	}
	json, h := jsonOrNull(t, chunk)
	return `{"chunk":` + json + "}", h
}

// display gives a string as it is, and anything else as indented JSON, or else as it interpolates.
func display(t core.Thread, v core.Value) (string, *core.Halt) {
	if v.Is(core.KindString) {
		return v.Text(), nil
	}
	json, h := json.AppendJSON(t, nil, v, true)
	if h == nil || !h.Catchable() {
		return string(json), h
	}
	return text(t, v)
}

func text(t core.Thread, v core.Value) (string, *core.Halt) {
	formatted, h := core.Format(t, v)
	if h != nil {
		return "", h
	}
	return formatted.Text(), nil
}

func jsonOrNull(t core.Thread, v core.Value) (string, *core.Halt) {
	json, h := json.AppendJSON(t, nil, v, false)
	if h != nil && h.Catchable() {
		return "null", nil
	}
	return string(json), h
}

func typeName(v core.Value) string {
	if core.Iterates(v) {
		return core.KindIterator.String()
	}
	return v.Kind().String()
}

func resultObject(t core.Thread, v core.Value) (string, *core.Halt) {
	data, h := jsonOrNull(t, v)
	if h != nil {
		return "", h
	}
	interpolated, h := text(t, v)
	return `{"result":` + data + `,"type":"` + typeName(v) + `","text":` + json.QuoteJSON(interpolated) + "}", h
}
