# A job for a repository of ASP programs. Copy it to .github/workflows/.
# It expects a copy of fp2ground's source in tools/fp2ground, such as a submodule,
# and a project like examples/make in programs/.
name: programs
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-go@v5
        with:
          go-version-file: tools/fp2ground/go.mod
      - name: Install fp2ground and clingo
        run: |
          go -C tools/fp2ground install ./cmd/fp2ground
          sudo apt-get update && sudo apt-get install -y gringo
      - name: Prove that grounding ends, and annotate what does not
        working-directory: programs
        run: fp2ground --check --strict -W error --diagnostics=github "$PWD/routes.lp" --query-file queries.txt
      - name: Answer the queries
        run: make -C programs -j "$(nproc)"
