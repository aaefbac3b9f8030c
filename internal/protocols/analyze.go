// Package protocols turns a network into bounds: one file or group of files a
// protocol, and the bridges that join the buses.
package protocols

import (
	"fmt"

	"canrta/internal/frame"
	"canrta/internal/network"
	"canrta/internal/result"
)

// Duration is whole nanoseconds.
type Duration = network.Duration

// protocol is how the buses of one protocol are analyzed.
type protocol struct {
	// bound gives every message of the bus its verdict.
	bound func(*analysis)
	// oldMethods says that the first-instance methods apply.
	oldMethods bool
}

var protocols = map[network.Protocol]protocol{
	network.CAN: {bound: boundCAN, oldMethods: true},
}

// analysis is the work on one bus.
type analysis struct {
	bus *network.Bus
	out *result.Bus
	// errors are faults in the input that only the analysis can see.
	errors, warnings network.Problems
}

// Analyze bounds every message and path of a prepared network.
func Analyze(net *network.Network, limits Limits) (*result.Network, error) {
	out := &result.Network{
		Version: result.Version, Bridges: []*result.Bridge{}, Paths: []*result.Path{},
		Warnings: net.Warnings.Lines(),
	}
	var errors network.Problems
	for _, bus := range net.Buses {
		a := analyzeBus(bus)
		a.warn()
		limits.check(a)
		errors = append(errors, a.errors...)
		out.Buses = append(out.Buses, a.out)
		for _, warning := range a.warnings {
			if len(net.Buses) > 1 {
				warning.Text = fmt.Sprintf("bus %s: %s", bus.Name, warning.Text)
			}
			out.Warnings = append(out.Warnings, warning.String())
		}
	}
	out.Conclude()
	return out, errors.Err()
}

func analyzeBus(bus *network.Bus) *analysis {
	a := &analysis{bus: bus, out: describeBus(bus)}
	p := protocols[bus.Protocol]
	if bus.Method != network.Davis2007 && !p.oldMethods {
		a.errors.Addf(bus.Origin.At("method"), "method %s has no analysis for protocol %s; leave the method out", bus.Method, bus.Protocol)
		return a
	}
	p.bound(a)
	return a
}

// describeBus fills in all that is known before any bound.
func describeBus(bus *network.Bus) *result.Bus {
	out := &result.Bus{
		Source: bus, Name: bus.Name,
		Settings: result.Settings{
			Protocol: bus.Protocol, Bitrate: bus.Bitrate, DataBitrate: bus.DataRate(),
			Method: bus.Method, Stuffing: bus.Stuffing, Background: bus.Background,
		},
		Length: bus.Cable.Length, MaxLength: bus.Cable.Longest(bus.Bitrate),
		FaultRate:    network.NonZero(bus.FaultRate()),
		BrokenLimits: []string{}, Messages: make([]*result.Message, len(bus.Messages)),
	}
	rows := make([]result.Message, len(bus.Messages))
	for i, m := range bus.ByPriority() {
		rows[i] = result.Message{
			Source: m, Name: m.Name, ID: m.ID, Extended: m.Extended, FD: m.FD, BRS: m.FD && m.BRS, Remote: m.Remote,
			Bytes: network.Optional[int]{Value: m.Bytes, Set: m.TxTime == 0}, Node: network.NonZero(m.Node),
			Period: network.NonZero(m.Period), MinGap: network.NonZero(m.MinGap), Burst: m.Burst,
			Deadline: m.Due(), Jitter: m.Jitter, Offset: m.Offset, Tx: frame.Time(bus, m),
			Verdict: result.Unknown, Ignored: bus.Ignores(m),
		}
		out.Messages[i] = &rows[i]
	}
	out.Utilization = loadOf(bus, out.Messages).Float()
	return out
}
