package parser

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// skipStrayBlank reports and skips what is not rill but is plainly meant as a blank or a comment.
// The code around it then parses, and shows its own errors.
func (l *lexer) skipStrayBlank() bool {
	start := l.offset
	r, size := utf8.DecodeRuneInString(l.rest())
	var p problem
	switch {
	case r == ';':
		l.offset++
		l.startsLine = true
		p = problem{idBadCharacter, "rill has no `;`", "put each statement on a line of its own"}
	case l.at("//") && l.strings.depth == 0:
		l.skipLine()
		p = problem{idUnexpectedToken, "`//` does not start a comment", "comments start with `# `"}
	case l.at("/*") && l.strings.depth == 0:
		_, after, _ := strings.Cut(l.rest(), "*/")
		l.offset = len(l.source) - len(after)
		p = problem{idUnexpectedToken, "`/*` does not start a comment", "start each line of a comment with `# `"}
	case r == '\u00A0' || r == '\u202F':
		l.offset += size
		p = problem{idBadCharacter, fmt.Sprintf("a non-breaking space (%U) is in the code", r),
			"replace it with an ordinary space; it often comes with text pasted from a web page"}
	case r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
		l.offset += size
		p = problem{idBadCharacter, fmt.Sprintf("an invisible character (%U) is in the code", r),
			"delete it, or replace it with an ordinary space"}
	default:
		return false
	}
	if start >= l.lastStray[r] {
		line, _, _ := strings.Cut(l.rest(), "\n")
		l.lastStray[r] = l.offset + len(line)
		l.report(Span{start, start + size}, p)
	}
	return true
}

// foreignQuotes maps a quote that rill does not have to the characters that may close it.
var foreignQuotes = map[rune]string{
	'\'': "'", '`': "`", '“': `”“"`, '”': `”"`, '„': `“”"`, '‘': "’‘'", '’': "’'", '«': "»",
}

// lookalikes maps what an editor or a keyboard substitutes to what was meant.
var lookalikes = map[rune]string{
	'→': "->", '⇒': "=>", '–': "-", '—': "-", '−': "-", '×': "*", '÷': "/", '≤': "<=", '≥': ">=", '≠': "!=",
	'…': "...", '（': "(", '）': ")", '，': ",", '：': ":", '？': "?", '！': "!", '＄': "$",
}

// scanStray makes an illegalToken of text that starts no token.
func (l *lexer) scanStray() {
	start := l.offset
	r, size := utf8.DecodeRuneInString(l.rest())
	l.offset += size
	p := problem{idBadCharacter, fmt.Sprintf("unexpected character %#U", r), "remove it, or put it inside a string"}
	switch {
	case r == '`' && l.at("``"):
		l.skipLine()
		p.message, p.hint = "a Markdown code fence is in the script", "remove this line"
	case foreignQuotes[r] != "":
		l.skipForeignString(foreignQuotes[r])
		p.message = fmt.Sprintf("a string cannot be quoted with %c", r)
		p.hint = `use double quotes, as in "text {$value}"`
		if r >= utf8.RuneSelf {
			p.message = fmt.Sprintf("a curly quote (%c) is in the code", r)
			p.hint = `use the straight ", and turn off smart quotes in the editor`
		}
	case lookalikes[r] != "":
		p.hint = "write " + quote(lookalikes[r])
	case r == '\\':
		p.hint = "a line continues by itself when it ends in an operator, or the next starts with `->`"
	case unicode.IsLetter(r):
		p.hint = `a name has only ASCII letters, digits and _; quote any other key, as in dict["clé": 1]`
	}
	l.emitIllegal(start, Span{start, l.offset}, p)
}

// skipForeignString keeps the words and brackets of a wrongly quoted string from being read as code.
func (l *lexer) skipForeignString(quotes string) {
	const reach = 500 // a line of unclosed quotes must not be searched once for each
	text := l.rest()
	text, _, _ = strings.Cut(text[:min(len(text), reach)], "\n")
	if l.strings.depth > 0 {
		text, _, _ = strings.Cut(text, "}")
	}
	if i := strings.IndexAny(text, quotes); i >= 0 {
		_, size := utf8.DecodeRuneInString(text[i:])
		l.offset += i + size
	}
}
