package main

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

const (
	// progressDelay keeps the bar away from work that is over in a moment.
	progressDelay  = 500 * time.Millisecond
	progressRedraw = 100 * time.Millisecond
)

// progress is a bar on standard error. Off a terminal it shows nothing.
type progress struct {
	done    atomic.Int64
	stop    func()
	drawing sync.WaitGroup
}

// newProgress starts a bar that is full at total, or a spinner if that is 0.
func newProgress(cmd *cobra.Command, total int64, label string) *progress {
	stopped := make(chan struct{})
	p := &progress{stop: sync.OnceFunc(func() { close(stopped) })}
	if w := cmd.ErrOrStderr(); isTerminal(w) && os.Getenv("TERM") != "dumb" {
		p.drawing.Go(func() { p.draw(w, total, label, stopped) })
	}
	return p
}

// Add counts work as done. Any goroutine may call it.
func (p *progress) Add(n int64) { p.done.Add(n) }

// Close takes the bar off the screen. It may be called more than once.
func (p *progress) Close() {
	p.stop()
	p.drawing.Wait()
}

// draw ignores errors: a bar that cannot be drawn is no reason to stop work.
func (p *progress) draw(w io.Writer, total int64, label string, stopped <-chan struct{}) {
	select {
	case <-stopped:
		return
	case <-time.After(progressDelay):
	}
	if total <= 0 {
		total = -1
	}
	bar := progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(widthOf(w)/3), progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0))
	for {
		done := p.done.Load()
		if total > 0 {
			done = min(done, total)
		}
		_ = bar.Set64(done)
		select {
		case <-stopped:
			_ = bar.Clear()
			return
		case <-time.After(progressRedraw):
		}
	}
}
