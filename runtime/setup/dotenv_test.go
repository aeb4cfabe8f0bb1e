package setup

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/charset"
)

func valueOfA(content string) (string, error) {
	file, err := parseDotenv(".env", []byte(content))
	if err != nil {
		return "", err
	}
	value, found, err := file.lookup("A")
	if !found {
		return "not set", nil
	}
	return value, err
}

func TestDotenvValues(t *testing.T) {
	for content, want := range map[string]string{
		"A=a b # note":             "a b",
		"# A=1\n\nno assignment":   "not set",
		"export  A = c=d ":         "c=d",
		"export\tA=1":              "1",
		"A: 1":                     "1",
		"A:1":                      "not set",
		"A=\nB=1":                  "",
		"A=\n\"key\"":              "key",
		"A=1\nA=2":                 "2",
		`A="x\ny # z" # note`:      "x\ny # z",
		`A='x\ny $B'`:              `x\ny $B`,
		"A=`end`":                  "end",
		`A="{"a": 1}"`:             `{"a": 1}`,
		"A=\"one\nB=two\"":         "one\nB=two",
		"B=\"one\nA=two\"":         "not set",
		`A="a\"#b"`:                `a\"#b`,
		`A="C:\dir\"` + "\nB=\"\"": `C:\dir\`,
		`A="a" b`:                  `"a" b`,
		"B=\"a\" b\nA=\"c\"":       "c",
		"A='open\nB='x'":           "'open",
		"# caf\xe9\nB=\xe9\nA=1":   "1",
	} {
		if got, err := valueOfA(content); got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestEveryFormOfADotenvReadsTheSame(t *testing.T) {
	const plain = "B=1\n\nA=\"päss\n😀\"\n"
	little, big := charset.Form{Order: binary.LittleEndian}, charset.Form{Order: binary.BigEndian}
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		for _, form := range []charset.Form{{}, little, big} {
			for _, mark := range []string{"", "\uFEFF"} {
				content := string(form.Encode(mark + strings.ReplaceAll(plain, "\n", lineEnd)))
				if got, err := valueOfA(content); got != "päss\n😀" || err != nil {
					t.Errorf("%q gives %q, %v", content, got, err)
				}
			}
		}
	}
}

func TestDotenvErrorsQuoteNothing(t *testing.T) {
	for content, want := range map[string]string{
		"B=\"1\r\n2\"\r\nA=hunter2\xe4":                ".env: line 3: the value of A is not UTF-8",
		"\xff\xfe\x00\x00A\x00\x00\x00=\x00\x00\x00hu": ".env: is not UTF-8 or UTF-16",
	} {
		if _, err := valueOfA(content); err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}
