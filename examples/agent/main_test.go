package main

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/rillc/rillc/eval"
)

const (
	wrong = `shop::refund("a-2")` + "\n" + `shop::orders() -> filter({ $.late > 0 })`
	right = "```rill\nshop::orders() -> filter({ $.days_late > 0 }) -> sum({ shop::refund($.id) })\n```"
)

// withMock gives an agent whose model gives these answers in turn, and the requests that it gets.
func withMock(t *testing.T, s *shop, answers ...string) (agent, *[]string) {
	var requests []string
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		content, _ := json.Marshal(answers[len(requests)])
		requests = append(requests, string(body))
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, `{"choices":[{"message":{"role":"assistant","content":`+string(content)+`}}]}`)
	}))
	t.Cleanup(server.Close)
	chat := openai.NewChatCompletionService(option.WithBaseURL(server.URL), option.WithAPIKey("none"), option.WithMaxRetries(0))
	return agent{chat, "mock", "", s.functions()}, &requests
}

func TestAWrongScriptIsRepaired(t *testing.T) {
	a, requests := withMock(t, newShop(), wrong, right)
	result, err := a.do(t.Context(), "Refund every late order")
	if err != nil || result.String() != "2100" {
		t.Fatalf("got %v and %v", result, err)
	}
	if last := (*requests)[1]; !strings.Contains(last, "shop::refund(id: string): number") || !strings.Contains(last, "script:2:") {
		t.Errorf("the model was not shown the functions and its mistake: %s", last)
	}
}

func TestAScriptThatStaysWrongHasNoEffect(t *testing.T) {
	s := newShop()
	a, _ := withMock(t, s, wrong, wrong, wrong)
	_, err := a.do(t.Context(), "Refund every late order")
	if _, refused := errors.AsType[*eval.CompileError](err); !refused || len(s.orders()) != 3 {
		t.Errorf("got %v, with %d orders left", err, len(s.orders()))
	}
}
