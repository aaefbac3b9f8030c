package report

import (
	"fmt"
	"strings"

	"canrta/internal/result"
)

// analysisSuites has one check a message, a path and a broken limit.
func analysisSuites(net *result.Network) []suite {
	var suites []suite
	for _, bus := range net.Buses {
		s := suite{name: bus.Name}
		for _, m := range bus.Messages {
			s.checks = append(s.checks, messageCheck(m))
		}
		s.checks = append(s.checks, limitChecks(bus.BrokenLimits)...)
		suites = append(suites, s)
	}
	paths := suite{name: "paths"}
	for _, p := range net.Paths {
		paths.checks = append(paths.checks, pathCheck(p))
	}
	if len(paths.checks) > 0 {
		suites = append(suites, paths)
	}
	if s := net.Simulation; s != nil {
		c := check{name: "bounds hold", detail: simulationText(s), skipped: !s.BoundsChecked}
		if len(s.Violations) > 0 {
			c.failure, c.detail = "bound passed", strings.Join(s.Violations, "; ")
		} else if s.Partial {
			c.failure = "interrupted"
		}
		suites = append(suites, suite{"simulation", []check{c}})
	}
	return suites
}

func limitChecks(broken []result.BrokenLimit) []check {
	checks := make([]check, len(broken))
	for i, b := range broken {
		checks[i] = check{name: b.Limit, detail: b.Text, failure: "limit"}
	}
	return checks
}

func pathCheck(p *result.Path) check {
	return verdictCheck(fmt.Sprintf("%s from %s to %s", p.Message, p.From, p.To), p.Verdict, p.Holds(), p.WCRT, p.Deadline)
}

func messageCheck(m message) check {
	c := verdictCheck(m.Name, m.Verdict, m.Holds(), m.Safe, m.Deadline)
	c.detail = m.ID.Hex(m.Extended) + ": " + c.detail
	if m.MissProbability.Set {
		c.detail += "; miss probability " + probability(m.MissProbability.Value)
	}
	if m.Observed != nil && m.Misses > 0 {
		c.failure, c.skipped = string(result.Miss), false
		c.detail += fmt.Sprintf("; the simulation saw %d misses", m.Misses)
	}
	return c
}

func verdictCheck(name string, verdict result.Verdict, holds bool, bound, deadline result.Time) check {
	c := check{name: name, skipped: holds && verdict != result.OK}
	switch {
	case bound.Set && deadline.Set:
		c.detail = "worst case " + standing(bound.Value, deadline.Value)
	case verdict == result.Unbounded:
		c.detail = "no bound: more is queued than can be sent"
	case c.skipped:
		c.detail = "ignored: its rate is unknown"
	default:
		c.detail = "no bound: its rate, or that of a message that can delay it, is unknown"
	}
	if !holds {
		c.failure = string(verdict)
	}
	return c
}
