version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      exclude-functions: [variate/core/internal/lawtest.Refuses] # it has already checked the error
    misspell:
      locale: UK
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: indent-error-flow
        - name: superfluous-else
        - name: unused-parameter
        - name: var-declaration
  exclusions:
    paths: [node_modules]
    rules:
      # JavaScript calls the wasm exports, and the optimiser calls outOfRange.
      - path: ^wasm/
        linters: [unused]
formatters:
  enable: [gofmt]
  exclusions:
    paths: [node_modules]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
