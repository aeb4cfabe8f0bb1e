package csv

import "strings"

// cutLine splits text after its first line. LF, CR and CRLF end one, and so does the CR CR LF of a
// text that was converted for Windows twice.
func cutLine(text string) (line, rest string) {
	at := lineEnd(text)
	if at < 0 {
		return text, ""
	}
	if strings.HasPrefix(text[at:], "\r\r\n") {
		return text[:at], text[at+3:]
	}
	if strings.HasPrefix(text[at:], "\r\n") {
		return text[:at], text[at+2:]
	}
	return text[:at], text[at+1:]
}

// lineEnd returns the position of the first CR or LF, or -1. It searches a piece at a time, so that a text
// with only one of the two is not searched to its end for the other at each line.
func lineEnd(text string) int {
	const pieceSize = 256
	for from := 0; from < len(text); from += pieceSize {
		piece := text[from:min(from+pieceSize, len(text))]
		lf := strings.IndexByte(piece, '\n')
		if lf >= 0 {
			piece = piece[:lf]
		}
		if cr := strings.IndexByte(piece, '\r'); cr >= 0 {
			return from + cr
		}
		if lf >= 0 {
			return from + lf
		}
	}
	return -1
}
