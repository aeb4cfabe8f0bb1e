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
        - pattern: ^rt\.Value\.String$
          msg: it cuts long text; call Brief for a message, and Format or ScalarText for data

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
