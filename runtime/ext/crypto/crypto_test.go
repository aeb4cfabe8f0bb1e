package crypto_test

import (
	"regexp"
	"testing"

	"github.com/rillc/rillc/runtime/ext/crypto"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

func TestDigestsAreThoseOfTheStandards(t *testing.T) {
	e := x.Open(t, crypto.New, `{"hmacKey": "Jefe"}`)
	x.Call(e.Hash("abc")).Gives(t, `"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"`)
	x.Call(e.Hash("abc", "SHA-1")).Gives(t, `"a9993e364706816aba3e25717850c26c9cd0d89d"`)
	x.Call(e.Hash("abc", "sha3-256")).Gives(t, `"3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532"`)
	x.Call(e.Hmac("what do ya want for nothing?")).Gives(t, `"5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"`)
	x.Call(x.Open(t, crypto.New, `{"defaultAlgorithm": "md5"}`).Hash("abc")).Gives(t, `"900150983cd24fb0d6963f7d28e17f72"`)
}

func TestRandomValues(t *testing.T) {
	e := x.Open(t, crypto.New, ``)
	form := regexp.MustCompile(`^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$`)
	if a, b := e.UUID(), e.UUID(); a == b || !form.MatchString(a) {
		t.Errorf("got %s and %s", a, b)
	}
	if text, err := e.Random(16); err != nil || len(text) != 32 {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestBadCalls(t *testing.T) {
	e := x.Open(t, crypto.New, `{}`)
	x.Call(e.Hash("a", "rot13")).Fails(t, "INVALID_INPUT unsupported_algorithm")
	x.Call(e.Hash("a", "md5", "md5")).Fails(t, "RILL_R045")
	x.Call(e.Hmac("a")).Fails(t, "INVALID_INPUT missing_hmac_key")
	x.Call(e.Random(1.5)).Fails(t, "INVALID_INPUT invalid_bytes")
	x.Call(e.Random(-1)).Fails(t, "INVALID_INPUT invalid_bytes")
	x.Call(e.Random(1e9)).Fails(t, "INVALID_INPUT bytes_too_large")
}
