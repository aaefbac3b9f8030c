package faults

import "math"

// tail holds closed-form bounds on the terms of a miss probability.
type tail struct {
	// first bounds the term of the critical instant of one instance. all bounds
	// the terms of that instance and every later one; it is infinite if the
	// faults, each at its full cost, would overload the bus.
	first, all float64
}

// tail gives Chernoff bounds for the instances queued from that time on.
//
// An instance queued at y misses only if its horizon H(y) holds more faults than
// the trend has room for, which is a number n(y) that rises in a straight line.
// For any θ > 0 that has a probability of at most exp(λH(e^θ − 1) − θn). It
// falls geometrically with y, so the sum over y has a closed form.
func (p *Poisson) tail(stream int, queued Duration) tail {
	// Rounding here is far below the slack of the bound; this covers it anyway.
	const margin = 1 - 1e-9
	task, trend := p.Level.Task, p.Level.Trend(stream)
	horizon := float64(p.horizon(task.Instance(stream, queued)))
	room := (margin*trend.Free*horizon - trend.Fixed - trend.Own*float64(queued)) / float64(p.Cost)
	growth := (margin*trend.Free - trend.Own) / float64(p.Cost)
	mean := p.rate() * max(horizon, 0)
	chernoff := func(theta float64) float64 { return math.Exp(mean*math.Expm1(theta) - theta*room) }

	bounds := tail{first: 1, all: math.Inf(1)}
	if room > mean && mean > 0 {
		bounds.first = chernoff(math.Log(room / mean))
	}
	if growth <= p.rate() {
		return bounds
	}
	// This θ makes the terms fall fastest; a smaller one suits a near horizon.
	steepest := math.Log(growth / p.rate())
	for _, theta := range [...]float64{steepest, steepest * 0.8, steepest / 2, steepest / 4} {
		decay := theta*growth - p.rate()*math.Expm1(theta)
		// A fault that starts the busy period is one that need not come later.
		terms := p.rate() * math.Exp(theta) / decay
		for _, period := range task.Periods[:task.StreamCount()] {
			terms -= 1 / math.Expm1(-decay*float64(period))
		}
		if bound := chernoff(theta) * terms; decay > 0 && bound < bounds.all {
			bounds.all = bound
		}
	}
	return bounds
}
