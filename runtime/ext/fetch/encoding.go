package fetch

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/rillc/rillc/runtime/ext/internal/codepage"
	"github.com/rillc/rillc/runtime/internal/charset"
)

// codings splits a header such as Content-Encoding into its entries, in lower case.
func codings(header http.Header, name string) []string {
	list := strings.ToLower(strings.Join(header.Values(name), ","))
	return strings.FieldsFunc(strings.ReplaceAll(list, " ", ""), func(c rune) bool { return c == ',' })
}

// askForKnownCodings removes from Accept-Encoding the codings that decompress cannot read. If none is left,
// net/http asks for gzip.
func askForKnownCodings(header http.Header) {
	known := slices.DeleteFunc(codings(header, "Accept-Encoding"), func(entry string) bool {
		name, _, _ := strings.Cut(entry, ";")
		return name != "gzip" && name != "deflate" && name != "identity"
	})
	header.Del("Accept-Encoding")
	if len(known) > 0 {
		header.Set("Accept-Encoding", strings.Join(known, ", "))
	}
}

// decompress undoes the Content-Encoding that net/http has left, and gives at most limit bytes.
func decompress(body []byte, header http.Header, limit int64) (_ []byte, err error) {
	if len(body) == 0 {
		return body, nil
	}
	for _, coding := range slices.Backward(codings(header, "Content-Encoding")) {
		var reader io.ReadCloser
		switch coding {
		case "gzip", "x-gzip":
			reader, err = gzip.NewReader(bytes.NewReader(body))
		case "deflate":
			if reader, err = zlib.NewReader(bytes.NewReader(body)); errors.Is(err, zlib.ErrHeader) {
				reader, err = flate.NewReader(bytes.NewReader(body)), nil // Some servers leave zlib's header out.
			}
		case "br", "zstd", "compress":
			return nil, fmt.Errorf("is compressed with %s, which was not asked for", coding)
		default: // Servers write "none" and even "utf-8" here.
			continue
		}
		if err == nil {
			body, err = io.ReadAll(http.MaxBytesReader(nil, reader, limit))
		}
		if err != nil {
			return nil, fmt.Errorf("is not valid %s: %w", coding, err)
		}
	}
	return body, nil
}

// charsetParameter is more forgiving than package mime, which refuses a whole type for one fault.
var charsetParameter = regexp.MustCompile(`;\s*charset\s*=\s*["']?([\w.:-]+)`)

func charsetOf(header http.Header) string {
	if match := charsetParameter.FindStringSubmatch(strings.ToLower(header.Get("Content-Type"))); match != nil {
		return match[1]
	}
	return ""
}

// westernPage returns the code page for any name of Latin-1 or Windows-1252, and nil for another charset.
func westernPage(charset string) *codepage.Page {
	found, _ := htmlindex.Get(charset)
	switch name, _ := htmlindex.Name(found); {
	case name != "windows-1252":
		return nil
	case strings.Contains(charset, "1252"):
		return codepage.Windows1252
	}
	return codepage.ISO88591
}

// toUTF8 converts a body from its declared charset. A byte-order mark overrides the declaration.
func toUTF8(body []byte, declared string) ([]byte, error) {
	form := charset.Detect(body)
	if declared == "" || form.Mark > 0 || form.Order != nil && (declared == "utf-16" || declared == "utf-8") {
		return charset.ToUTF8(body), nil
	}
	found, err := htmlindex.Get(declared)
	switch page := westernPage(declared); {
	case (err != nil || page != nil) && utf8.Valid(body): // Many servers call anything Latin-1.
		return body, nil
	case err != nil:
		return nil, fmt.Errorf("is in the unknown charset %s", declared)
	case page != nil:
		return page.Decode(body), nil
	}
	return found.NewDecoder().Bytes(body)
}

// inCharset converts a text to a charset, or leaves it in UTF-8 for "".
func inCharset(text, charset string) (string, bool) {
	if charset == "" {
		return text, true
	}
	if page := westernPage(charset); page != nil {
		data, ok := page.Encode(text)
		return string(data), ok
	}
	found, err := htmlindex.Get(charset)
	if err == nil {
		text, err = found.NewEncoder().String(text)
	}
	return text, err == nil
}
