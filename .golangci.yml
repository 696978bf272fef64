version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    errcheck:
      # These add to a diagnostic and return it. It is an error only by type.
      exclude-functions:
        - (*github.com/fp2ground/fp2ground/internal/diag.Diagnostic).Note
        - (*github.com/fp2ground/fp2ground/internal/diag.Diagnostic).Hintf
    gocritic:
      # The writers append to a reused buffer and hand the result on.
      disabled-checks:
        - appendAssign
    gocognit:
      min-complexity: 32
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
