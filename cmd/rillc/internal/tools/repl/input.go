package repl

import (
	"bufio"
	"errors"
	"io"
	"os"

	"golang.org/x/term"
)

// errInterrupted is Ctrl-C at the prompt, which drops the entry so far.
var errInterrupted = errors.New("interrupted")

type lineReader interface {
	// readLine gives a line with its end. It continues an entry or begins one.
	readLine(continues bool) ([]byte, error)
	isTerminal() bool
}

func newInput(variables func() []string) lineReader {
	if !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return piped{bufio.NewReader(os.Stdin)}
	}
	t := new(terminal)
	t.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{&t.keys, os.Stdout}, "")
	t.editor.AutoCompleteCallback = func(line string, at int, key rune) (string, int, bool) {
		if key != '\t' {
			return "", 0, false
		}
		before := complete(line[:at], variables())
		return before + line[at:], len(before), true
	}
	return t
}

type piped struct{ *bufio.Reader }

func (p piped) readLine(bool) ([]byte, error) { return p.ReadBytes('\n') }
func (piped) isTerminal() bool                { return false }

// terminal has a prompt, line editing and history. It is in raw mode only while a line is typed, so that Ctrl-C
// is a signal while an entry runs.
type terminal struct {
	editor *term.Terminal
	keys   keyboard
}

func (*terminal) isTerminal() bool { return true }

func (t *terminal) readLine(continues bool) ([]byte, error) {
	in := int(os.Stdin.Fd())
	saved, err := term.MakeRaw(in)
	if err != nil {
		return nil, err
	}
	defer func() { _ = term.Restore(in, saved) }() // There is nothing else to try.
	if width, height, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 {
		_ = t.editor.SetSize(width, height) // A failed write shows in ReadLine.
	}
	prompt := "> "
	if continues {
		prompt = ". "
	}
	t.editor.SetPrompt(prompt)
	line, err := t.editor.ReadLine()
	if t.keys.interrupted {
		t.keys.interrupted = false
		return nil, errInterrupted
	}
	return []byte(line + "\n"), err
}

// keyboard gives the editor Enter in place of Ctrl-C, which it would take for the end of its input. It reads one
// byte at a time, so that the editor holds none that belongs to a later line.
type keyboard struct{ interrupted bool }

func (k *keyboard) Read(into []byte) (int, error) {
	const ctrlC = 3
	n, err := os.Stdin.Read(into[:1])
	if n == 1 && into[0] == ctrlC {
		into[0], k.interrupted = '\r', true
	}
	return n, err
}
