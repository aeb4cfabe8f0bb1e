// Package crypto is the extension of that name: hashes, signatures and random values.
package crypto

import (
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
)

const (
	algorithms     = "md5, sha1, sha224, sha256, sha384, sha512, sha512-224, sha512-256, sha3-224, sha3-256, sha3-384, sha3-512"
	maxRandomBytes = 1 << 20
)

// Extension is one mount of crypto.
type Extension struct{ config config.Crypto }

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	e := &Extension{}
	if err := config.Decode(data, &e.config); err != nil {
		return nil, err
	}
	if hasher(e.config.DefaultAlgorithm) == nil {
		return nil, &config.Error{Field: "defaultAlgorithm", Message: "must be one of " + algorithms}
	}
	return e, nil
}

// Close does nothing.
func (*Extension) Close() error { return nil }

// Hash gives the digest of input, in hex.
func (e *Extension) Hash(input string, algorithm ...string) (string, error) {
	newHash, err := e.choose(algorithm)
	if err != nil {
		return "", err
	}
	return digest(newHash(), input), nil
}

// Hmac signs input with the configured key, and gives the signature in hex.
func (e *Extension) Hmac(input string, algorithm ...string) (string, error) {
	if e.config.HMACKey == "" {
		return "", call.Fail(call.InvalidInput, "missing_hmac_key", "hmac needs hmacKey in the extension's config")
	}
	newHash, err := e.choose(algorithm)
	if err != nil {
		return "", err
	}
	return digest(hmac.New(newHash, []byte(e.config.HMACKey)), input), nil
}

// UUID gives a random UUID, of version 4.
func (*Extension) UUID() string {
	b := randomBytes(16)
	b[6] = b[6]&0x0f | 0x40
	b[8] = b[8]&0x3f | 0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

// Random gives that many random bytes, in hex.
func (*Extension) Random(bytes float64) (string, error) {
	switch {
	case bytes < 0 || bytes != math.Trunc(bytes):
		return "", call.Fail(call.InvalidInput, "invalid_bytes", "the count of bytes must be a whole number, 0 or more, not %v", bytes)
	case bytes > maxRandomBytes:
		return "", call.Fail(call.InvalidInput, "bytes_too_large", "random gives at most %d bytes", maxRandomBytes)
	}
	return hex.EncodeToString(randomBytes(int(bytes))), nil
}

func randomBytes(count int) []byte {
	data := make([]byte, count)
	_, _ = rand.Read(data) // It never fails.
	return data
}

func digest(h hash.Hash, input string) string {
	h.Write([]byte(input))
	return hex.EncodeToString(h.Sum(nil))
}

func (e *Extension) choose(algorithm []string) (func() hash.Hash, error) {
	name, err := call.Optional(algorithm, e.config.DefaultAlgorithm)
	if err != nil {
		return nil, err
	}
	newHash := hasher(name)
	if newHash == nil {
		return nil, call.Fail(call.InvalidInput, "unsupported_algorithm", "no algorithm %q; there are %s", name, algorithms)
	}
	return newHash, nil
}

func hasher(name string) func() hash.Hash {
	return map[string]func() hash.Hash{
		"md5":        md5.New,
		"sha1":       sha1.New,
		"sha224":     sha256.New224,
		"sha256":     sha256.New,
		"sha384":     sha512.New384,
		"sha512":     sha512.New,
		"sha512-224": sha512.New512_224,
		"sha512-256": sha512.New512_256,
		"sha3-224":   func() hash.Hash { return sha3.New224() },
		"sha3-256":   func() hash.Hash { return sha3.New256() },
		"sha3-384":   func() hash.Hash { return sha3.New384() },
		"sha3-512":   func() hash.Hash { return sha3.New512() },
	}[strings.Replace(strings.ToLower(name), "sha-", "sha", 1)]
}
