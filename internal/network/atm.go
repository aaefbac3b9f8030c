package network

// What one cell of the ATM FieldBus carries.
const (
	MaxUnits      = 5
	UnitBytes     = 8
	FragmentBytes = 42
	// MaxLongBytes is the longest message that is cut into fragments.
	MaxLongBytes = 65_535
)

// Cells is the number of cells that one instance takes on the ATM FieldBus.
func (m *Message) Cells() int { return max(1, (m.Bytes+FragmentBytes-1)/FragmentBytes) }

// Payload is the number of bytes that one instance delivers on the ATM
// FieldBus. With several units, Bytes is the size of each or of all together.
func (m *Message) Payload() int {
	if m.Bytes <= UnitBytes {
		return m.Units * m.Bytes
	}
	return m.Bytes
}

// FramesOnCAN is the number of classic frames that would carry the payload: one
// for each data unit, or for each 8 bytes of a long message.
func (m *Message) FramesOnCAN() int {
	return max(m.Units, (m.Payload()+MaxClassicBytes-1)/MaxClassicBytes)
}

// adoptCells gives every message the form of a cell. FD and the 11-bit format
// are defaults that follow from a message's size and identifier on CAN only.
func (b *Bus) adoptCells(stated bool) {
	for _, m := range b.Messages {
		if !stated && !m.Extended {
			// The same leading bits keep the arbitration order.
			m.ID <<= ExtendedIDBits - StandardIDBits
		}
		m.Extended = m.Extended || !stated || !m.Origin.Has("extended")
		m.FD = m.FD && stated && m.Origin.Has("fd")
		if m.Origin.Has("units") && !m.Origin.Has("bytes") && m.Bytes == 0 {
			m.Bytes = UnitBytes
		}
	}
}

// leaveCells sends each instance's payload in classic frames of up to 8 bytes,
// queued together when its cell would have been.
func (b *Bus) leaveCells() {
	for _, m := range b.Messages {
		m.Bytes, m.Burst = min(m.Payload(), MaxClassicBytes), m.Burst*m.FramesOnCAN()
		m.Jitter += m.FillWait()
		m.Units, m.UnitGap = 1, 0
	}
}

func (c *checker) atm(b *Bus) {
	if b.DataRate() != b.Bitrate {
		c.warnings.Addf(b.Origin.At("data_bitrate"), "the data rate has no effect: cells are sent at the nominal rate")
	}
	for _, m := range b.Messages {
		switch {
		case !m.Extended:
			c.errors.Addf(m.Origin.At("extended"), "%s: a cell always has a 29-bit identifier; leave extended out", m.Name)
		case m.FD:
			c.errors.Addf(m.Origin.At("fd"), "%s: the ATM FieldBus has no CAN FD frames; leave fd out", m.Name)
		case m.Remote:
			c.errors.Addf(m.Origin.At("remote"), "%s: the ATM FieldBus has no remote frames; leave remote out", m.Name)
		case m.Units > 1 && m.Bytes > m.Units*UnitBytes:
			c.errors.Addf(m.Origin.At("bytes"), "%s: %d bytes do not fit %d data units of %d; leave units out for a long message", m.Name, m.Bytes, m.Units, UnitBytes)
		case m.Units == 1 && m.UnitGap > 0:
			c.warnings.Addf(m.Origin.At("unit_gap"), "%s: unit_gap has no effect on a cell with one unit", m.Name)
		}
	}
}
