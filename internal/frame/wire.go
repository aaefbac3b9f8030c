package frame

import (
	"slices"
	"sync"

	"canrta/internal/network"
)

// Exact is the length of a real frame with this payload, its stuff bits counted
// one by one. A remote frame's length code is f.Bytes; a CAN FD payload of no
// legal size is padded with zeros.
func Exact(f network.Frame, payload []byte) Length {
	if f.FD {
		return exactFD(f, payload)
	}
	w := classicFields(f, payload)
	w.put(uint64(w.crc), crcBits)
	f.Bytes = len(payload)
	length := Of(f, network.StuffingNone)
	length.Nominal += w.stuffed
	return length
}

// classicFields sends everything that a classic frame's CRC covers.
func classicFields(f network.Frame, payload []byte) wire {
	w := wire{tables: byteTables()}
	w.arbitration(f)
	// IDE and r0, or r1 and r0, are dominant.
	const reserved, lengthCode = 2, 4
	if f.Remote {
		w.put(uint64(f.Bytes), reserved+lengthCode)
		return w
	}
	w.put(uint64(len(payload)), reserved+lengthCode)
	for _, b := range payload {
		w.putByte(b)
	}
	return w
}

// exactFD needs no CRC: that field has stuff bits at fixed places, so its value
// does not change the frame's length.
func exactFD(f network.Frame, payload []byte) Length {
	f.Bytes = FDBytes(len(payload))
	w := wire{tables: byteTables()}
	w.arbitration(f)
	// FDF is recessive and res dominant; an 11-bit frame's IDE comes first.
	if f.Extended {
		w.put(0b10, 2)
	} else {
		w.put(0b010, 3)
	}
	slow := w.stuffed
	code := f.Bytes
	if code > network.MaxClassicBytes {
		code = network.MaxClassicBytes + 1 + slices.Index(fdSizes[:], f.Bytes)
	}
	w.put(bit(f.BRS)<<(fdControl-1)|uint64(code), fdControl)
	for _, b := range payload {
		w.putByte(b)
	}
	for range f.Bytes - len(payload) {
		w.putByte(0)
	}
	if w.run&justStuffed != 0 {
		// The first fixed stuff bit takes the place of one that is due here.
		w.stuffed--
	}
	length := Of(f, network.StuffingNone)
	if !f.BRS {
		slow = w.stuffed
	}
	return Length{length.Nominal + slow, length.Data + w.stuffed - slow}
}

const (
	crcBits       = 15
	crcPolynomial = 0x4599
	longestRun    = 5
)

// run is the state of bit stuffing: how many equal bits have been sent, their
// level, and whether the last of them was a stuff bit.
type run uint8

const (
	runLength   run = 0b00111
	recessive   run = 0b01000
	justStuffed run = 0b10000
	runStates       = 32
)

// wire counts the stuff bits of what is sent, and keeps its CRC-15.
type wire struct {
	tables  *tables
	run     run
	crc     uint16
	stuffed int
}

// arbitration sends the start of frame, the identifier and RTR.
func (w *wire) arbitration(f network.Frame) {
	const extensionBits = network.ExtendedIDBits - network.StandardIDBits
	id, bits := uint64(f.ID), network.StandardIDBits
	if f.Extended {
		// SRR and IDE, both recessive, part the identifier.
		id, bits = (id>>extensionBits<<2|0b11)<<extensionBits|id&(1<<extensionBits-1), network.ExtendedIDBits+2
	}
	w.put(id<<1|bit(f.Remote), 1+bits+1)
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// put sends the low bits of value, the highest first.
func (w *wire) put(value uint64, bits int) {
	for ; bits >= 8; bits -= 8 {
		w.putByte(byte(value >> (bits - 8)))
	}
	for ; bits > 0; bits-- {
		w.putBit(value>>(bits-1)&1 == 1)
	}
}

func (w *wire) putBit(one bool) {
	feedback := uint16(bit(one)) ^ w.crc>>(crcBits-1)
	w.crc = (w.crc<<1 ^ feedback*crcPolynomial) & (1<<crcBits - 1)

	level := run(bit(one)) * recessive
	switch length := w.run & runLength; {
	case w.run&recessive != level:
		w.run = level | 1
	case length+1 == longestRun:
		w.run = level ^ recessive | justStuffed | 1
		w.stuffed++
	default:
		w.run = level | (length + 1)
	}
}

func (w *wire) putByte(b byte) {
	step := w.tables.stuffing[w.run][b]
	w.run, w.stuffed = step.run, w.stuffed+int(step.stuffed)
	w.crc = (w.crc<<8 ^ w.tables.crc[byte(w.crc>>(crcBits-8))^b]) & (1<<crcBits - 1)
}

// tables hold the effect of a whole byte, since logs have millions of frames.
type tables struct {
	crc      [256]uint16
	stuffing [runStates][256]struct {
		run     run
		stuffed uint8
	}
}

var byteTables = sync.OnceValue(func() *tables {
	t := &tables{}
	for state := range run(runStates) {
		for b := range 256 {
			w := wire{run: state}
			for i := 7; i >= 0; i-- {
				w.putBit(b>>i&1 == 1)
			}
			t.crc[b] = w.crc
			t.stuffing[state][b].run, t.stuffing[state][b].stuffed = w.run, uint8(w.stuffed)
		}
	}
	return t
})
