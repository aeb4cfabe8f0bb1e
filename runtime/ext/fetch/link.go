package fetch

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

var (
	linkValue     = regexp.MustCompile(`<([^>]*)>((?:[^,"]|"(?:[^"\\]|\\.)*")*)`)
	linkParameter = regexp.MustCompile(`;\s*([^\s;=]+)\s*=\s*("(?:[^"\\]|\\.)*"|[^\s;]*)`)
)

// links reads the Link headers of RFC 8288, and gives the first URL of each relation, made absolute.
func links(response *http.Response) rill.Value {
	found := map[string]rill.Value{}
	for _, link := range slices.Backward(linkValue.FindAllStringSubmatch(strings.Join(response.Header.Values("Link"), ","), -1)) {
		target, err := response.Request.URL.Parse(link[1])
		if err != nil {
			continue
		}
		target.User = nil
		for _, parameter := range linkParameter.FindAllStringSubmatch(link[2], -1) {
			if strings.EqualFold(parameter[1], "rel") {
				for relation := range strings.FieldsSeq(strings.ToLower(strings.Trim(parameter[2], `"`))) {
					found[relation] = rill.String(target.String())
				}
			}
		}
	}
	return rill.Dict(found)
}

// follow checks a URL that the script passed, such as the link to a next page, and returns the URL to request.
// It adds the login and the query of baseUrl. The URL must be under baseUrl, because the config's credentials
// are sent with it. An empty link yields "".
func (p *endpoint) follow(param config.Param, link string) (string, error) {
	if link == "" {
		return "", nil
	}
	folder := p.base.JoinPath("/")
	target, err := folder.Parse(link)
	if err != nil || web.Origin(target) != web.Origin(folder) || hasDotDot(target.Path) ||
		!strings.HasPrefix(target.EscapedPath()+"/", "/"+strings.TrimPrefix(folder.EscapedPath(), "/")) {
		return "", p.refuse(param, "must be a URL under baseUrl")
	}
	target.User, target.Fragment = p.base.User, ""
	given := target.Query()
	for pair := range strings.SplitSeq(p.base.RawQuery, "&") {
		escaped, _, _ := strings.Cut(pair, "=")
		if name, _ := url.QueryUnescape(escaped); !given.Has(name) {
			target.RawQuery = joinQuery(target.RawQuery, pair)
		}
	}
	target.RawQuery = strings.ReplaceAll(target.RawQuery, " ", "%20")
	return target.String(), nil
}

// hasDotDot tells whether a path has a ".." that parsing has left, but that some server would resolve.
func hasDotDot(path string) bool {
	return slices.Contains(strings.FieldsFunc(path, func(c rune) bool { return c == '/' || c == '\\' || c == ';' }), "..")
}
