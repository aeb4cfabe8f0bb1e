package serve

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
)

// received is a message, with the memory that is reserved for it.
type received struct {
	message jsonrpc.Message
	held    reservation
}

func (p *stdio) receive(in *bufio.Reader) {
	defer close(p.incoming)
	for more := true; more; {
		var line []byte
		var finder idFinder
		line, more = readLine(in, p.server.settings.maxBody, &finder)
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		next, refused := p.decode(line)
		if refused != nil {
			// If the client has gone, the input ends too.
			_ = p.writeLine([]byte(marshal(object{"jsonrpc": "2.0", "id": finder.id, "error": refused})))
			continue
		}
		select {
		case p.incoming <- next:
		case <-p.closed:
			return
		}
	}
}

// readLine reads one line. Of a line longer than limit, it keeps just enough to show that. The finder sees all
// of it.
func readLine(in *bufio.Reader, limit int, finder *idFinder) (line []byte, more bool) {
	for {
		part, err := in.ReadSlice('\n')
		finder.scan(part)
		if len(line) <= limit {
			line = append(line, bytes.TrimSuffix(part, []byte("\n"))...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err == nil
		}
	}
}

func (p *stdio) decode(line []byte) (received, *jsonrpc.Error) {
	s := p.server
	if len(line) > s.settings.maxBody {
		return received{}, &jsonrpc.Error{Code: jsonrpc.CodeInvalidRequest, Message: s.settings.tooLarge().Message}
	}
	held, failure := s.reserveParsing(s.aborting, line, mcpSDK)
	if failure != nil {
		return received{}, &jsonrpc.Error{Code: jsonrpc.CodeInvalidRequest, Message: failure.Message}
	}
	if !json.Valid(line) {
		held.release()
		return received{}, &jsonrpc.Error{Code: jsonrpc.CodeParseError, Message: "The line is not JSON"}
	}
	message, err := jsonrpc.DecodeMessage(line)
	if err != nil {
		held.release()
		return received{}, &jsonrpc.Error{Code: jsonrpc.CodeInvalidRequest, Message: "The line is not one message of JSON-RPC 2.0"}
	}
	return received{message, held}, nil
}

// idFinder finds the id of a message that may be refused, so that its sender need not wait. The id may stand
// last in a line that is too long to keep, so it keeps only one short member of the outer object at a time.
type idFinder struct {
	// id is nil until one is found.
	id json.RawMessage

	depth             int
	inString, escaped bool
	member            []byte
}

func (f *idFinder) scan(part []byte) {
	const longestMember = 1 << 10
	for i := 0; i < len(part) && f.id == nil; i++ {
		c := part[i]
		switch {
		case f.escaped:
			f.escaped = false
		case f.inString:
			f.inString, f.escaped = c != '"', c == '\\'
		case c == '"':
			f.inString = true
		case c <= ' ':
			continue
		case f.depth == 1 && (c == ',' || c == '}'):
			f.endMember()
			continue
		case c == '{' || c == '[':
			f.depth++
			continue
		case c == '}' || c == ']':
			f.depth--
			continue
		}
		if f.depth == 1 && len(f.member) <= longestMember {
			f.member = append(f.member, c)
		}
	}
}

// endMember takes the member for the id if it is one. An object or an array has left no value in it.
func (f *idFinder) endMember() {
	if value, isID := bytes.CutPrefix(f.member, []byte(`"id":`)); isID && json.Valid(value) {
		f.id = value
	}
	f.member = f.member[:0]
}
