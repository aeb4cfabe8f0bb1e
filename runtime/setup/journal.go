package setup

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/credential"
	"github.com/rillc/rillc/runtime/internal/jsontree"
)

// This file tells a journal what it needs to know of the config. None of it needs Open to have run.

// Secrets returns, by name, the values of the config's credentials, and of the named variables that are set. A
// credential that is no variable is named by its field, and one within a URL by that URL's name and its part, as in
// DATABASE:password. A value that is too short to be a secret is left out.
func (p *Plan) Secrets(names ...string) map[string]string {
	values, value := map[string]string{}, p.valueOfVariable()
	p.eachString(func(field, key, text string) {
		used := variablesIn(text)
		for _, name := range used {
			if isCredential(key, value(name)) || credential.NameSaysSo(name) || credential.LooksRandom(value(name)) {
				values[name] = value(name)
			}
			addURL(values, name, value(name))
		}
		if used == nil && isCredential(key, text) {
			values[field] = withoutScheme(text)
		}
		inField := map[string]string{}
		addURL(inField, field, Expand(text, value))
		for part, secret := range inField {
			if at := slices.IndexFunc(used, func(name string) bool { return value(name) == secret }); at >= 0 {
				values[used[at]] = secret
			} else if !slices.Contains(slices.Collect(maps.Values(values)), secret) {
				values[part] = secret
			}
		}
	})
	for _, name := range names {
		if values[name] == "" {
			values[name] = value(name)
		}
	}
	maps.DeleteFunc(values, func(name, value string) bool {
		return value == "" || len(value) < shortestSecret && !slices.Contains(credential.Named(), name)
	})
	return values
}

// isCredential tells whether a value is a credential because of the key that it stands under. A bare "key" is as often
// that of a table.
func isCredential(key, value string) bool {
	if strings.EqualFold(strings.TrimLeft(key, "-"), "key") {
		return strings.Trim(value, "abcdefghijklmnopqrstuvwxyz_") != ""
	}
	return credential.NameSaysSo(key)
}

// withoutScheme drops the Bearer or Basic of a header's value.
func withoutScheme(text string) string {
	scheme, rest, _ := strings.Cut(text, " ")
	if slices.Contains([]string{"basic", "bearer", "token"}, strings.ToLower(scheme)) {
		return strings.TrimSpace(rest)
	}
	return text
}

// addURL adds the password of a URL, and the credentials in its query.
func addURL(values map[string]string, name, text string) {
	u, err := url.Parse(text)
	if err != nil || u.Host == "" && !strings.HasPrefix(text, "/") {
		return
	}
	if password, ok := u.User.Password(); ok {
		values[name+":password"] = password
	}
	for key, given := range u.Query() {
		if isCredential(key, given[0]) && !strings.HasPrefix(given[0], ":") { // That is a placeholder of fetch.
			values[name+":"+key] = given[0]
		}
	}
}

// Settings returns a short hash of each mount's config as it is written, by the mount's name, and of each variable that
// is no credential, by ${NAME}. A journal keeps them, to notice a change.
func (p *Plan) Settings() map[string]string {
	settings, secrets, value := map[string]string{}, p.Secrets(credential.Named()...), p.valueOfVariable()
	add := func(name string, data []byte) {
		sum := sha256.Sum256(data)
		settings[name] = hex.EncodeToString(sum[:3]) // That is too short to confirm a guess at a password within.
	}
	for _, host := range p.Hosts {
		tree, _ := jsontree.Parse([]byte(host.Config)) // A mount without a config has nil.
		data, _ := json.Marshal(tree)
		add(host.Name, data)
	}
	for _, declared := range p.Context {
		add("context."+declared.Key, []byte(declared.Text))
	}
	p.eachString(func(_, _, text string) {
		for _, name := range variablesIn(text) {
			if secrets[name] == "" {
				add("${"+name+"}", []byte(value(name)))
			}
		}
	})
	return settings
}

// InMemory names the mounts that have a database in memory, which is lost with the process.
func (p *Plan) InMemory() (mounts []string) {
	value := p.valueOfVariable()
	for _, host := range p.Hosts {
		found := false
		tree, _ := jsontree.Parse([]byte(host.Config))
		walkStrings(host.Name, "", tree, func(_, _, text string) { found = found || isInMemory(Expand(text, value)) })
		if found {
			mounts = append(mounts, host.Name)
		}
	}
	return mounts
}

// isInMemory knows SQLite's names for such a database. Release 0.1 took ":memory:" for a file, which still opens.
func isInMemory(text string) bool {
	if text == ":memory:" {
		_, err := os.Stat(text)
		return err != nil
	}
	return strings.HasPrefix(text, "file::memory:") || strings.HasPrefix(text, "file:") && strings.Contains(text, "mode=memory")
}

// valueOfVariable returns a lookup that prefers what Open has used. It gives "" for a variable that is not set.
func (p *Plan) valueOfVariable() func(name string) string {
	fresh := variables{dir: p.Dir}
	return func(name string) string {
		value, used := p.vars.used[name]
		if !used {
			value, _ = fresh.lookup(name)
		}
		return value
	}
}

func variablesIn(text string) (names []string) {
	Expand(text, func(name string) string {
		names = append(names, name)
		return ""
	})
	return names
}

// eachString visits the strings of the config, each with its path and the key that it stands under.
func (p *Plan) eachString(visit func(field, key, text string)) {
	for _, host := range p.Hosts {
		tree, _ := jsontree.Parse([]byte(host.Config))
		walkStrings(host.Name, "", tree, visit)
	}
	for _, declared := range p.Context {
		visit("context."+declared.Key, declared.Key, declared.Text)
	}
}

func walkStrings(field, key string, tree any, visit func(field, key, text string)) {
	switch tree := tree.(type) {
	case string:
		visit(field, key, tree)
	case []any:
		// In the arguments of a command, a flag is the key of what follows it.
		flag := key
		for i, item := range tree {
			text, _ := item.(string)
			name, value, joined := strings.Cut(text, "=")
			if joined && strings.HasPrefix(name, "-") {
				flag, item = name, value
			}
			walkStrings(fmt.Sprintf("%s[%d]", field, i), flag, item, visit)
			flag = key
			if !joined && strings.HasPrefix(text, "-") {
				flag = text
			}
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(tree)) {
			walkStrings(field+"."+key, key, tree[key], visit)
		}
	}
}
