PREFIX ?= /usr/local
VERSION ?= 0.1.0
GOLANGCI_LINT := bin/tools/golangci-lint-v2.15.0

export CGO_ENABLED := 0
GO_BUILD := go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'

.PHONY: build test lint bench install clean

build:
	$(GO_BUILD) -o bin/canrta ./cmd/canrta

test:
	go test ./...

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go build ./...
	go vet -tags browser ./...
	$(GOLANGCI_LINT) run ./...

$(GOLANGCI_LINT):
	GOBIN='$(CURDIR)/bin/tools' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(subst golangci-lint-,,$(@F))
	mv bin/tools/golangci-lint $@

bench:
	go test -p 1 -run '^$$' -bench . -benchmem ./...

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/canrta '$(DESTDIR)$(PREFIX)/bin/canrta'

clean:
	rm -rf bin dist
