package faults

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// negligible is the probability below which a path is no longer followed. It
// then counts as unfinished for good, so the outcome can only be too high.
const negligible = 1e-42

// walk follows Broster's recurrence from its other side. With t_k the window of
// the response that suffers k faults, an instance is unfinished at t_k if every
// window t_j up to there held more than j faults. The walk keeps the
// probability of each surplus of faults on those paths. All its terms are
// positive, so no digits are lost to a subtraction.
type walk struct {
	// rate is in faults a nanosecond.
	rate float64
	now  Duration
	// paths[i] is the probability of being unfinished with a surplus of least + i.
	paths   []float64
	least   int
	dropped float64
	// work counts multiplications.
	work int64

	spare, kernel []float64
}

// start begins a walk with so many faults already at time 0.
func (w *walk) start(faults int) {
	w.now, w.dropped = 0, 0
	w.paths, w.least = append(w.paths[:0], 1), faults+1
}

// step goes on to the next window, and returns the probability of ending there.
func (w *walk) step(window Duration) (finished float64) {
	first := w.poisson(w.rate * float64(window-w.now))
	w.now = window

	size := max(len(w.paths)+len(w.kernel)-1, 0)
	next := slices.Grow(w.spare[:0], size)[:size]
	clear(next)
	for i, path := range w.paths {
		into := next[i : i+len(w.kernel)]
		for j, p := range w.kernel {
			into[j] += path * p
		}
	}
	w.work += int64(len(w.paths) * len(w.kernel))

	// The window takes up one fault.
	low, high := 0, len(next)
	if w.least += first - 1; w.least == 0 && high > 0 {
		finished, low = next[0], 1
	}
	for ; low < high && next[high-1] < negligible; high-- {
		w.dropped += next[high-1]
	}
	for ; low < high && next[low] < negligible; low++ {
		w.dropped += next[low]
	}
	w.least += low
	w.paths, w.spare = next[:copy(next, next[low:high])], w.paths
	return finished
}

// unfinished is the probability that the response is past the latest window.
func (w *walk) unfinished() float64 {
	sum := w.dropped
	for _, path := range w.paths {
		sum += path
	}
	return min(sum, 1)
}

// poisson sets the kernel to the probabilities of first, first + 1, ... faults,
// and drops both tails where they are negligible.
func (w *walk) poisson(mean float64) (first int) {
	w.kernel = w.kernel[:0]
	if mean == 0 {
		w.kernel = append(w.kernel, 1)
		return 0
	}
	first = int(mean)
	p := distuv.Poisson{Lambda: mean}.Prob(float64(first))
	for ; first > 0 && p >= negligible; first-- {
		p *= float64(first) / mean
	}
	for n := float64(first); n <= mean || p >= negligible; n++ {
		w.kernel = append(w.kernel, p)
		p *= mean / (n + 1)
	}
	// Each tail falls faster than a geometric series with fewer terms than this.
	w.dropped += negligible * 2 * (1 + math.Sqrt(mean))
	return first
}
