package app

import (
	"math"

	"github.com/rillc/rillc/runtime/rt"
)

// outcome is a result made ready to print. Rendering is part of the run, since it has limits and
// may time out; printing waits for the run's async work.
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
		line = `{"log":` + rt.QuoteJSON(line) + "}"
	}
	p.stdout.println(line)
}

func (p *process) render(t rt.Thread, result rt.Value) (o outcome, h *rt.Halt) {
	if result.Is(rt.KindStream) {
		o.silent = true
		if result, h = p.printChunks(t, result); h != nil {
			return o, h
		}
	}
	if result.Is(rt.KindInvalid) {
		return o, result.Status()
	}
	shown := result
	switch {
	case o.silent:
	case result.Is(rt.KindBool) && !result.Bool(), result.Is(rt.KindString) && result.Text() == "":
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
func isExit(v rt.Value) bool {
	if !v.Is(rt.KindTuple) || v.Count() != 2 || !v.Item(0).IsNumber() || !v.Item(1).Is(rt.KindString) {
		return false
	}
	code := v.Item(0).Number()
	return code >= 0 && code <= math.MaxUint8 && code == math.Trunc(code)
}

// printChunks prints each chunk as a line, and gives the resolution.
func (p *process) printChunks(t rt.Thread, stream rt.Value) (resolution rt.Value, h *rt.Halt) {
	for chunk := range rt.Chunks(t, stream, &h) {
		var line string
		if line, h = p.chunkLine(t, chunk); h != nil {
			break
		}
		p.stdout.println(line)
	}
	if h != nil {
		return rt.Value{}, h
	}
	return rt.Call(t, stream)
}

func (p *process) chunkLine(t rt.Thread, chunk rt.Value) (string, *rt.Halt) {
	if p.format != formatJSON {
		return display(t, chunk)
	}
	json, h := jsonOrNull(t, chunk)
	return `{"chunk":` + json + "}", h
}

// display gives a string as it is, and anything else as indented JSON, or else as it interpolates.
func display(t rt.Thread, v rt.Value) (string, *rt.Halt) {
	if v.Is(rt.KindString) {
		return v.Text(), nil
	}
	json, h := rt.AppendJSON(t, nil, v, true)
	if h == nil || !h.Catchable() {
		return string(json), h
	}
	return text(t, v)
}

func text(t rt.Thread, v rt.Value) (string, *rt.Halt) {
	formatted, h := rt.Format(t, v)
	if h != nil {
		return "", h
	}
	return formatted.Text(), nil
}

func jsonOrNull(t rt.Thread, v rt.Value) (string, *rt.Halt) {
	json, h := rt.AppendJSON(t, nil, v, false)
	if h != nil && h.Catchable() {
		return "null", nil
	}
	return string(json), h
}

func typeName(v rt.Value) string {
	if rt.Iterates(v) {
		return rt.KindIterator.String()
	}
	return v.Kind().String()
}

func resultObject(t rt.Thread, v rt.Value) (string, *rt.Halt) {
	json, h := jsonOrNull(t, v)
	if h != nil {
		return "", h
	}
	interpolated, h := text(t, v)
	return `{"result":` + json + `,"type":"` + typeName(v) + `","text":` + rt.QuoteJSON(interpolated) + "}", h
}
