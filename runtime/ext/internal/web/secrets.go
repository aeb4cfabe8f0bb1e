package web

import (
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/credential"
)

// Servers often quote a bad credential in their answer, and that answer becomes the message of a halt. So the
// texts of a config that may be secret are collected, and blanked in whatever a server says. The config does not
// mark them, so they are guessed. A value under a name such as Authorization or api_key is always secret. Under
// any other name that is not known to be public, whatever does not look like an ordinary word is. Parts of a
// value count too, since a server may quote a token without its scheme.

// Secrets are the texts to blank in what a server says.
type Secrets []string

// minSecret keeps words such as "en" and "v1" from being blanked all over a message.
const minSecret = 6

var (
	credentialName = regexp.MustCompile(`(?i)auth($|[^o]|oriz)|key($|[^w])|sig($|nat)|token|secret|passw|pwd|cookie|session|credential|jwt|bearer`)
	publicName     = regexp.MustCompile(`(?i)^(accept(-.*)?|content-.*|user-agent|cache-control|prefer|.*version)$`)
	// ordinary matches a plain word, or several joined by - or _, as in created_at.
	ordinary = regexp.MustCompile(`^[A-Z]?[a-z]{1,14}([-_][a-z]{1,14})*$`)
)

// IsCredential tells whether a header or a parameter is a credential, going by its name.
func IsCredential(name string) bool { return credentialName.MatchString(name) }

// Add adds the value of a header or a parameter. Ordinary words are not added, unless the name is that of a
// credential.
func (s *Secrets) Add(name, value string) {
	switch {
	case IsCredential(name):
		s.addCredential(value)
	case !publicName.MatchString(name):
		if scheme, _, _ := strings.Cut(value, " "); strings.EqualFold(scheme, "Basic") || strings.EqualFold(scheme, "Bearer") {
			s.addCredential(value)
		}
		*s = append(*s, slices.DeleteFunc(append(words(value), value), ordinary.MatchString)...)
	}
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(` /?&=:@;,"`, c) })
}

// addCredential adds a value and each of its words, except for a scheme such as Bearer. It also decodes a Basic
// login.
func (s *Secrets) addCredential(value string) {
	*s = append(*s, value)
	if scheme, rest, ok := strings.Cut(value, " "); ok && ordinary.MatchString(scheme) {
		value = strings.TrimSpace(rest)
		if login, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(value, "=")); err == nil && strings.EqualFold(scheme, "Basic") {
			user, password, _ := strings.Cut(string(login), ":")
			s.addLogin(user, password)
		}
	}
	*s = append(append(*s, value), words(value)...)
}

// addLogin adds a login in its plain and its base64 forms. The user counts as a secret too, as many services put
// the key there.
func (s *Secrets) addLogin(user, password string) {
	login := user + ":" + password
	encoded := base64.StdEncoding.EncodeToString([]byte(login))
	*s = append(*s, login, user, password, encoded, strings.TrimRight(encoded, "="))
}

// AddURL adds a URL, its login, and each part of its host, path and query that is not an ordinary word.
func (s *Secrets) AddURL(text string) {
	u, err := url.Parse(text)
	if err != nil {
		return
	}
	if u.User != nil {
		password, _ := u.User.Password()
		s.addLogin(u.User.Username(), password)
	}
	*s = append(*s, text)
	*s = append(*s, slices.DeleteFunc(words(u.Host+u.Path), ordinary.MatchString)...)
	s.AddQuery(u.RawQuery)
}

// AddQuery adds the values of a URL's query, except for :placeholders.
func (s *Secrets) AddQuery(query string) {
	for pair := range strings.SplitSeq(query, "&") {
		name, value, named := strings.Cut(pair, "=")
		if !named {
			name, value = "", name
		}
		if strings.HasPrefix(value, ":") { // It is a placeholder.
			continue
		}
		s.Add(name, value)
		if plain, err := url.QueryUnescape(value); err == nil {
			s.Add(name, plain)
		}
	}
}

// Blank hides each secret in text, whether it is plain, quoted, or escaped for a URL or for JSON.
func (s Secrets) Blank(text string) string {
	masks := map[string]string{}
	for _, value := range s {
		if len(value) >= minSecret {
			masks[value] = "[redacted]"
		}
	}
	return credential.Replacer(masks).Replace(text)
}
