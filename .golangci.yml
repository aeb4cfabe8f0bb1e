version: "2"

run:
  allow-serial-runners: true

linters:
  default: standard
  enable:
    - misspell
    - revive
    - unparam

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
