package network

import "fmt"

// Length is a distance in whole millimetres.
type Length int64

// The units of length.
const (
	Millimetre Length = 1
	Metre             = 1000 * Millimetre
	Kilometre         = 1000 * Metre

	maxLength = 1000 * Kilometre
)

var lengthUnits = map[string]Length{"mm": Millimetre, "cm": 10 * Millimetre, "m": Metre, "km": Kilometre}

// ParseLength reads "120m" or "1.2 km", rounded up to the millimetre.
func ParseLength(text string) (Length, error) {
	number, unitName, ok := splitQuantity(text)
	unit, known := lengthUnits[unitName]
	if !ok || !known && (unitName != "" || number.Sign() != 0) {
		return 0, fmt.Errorf("%q is not a length; write a number and m or km, such as 120m", text)
	}
	value, exact, fits := scaled(number, int64(unit), int64(maxLength))
	if !fits {
		return 0, fmt.Errorf("%q is too long; the limit is %s", text, maxLength)
	}
	if !exact {
		value++
	}
	return Length(value), nil
}

func (l Length) String() string { return decimal(int64(l), int64(Metre)) + "m" }

// MarshalJSON writes metres.
func (l Length) MarshalJSON() ([]byte, error) { return []byte(decimal(int64(l), int64(Metre))), nil }

// Picoseconds hold the delays of controllers and cables, which are finer than
// a nanosecond.
type Picoseconds int64

const (
	picosecondsPerNanosecond = 1000
	maxDelay                 = Millisecond
)

// ParseDelay reads a duration of up to a millisecond, such as "62.5ns".
func ParseDelay(text string) (Picoseconds, error) {
	number, unitName, ok := splitQuantity(text)
	unit, known := durationUnits[unitName]
	value, exact, fits := int64(0), false, false
	if ok && (known || unitName == "" && number.Sign() == 0) {
		value, exact, fits = scaled(number, int64(unit)*picosecondsPerNanosecond, int64(maxDelay)*picosecondsPerNanosecond)
	}
	if !exact || !fits {
		return 0, fmt.Errorf("%q is not a delay; write up to %s with a unit, such as 62.5ns", text, maxDelay)
	}
	return Picoseconds(value), nil
}

// Over is the delay over a length at so many picoseconds a metre, rounded up.
func (perMetre Picoseconds) Over(l Length) Duration {
	return Duration(Duration(perMetre).Times(int64(l)).CeilDiv(picosecondsPerNanosecond * Duration(Metre)))
}

// Cable is a bus's length and the delays that limit it.
type Cable struct {
	Length Optional[Length]
	// RoundTrip is the share of a bit within which a signal must go to the far
	// end and come back.
	RoundTrip                                    Ratio
	Controller, Transmitter, Receiver, Repeaters Picoseconds
	PerMetre                                     Picoseconds
	Origin                                       Origin
}

// defaultCable has the figures of Thomas, "Extending CAN Networks by
// Incorporating Remote Bridging" (1997).
var defaultCable = Cable{RoundTrip: 813 * Whole / 1000, Controller: 62_500, Transmitter: 100_000, Receiver: 100_000, PerMetre: 5_500}

// Longest is the longest cable that the bit rate allows, rounded down to the
// centimetre. There is none if the electronics alone take too long.
func (c *Cable) Longest(rate BitRate) Optional[Length] {
	const centimetre = 10 * Millimetre
	// Billionths of a second's worth of bits are nanoseconds.
	oneWay := Picoseconds(int64(c.RoundTrip) * picosecondsPerNanosecond / int64(2*rate))
	left := oneWay - c.Controller - c.Transmitter - c.Receiver - c.Repeaters
	if left < 0 || c.PerMetre == 0 {
		return Optional[Length]{}
	}
	return Some(Length(left) * Metre / Length(c.PerMetre) / centimetre * centimetre)
}

// Allows reports that the bus's length, if it has one, suits the bit rate.
func (c *Cable) Allows(rate BitRate) bool {
	longest := c.Longest(rate)
	return !c.Length.Set || longest.Set && c.Length.Value <= longest.Value
}

func (c *checker) cable(b *Bus) {
	if b.Cable.RoundTrip == 0 || b.Cable.RoundTrip > Whole {
		c.errors.Addf(b.Cable.Origin.At("round_trip"), "round_trip is a share of one bit; give more than 0%% and at most 100%%")
	}
	if b.Cable.PerMetre == 0 {
		c.errors.Addf(b.Cable.Origin.At("cable_per_metre"), "no cable is without delay; 5.5ns is usual")
	}
}
