version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - lll
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    # Each layer imports only those below it. docs/architecture.md has the picture.
    depguard:
      rules:
        base:
          files: ["**/internal/base/**", "**/config/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "the base imports no other layer" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
        emit:
          files: ["**/emit/**", "**/internal/formats/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "a writer knows only the sink" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/emit
            - github.com/fp2ground/fp2ground/internal/formats
        lang:
          files: ["**/internal/lang/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "the languages rest on the base alone" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
        job:
          files: ["**/internal/job/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "a job knows no stage" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
            - github.com/fp2ground/fp2ground/config
            - github.com/fp2ground/fp2ground/emit$
        proof:
          files: ["**/internal/proof/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "proofs know no engine" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
            - github.com/fp2ground/fp2ground/internal/proof
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "the engine knows no stage" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
            - github.com/fp2ground/fp2ground/internal/job
            - github.com/fp2ground/fp2ground/internal/engine
            - github.com/fp2ground/fp2ground/emit$
            - github.com/fp2ground/fp2ground/config
        frontend:
          files: ["**/frontend/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "the front end knows no later stage" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
            - github.com/fp2ground/fp2ground/internal/job
            - github.com/fp2ground/fp2ground/config
            - github.com/fp2ground/fp2ground/frontend
        workers:
          files: ["**/compose/internal/workers/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "workers must not reach the committer" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/lang
            - github.com/fp2ground/fp2ground/internal/job
            - github.com/fp2ground/fp2ground/internal/engine/demand
            - github.com/fp2ground/fp2ground/internal/engine/match
            - github.com/fp2ground/fp2ground/internal/engine/support
        solver:
          files: ["**/internal/solver/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "a solver knows only ground programs" }
          allow:
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/internal/formats
            - github.com/fp2ground/fp2ground/internal/job
            - github.com/fp2ground/fp2ground/emit
        command:
          files: ["**/cmd/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: github.com/fp2ground/fp2ground, desc: "the command parses flags and prints: no job, lang or why" }
          allow:
            - github.com/fp2ground/fp2ground$
            - github.com/fp2ground/fp2ground/cmd
            - github.com/fp2ground/fp2ground/compose$
            - github.com/fp2ground/fp2ground/compose/outline
            - github.com/fp2ground/fp2ground/config
            - github.com/fp2ground/fp2ground/emit
            - github.com/fp2ground/fp2ground/internal/base
            - github.com/fp2ground/fp2ground/frontend$
            - github.com/fp2ground/fp2ground/internal/formats
            - github.com/fp2ground/fp2ground/internal/solver
            - github.com/fp2ground/fp2ground/solve$
            - github.com/fp2ground/fp2ground/solve/explanation
    errcheck:
      # These add to a diagnostic and return it. It is an error only by type.
      exclude-functions:
        - (*github.com/fp2ground/fp2ground/internal/base/diag.Diagnostic).Note
        - (*github.com/fp2ground/fp2ground/internal/base/diag.Diagnostic).Hintf
    gocritic:
      # The writers append to a reused buffer and hand the result on.
      disabled-checks:
        - appendAssign
    lll:
      line-length: 120
      tab-width: 4
    gocognit:
      min-complexity: 32
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
