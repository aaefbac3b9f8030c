package rta

import (
	"cmp"
	"math/bits"
	"slices"
)

// timeline indexes the releases that follow a critical instant, up to a
// horizon. Priority levels differ only in which streams count, so they share
// it: switching a release on and finding when the bus clears both take
// logarithmic time, where summing over the streams at every step takes linear.
//
// Releases are the leaves of a segment tree, in order of time. The bus has
// cleared some work before a release if that release's time, less all work
// released before it, is at least that work.
type timeline struct {
	horizon Duration
	// rows[0] has the leaves, and each further row joins pairs of the one before.
	rows [][]span
	// leaves[first[s]:first[s+1]] are the places of stream s's releases.
	leaves, first []int32
}

// span sums up a run of releases.
type span struct {
	work Duration
	// room is the most that a release's time exceeds the work before it in the run.
	room Duration
}

func join(left, right span) span {
	return span{left.work + right.work, max(left.room, right.room-left.work)}
}

// laterReleases counts a stream's releases in (0, horizon).
func laterReleases(s Stream, horizon Duration) int64 { return s.Releases(horizon) - s.Releases(1) }

// newTimeline indexes the streams' later releases, with those of the counted
// streams switched on. Releases at time 0 are left to the caller.
func newTimeline(streams []Stream, counted []bool, horizon Duration) *timeline {
	t := &timeline{horizon: horizon, first: make([]int32, len(streams)+1)}
	for i, s := range streams {
		t.first[i+1] = t.first[i] + int32(laterReleases(s, horizon))
	}
	releases := t.sortedReleases(streams)
	row := newRow(len(releases) + 1)
	t.leaves = make([]int32, len(releases))
	for i, r := range releases {
		t.leaves[r.number], row[i].room = int32(i), r.at
		if counted[r.stream] {
			row[i].work = streams[r.stream].Work
		}
	}
	row[len(releases)].room = horizon
	for t.rows = append(t.rows, row); len(row) > 2; t.rows = append(t.rows, row) {
		below := row
		row = newRow(len(below) / 2)
		for i := range len(below) / 2 {
			row[i] = join(below[2*i], below[2*i+1])
		}
	}
	return t
}

// newRow has an even length, so that every span has a partner.
func newRow(spans int) []span { return make([]span, spans+spans%2) }

type release struct {
	at             Duration
	stream, number int32
}

// sortedReleases deals the releases into buckets of time and sorts each, which
// takes linear time because periodic releases are spread evenly.
func (t *timeline) sortedReleases(streams []Stream) []release {
	count := int(t.first[len(streams)])
	shift := max(0, bits.Len64(uint64(t.horizon))-bits.Len(uint(count)))
	each := func(visit func(release)) {
		for i, s := range streams {
			at := s.Period - s.Jitter%s.Period
			for number := t.first[i]; number < t.first[i+1]; number++ {
				visit(release{at, int32(i), number})
				at += s.Period
			}
		}
	}
	next := make([]int32, t.horizon>>shift+2)
	each(func(r release) { next[r.at>>shift+1]++ })
	for b := 1; b < len(next); b++ {
		next[b] += next[b-1]
	}
	sorted := make([]release, count)
	each(func(r release) {
		sorted[next[r.at>>shift]] = r
		next[r.at>>shift]++
	})
	start := int32(0)
	for _, end := range next {
		if end-start > 1 {
			slices.SortFunc(sorted[start:end], func(a, b release) int { return cmp.Compare(a.at, b.at) })
		}
		start = end
	}
	return sorted
}

// set gives each later release of the stream that much work.
func (t *timeline) set(stream int, work Duration) {
	for _, n := range t.leaves[t.first[stream]:t.first[stream+1]] {
		t.rows[0][n].work = work
		for r, below := range t.rows[:len(t.rows)-1] {
			n /= 2
			t.rows[r+1][n] = join(below[2*n], below[2*n+1])
		}
	}
}

// clears is the least time by which work, and all that is released before
// that time, has been served. It fails if that is past the horizon.
func (t *timeline) clears(work Duration) (Duration, bool) {
	if top := t.rows[len(t.rows)-1]; join(top[0], top[1]).room < work {
		return 0, false
	}
	n := 0
	for _, row := range slices.Backward(t.rows) {
		if row[n].room < work {
			work += row[n].work
			n++
		}
		n *= 2
	}
	return work, true
}
