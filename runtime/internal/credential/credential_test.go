package credential

import (
	"strings"
	"testing"
)

func TestNames(t *testing.T) {
	for want, names := range map[bool]string{
		true:  "api_key hmacKey Authorization X-Api-Key PGPASSWORD GITHUB_TOKEN AWS_SECRET_ACCESS_KEY DB_PASS KEY clientSecret TOKEN2",
		false: "REGION AUTHOR MONKEY max_tokens TOKEN_URL KEY_PREFIX SORT_KEY idempotencyKey KEYWORD PASSENGER SECRETARY PASSWORD_FILE _",
	} {
		for name := range strings.FieldsSeq(names) {
			if NameSaysSo(name) != want {
				t.Errorf("%s: want %t", name, want)
			}
		}
	}
}

func TestValues(t *testing.T) {
	for want, values := range map[bool]string{
		true: `9f86d081884c7d659a2feaa0c55ad015 sk-proj-Zx8Qw3Lm9Tb2Vc7Yh1Kd 123e4567-e89b-12d3-a456-426614174000 aB3/x9Qe+7Lk/2mZ0p_Rt5Wy
			https://hooks.example.com/services/T0/B0/q7Zx8Qw3Lm9Tb2Vc7Yh1Kd`,
		false: `europe claude-3-5-sonnet-20241022 https://api.example.com/v1/chat /tmp/TestSomethingLong1234567/001 2026-03-01T10:00:00Z
			meta-llama/Llama-3-70B-Instruct QuarterlyReportsForEurope a1b2c3`,
	} {
		for value := range strings.FieldsSeq(values) {
			if LooksRandom(value) != want {
				t.Errorf("%s: want %t", value, want)
			}
		}
	}
}
