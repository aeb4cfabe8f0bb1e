package parser

type tokenKind uint8

const (
	endToken tokenKind = iota
	illegalToken
	wordToken // keywords too: nearly every one is also a valid key, field or parameter
	symbolToken
	variableToken
	numberToken
	atomToken
	quoteToken // the opening quote of a string; its partner is the closing one
	unquoteToken
	textToken        // a run of a string's characters, escapes not yet decoded
	interpolateToken // the { of an interpolation
	resumeTextToken  // its }
)

// noPartner marks a token that is no bracket, or an unmatched one.
const noPartner = -1

// token is small and holds no pointer, because the parser keeps every token of the file.
type token struct {
	start, end int32
	partner    int32 // the index of the matching bracket or quote
	kind       tokenKind
	startsLine bool
	spaced     bool // something separates it from the token before
}

func (t token) span() Span { return Span{int(t.start), int(t.end)} }

// symbols has each symbol before its prefixes.
var symbols = []string{
	"(", ")", "[", "]", "{", "}", ",", "->", "=>", "...", ".?", ".!", ".", "::", ":", "??", "?",
	"==", "!=", "<=", ">=", "&&", "||", "---", "=", "!", "<", ">", "&", "|", "+", "-", "*", "/", "%", "^", "@",
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isWordStart(c byte) bool { return 'a' <= c && c <= 'z' || isUpper(c) || c == '_' }

func isWordPart(c byte) bool { return isWordStart(c) || isDigit(c) }
