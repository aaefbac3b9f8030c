package sim

import "canrta/internal/network"

// rule is how a protocol gives access to the bus: the one part of the simulator
// that a protocol replaces.
type rule interface {
	// grant returns the queue that sends now. If none does, retry is when one
	// might without any further release. Asking twice at one time is harmless.
	grant(b *bus, now Duration) (q *queue, retry Duration)
	// ended learns the outcome of the frame that was granted, and says whether
	// a frame that failed is sent again.
	ended(b *bus, q *queue, good bool) (again bool)
}

// protocol is what the simulator knows of one protocol.
type protocol struct {
	newRule func(*busModel) rule
	// layOut builds the cycle of a slotted bus.
	layOut func(*busModel) *cycle
	// openings are the starts of a busy period that are likely to hurt the
	// victim. critical says that the worst case is sure to be among them.
	openings func(victim *message) []opening
	critical bool
}

var protocols = map[network.Protocol]protocol{
	network.CAN:    {newRule: newArbitration, openings: criticalInstant, critical: true},
	network.ATM:    {newRule: newArbitration, openings: criticalInstant, critical: true},
	network.MUST:   {newRule: newRoundRobin, openings: missedTurns},
	network.SCoCAN: {newRule: newSlots, layOut: layOutSCoCAN, openings: missedSlots},
	network.TTCAN:  {newRule: newSlots, layOut: layOutTTCAN, openings: missedSlots},
	network.FTTCAN: {newRule: newSlots, layOut: layOutFTTCAN, openings: missedSlots},
}

// arbitration is plain CAN: the most urgent queued frame wins.
type arbitration struct{}

func newArbitration(*busModel) rule { return arbitration{} }

func (arbitration) grant(b *bus, now Duration) (*queue, Duration) { return b.contender(0, now), never }

func (arbitration) ended(*bus, *queue, bool) bool { return true }

// criticalInstant queues everything just after the longest lower frame began.
func criticalInstant(victim *message) []opening {
	return []opening{{blocker: longestBelow(victim, never)}}
}

// longestBelow is the longest frame of at most that time that loses against the
// victim and can be made to start at will, or nil.
func longestBelow(victim *message, most Duration) *message {
	var longest *message
	for _, m := range victim.bus.messages[victim.rank+1:] {
		below := m.role == background || m.role == listed && m.Priority() != victim.Priority()
		if below && m.access == network.Shared && m.time <= most && (longest == nil || m.time >= longest.time) {
			longest = m
		}
	}
	return longest
}
