package core

// Log is `log`. It passes the text of v to Options.Log, and returns v.
func Log(t Thread, v Value) (Value, *Halt) {
	line, h := Format(t, v)
	if h != nil {
		return Value{}, h
	}
	if options := t.run.options; options.Log != nil && !t.cutAt(MarkOutput) {
		options.Log(line.Text())
		t.run.unflushed = options.Flush != nil
	}
	return v, nil
}
