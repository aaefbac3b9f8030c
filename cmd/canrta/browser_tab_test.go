//go:build browser

package main

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

type chromium struct{ ctx context.Context }

// startChromium starts the browser that $CHROMIUM names, or else one on PATH.
func startChromium(t *testing.T) chromium {
	path, err := exec.LookPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium"))
	if err != nil {
		t.Fatalf("install Chromium, or name it in CHROMIUM: %v", err)
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// As root, Chromium does not start with its sandbox.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, release := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(release)
	browser, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return chromium{browser}
}

// tab is one open report. Any request and any console message fails its test.
type tab struct {
	*testing.T
	ctx context.Context

	mutex      sync.Mutex
	complaints []string
}

// open runs canrta with the arguments and opens the page that it writes.
func (c chromium) open(t *testing.T, args ...string) *tab {
	file := filepath.Join(t.TempDir(), "report.html")
	root := newRoot()
	root.SetArgs(append(args, "-o", file))
	root.SetErr(t.Output())
	if err := root.Execute(); err != nil && !errors.Is(err, exitFail) {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: file}).String()

	ctx, closeTab := chromedp.NewContext(c.ctx)
	t.Cleanup(closeTab)
	page := &tab{T: t, ctx: ctx}
	page.check(chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if e.Request.URL != address && e.Request.URL != "data:," {
				page.complain("request for " + e.Request.URL)
			}
		case *log.EventEntryAdded:
			page.complain(e.Entry.Text)
		case *runtime.EventExceptionThrown:
			page.complain(e.ExceptionDetails.Text + " " + e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			page.complain("console." + string(e.Type))
		}
	}))
	limited, cancel := context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(cancel)
	page.ctx = limited
	t.Cleanup(func() {
		if complaints := page.takeComplaints(); len(complaints) > 0 {
			t.Errorf("the browser reports %q", complaints)
		}
	})
	page.do(chromedp.Navigate(address))
	return page
}

func (p *tab) complain(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.complaints = append(p.complaints, text)
}

func (p *tab) takeComplaints() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	taken := p.complaints
	p.complaints = nil
	return taken
}

func (p *tab) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	p.check(chromedp.Do(p.ctx, steps...))
}

func (p *tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// press sends keys to the element, as from the keyboard.
func (p *tab) press(selector, keys string) {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func command[P, R any](p *tab, cmd cdp.Command[P, R], params P) {
	p.Helper()
	_, err := chromedp.Call(p.ctx, cmd, params)
	p.check(err)
}

func (p *tab) emulate(media, scheme string) {
	p.Helper()
	command(p, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Media: media, Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
}

func evaluate[T any](p *tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	p.check(err)
	return value
}

// texts are those of the visible elements that the selector finds.
func (p *tab) texts(selector string) []string {
	p.Helper()
	return evaluate[[]string](p, "[...document.querySelectorAll(`"+selector+"`)].filter(e => e.checkVisibility()).map(e => e.textContent)")
}

func (p *tab) expect(selector string, want ...string) {
	p.Helper()
	if got := p.texts(selector); !slices.Equal(got, want) {
		p.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (p *tab) expectTrue(expression string) {
	p.Helper()
	if !evaluate[bool](p, expression) {
		p.Errorf("not true: %s", expression)
	}
}
