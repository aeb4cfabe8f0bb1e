package goname

import (
	"go/token"
	"math/rand"
	"testing"
	"testing/quick"
)

func TestSnake(t *testing.T) {
	for name, want := range map[string]string{
		"Get": "get", "FetchURL": "fetch_url", "HTTPServer": "http_server", "ListIDs": "list_ids", "IDsFor": "ids_for",
		"SHA256Sum": "sha256_sum", "Base64": "base64", "Get_Or": "get_or", "X": "x", "DBUser": "db_user", "retryAfter": "retry_after",
	} {
		if got := Snake(name); got != want {
			t.Errorf("Snake(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestExported(t *testing.T) {
	for name, want := range map[string]string{"price_order": "PriceOrder", "user_id": "UserID", "2fa": "X2fa", "my-rules.v2": "MyRulesV2", "": "X", "価格": "X価格"} {
		if got := Exported(name); got != want {
			t.Errorf("Exported(%q) = %q, want %q", name, got, want)
		}
	}
	always := func(name string) bool { return token.IsIdentifier(Exported(name)) && token.IsExported(Exported(name)) }
	if err := quick.Check(always, &quick.Config{MaxCount: 2000, Rand: rand.New(rand.NewSource(1))}); err != nil {
		t.Error(err)
	}
}
