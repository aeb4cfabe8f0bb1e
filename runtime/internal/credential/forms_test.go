package credential

import (
	"encoding/json"
	"fmt"
	"net/url"
	"testing"
)

func TestEverySpellingIsMasked(t *testing.T) {
	const password = "p\"a\\s/s w<ö>rd+(1)\n"
	inJSON, _ := json.Marshal(password)
	replacer := Replacer(map[string]string{password: "X", "w<ö>rd": "Y"})
	for text, want := range map[string]string{
		password: "X", "a w<ö>rd": "a Y", "nothing": "nothing",
		string(inJSON):                                         `"X"`,
		fmt.Sprintf("%q", password):                            `"X"`,
		fmt.Sprintf("%q", inJSON):                              `"\"X\""`,
		`"p\"a\\s\/s w<ö>rd+(1)\n"`:                            `"X"`,
		`"p\"a\\s/s w<\u00f6>rd+(1)\n"`:                        `"X"`,
		"p%22a%5Cs%2Fs%20w%3C%C3%B6%3Erd%2B(1)%0A":             "X",
		"p%22a%5Cs/s%20w%3C%C3%B6%3Erd%2B%281%29%0A":           "X",
		"p%22a%5Cs/s%20w%3C%C3%B6%3Erd+(1)%0A":                 "X",
		"p%22a%5cs%2fs+w%3c%c3%b6%3erd%2b%281%29%0a":           "X",
		url.Values{"key": {password}}.Encode():                 "key=X",
		url.UserPassword("me", password).String():              "me:X",
		(&url.URL{Scheme: "s", Path: "/" + password}).String(): "s:///X",
	} {
		if got := replacer.Replace(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
