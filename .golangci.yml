version: "2"

run:
  allow-serial-runners: true

linters:
  default: standard
  enable:
    - forbidigo
    - misspell
    - revive
    - unparam
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^core\.Value\.String$
          msg: it cuts long text; call Brief for a message, and Format or ScalarText for data
  exclusions:
    rules:
      # These packages are only aliases and forwards. Each name is documented once, where it is declared.
      - path: ^runtime/rt/([a-z]+|(accents|backtrack|csv|escape|habit|markdown|markup|prose|regex|toml|typed|yaml|zones)/[a-z]+)\.go$
        linters: [revive]
        text: "^exported:"
      # The fixtures are frozen as earlier releases wrote them, and show that deprecated names still work.
      - path: ^testscripts/promises/v0\.[0-9]+/
        linters: [staticcheck]
        text: "^SA1019:"
      # A program written against an earlier release may still set Options.Room.
      - path: ^runtime/internal/core/options\.go$
        linters: [staticcheck]
        text: "^SA1019: .*Room"

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
