package network

import "fmt"

// Overrides replace what the input says of a bus.
type Overrides struct {
	// Bus limits the overrides to the bus of that name.
	Bus         string
	Bitrate     Optional[BitRate]
	DataBitrate Optional[BitRate]
	Method      Optional[Method]
	Stuffing    Optional[Stuffing]
	Protocol    Optional[Protocol]
	Untimed     Optional[UntimedRule]
	FaultRate   Optional[FaultRate]
}

func (o Overrides) covers(b *Bus) bool { return o.Bus == "" || o.Bus == b.Name }

func (o Overrides) checkBus(n *Network) error {
	if o.Bus != "" && n.Bus(o.Bus) == nil {
		return fmt.Errorf("--bus: there is no bus %q; %s", o.Bus, Suggest(o.Bus, n.BusNames()))
	}
	return nil
}

func (o Overrides) apply(b *Bus) {
	b.Bitrate = o.Bitrate.Or(b.Bitrate)
	b.DataBitrate = o.DataBitrate.Or(b.DataBitrate)
	b.Method = o.Method.Or(b.Method)
	b.Stuffing = o.Stuffing.Or(b.Stuffing)
	b.Protocol = o.Protocol.Or(b.Protocol)
	b.Untimed = o.Untimed.Or(b.Untimed)
	if o.FaultRate.Set {
		b.Faults.Rate, b.Faults.BitErrorRate = o.FaultRate.Value, 0
	}
}
