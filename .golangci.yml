version: "2"
run:
  build-tags: [browser, man]
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - makezero
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 30
    depguard:
      rules:
        simulator:
          files: ["**/internal/sim/**", "!$test"]
          deny:
            - {pkg: canrta/internal/rta, desc: the simulator is a second opinion and shares no analysis code}
            - {pkg: canrta/internal/faults, desc: the simulator is a second opinion and shares no analysis code}
            - {pkg: canrta/internal/protocols, desc: the simulator is a second opinion and shares no analysis code}
            - {pkg: canrta/internal/tune, desc: the simulator is a second opinion and shares no analysis code}
            - {pkg: canrta/internal/verify, desc: the simulator is a second opinion and shares no analysis code}
        network:
          files: ["**/internal/network/**", "!$test"]
          deny:
            - {pkg: canrta/, desc: the network is plain data and imports nothing of ours}
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
