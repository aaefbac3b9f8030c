package main

import (
	"testing"
	"time"
)

func TestProgressBar(t *testing.T) {
	if got := progressBar(1, 4, 8, 10*time.Second); got != "[==      ] 25 %, 30s left" {
		t.Error(got)
	}
	if got := progressBar(1, 0, 8, 10*time.Second); got != "for 10s" {
		t.Error(got)
	}
}
