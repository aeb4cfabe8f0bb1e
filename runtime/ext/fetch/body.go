package fetch

import (
	"cmp"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/rill"
)

// addBody writes the parameters that go in the body, in the form that the endpoint asks for.
func (p *endpoint) addBody(r *request, values map[string]rill.Value) (err error) {
	params := p.At("body")
	form, members := url.Values{}, []string{}
	for _, param := range params {
		value, given := values[param.Name]
		if !given {
			continue
		}
		var text string
		switch p.Body {
		case "form":
			form[param.Name], err = p.asTexts(param, value)
		case "text":
			encoded, ok := inCharset(value.Text(), charsetOf(r.header))
			if !ok {
				return p.refuse(param, "cannot be written in the charset of its Content-Type")
			}
			r.setBody("text/plain; charset=utf-8", encoded)
			return nil
		case "whole":
			text, err = p.asJSON(param, value)
			r.setBody("application/json", text)
			return err
		default:
			name, _ := json.Marshal(param.Name) // A string always has JSON.
			text, err = p.asJSON(param, value)
			members = append(members, string(name)+":"+text)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case p.Body == "form":
		r.setBody("application/x-www-form-urlencoded", form.Encode())
	case p.Body != "whole" && p.Body != "text" && len(params) > 0:
		slices.Sort(members) // As the keys of a dict are.
		r.setBody("application/json", "{"+strings.Join(members, ",")+"}")
	}
	return nil
}

func (r *request) setBody(contentType, body string) {
	r.body = body
	r.header.Set("Content-Type", cmp.Or(r.header.Get("Content-Type"), contentType))
}
