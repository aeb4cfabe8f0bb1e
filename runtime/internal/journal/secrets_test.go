package journal

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"net/url"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
)

const apiKey = `sk-live/0123456789+"abcdefghij"<&>`

func TestASecretIsMaskedInItsEncodings(t *testing.T) {
	secrets := secretsWith(map[string]string{"KEY": apiKey})
	texts := []string{url.QueryEscape(apiKey), url.PathEscape(apiKey), hex.EncodeToString([]byte(apiKey)), withinJSON(apiKey)}
	for _, user := range []string{"", "a:", "ab:", "abc:"} {
		texts = append(texts, base64.StdEncoding.EncodeToString([]byte(user+apiKey+"!")), base64.URLEncoding.EncodeToString([]byte(user+apiKey)))
	}
	for _, text := range texts {
		data, _ := Encode(core.String(text), secrets)
		if back, err := Decode(data, secrets); err != nil || back.Text() != text || bytes.Contains(data, []byte(text[10:20])) {
			t.Errorf("%s was stored as %s, and read as %s, %v", text, data, back, err)
		}
	}
}

func TestASecretIsMaskedAcrossChunks(t *testing.T) {
	secrets, text := secretsWith(map[string]string{"KEY": apiKey}), "ask sk-l for "+apiKey+" and "+apiKey
	for size := 1; size < len(text); size++ {
		var stored, restored, keyless strings.Builder
		chunks := flow{}
		for start := 0; start < len(text); start += size {
			e := encoder{secrets: secrets, flow: chunks}
			data, _ := e.encode(core.String(text[start:min(start+size, len(text))]))
			back, _ := Decode(data, secrets)
			bare, _ := Decode(data, nil)
			stored.Write(data)
			restored.WriteString(back.Text())
			keyless.WriteString(bare.Text())
		}
		seen := keyless.String()
		if restored.String() != text || !strings.HasPrefix(seen, "ask sk-l for ") || strings.Count(seen, "${KEY}") != 2 || strings.Contains(seen, apiKey[:12]) || strings.Contains(seen, "abc") {
			t.Fatalf("chunks of %d were stored as %s, and read as %s and %s", size, &stored, &restored, seen)
		}
	}
}

func TestAChangedValueThatMayBeNoCredentialIsRefused(t *testing.T) {
	for name, refused := range map[string]bool{"TENANT": true, "API_KEY": false} {
		var journal []byte
		body := func(t core.Thread) (string, *core.Halt) {
			_, halt := new(host).call(t, core.String("of 9f86d081884c7d659a2f"))
			return "", halt
		}
		config := Config{Resumable: true, Secrets: secretsWith(map[string]string{name: "9f86d081884c7d659a2f"}), Write: func(lines []byte) error {
			journal = append(journal, lines...)
			return nil
		}}
		_, _, _ = Run(t.Context(), new(core.Options), config, body)
		config.Past, _ = Read(journal)
		config.Past.ID, config.Past.Fingerprints[name] = "id", secretFingerprint("id", "9f86d081884c7d659a2f")
		config.Secrets = secretsWith(map[string]string{name: "00000000000000000000"})
		if _, _, err := Run(t.Context(), new(core.Options), config, body); (err != nil && strings.Contains(err.Error(), "has changed")) != refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
