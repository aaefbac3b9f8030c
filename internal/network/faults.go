package network

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Faults are the disturbances that a bus is to stand.
type Faults struct {
	// The sporadic model: Burst faults at once, and one more in every MinGap,
	// each disturbing the bus for BurstLength. A MinGap of 0 is no such fault.
	MinGap      Duration
	Burst       int
	BurstLength Duration

	// The Poisson model, by its rate or by a bit error rate.
	Rate               FaultRate
	BitErrorRate       Probability
	MaxMissProbability Optional[Probability]

	ErrorFrameBits int
	Origin         Origin
}

// An error frame has a flag of 6 to 12 bits, and a delimiter of 8.
const (
	ShortestErrorFrame = 6 + 8
	longestErrorFrame  = 12 + 8
)

var defaultFaults = Faults{ErrorFrameBits: 31}

// Sporadic reports that the bounds must stand a stated number of faults.
func (f *Faults) Sporadic() bool { return f.MinGap > 0 || f.Burst > 0 }

// FaultRate is the bus's rate of random faults, 0 if it has none. A bit error
// rate counts at the fastest rate of the bus, as if every bit were that short.
func (b *Bus) FaultRate() FaultRate {
	if b.Faults.Rate > 0 {
		return b.Faults.Rate
	}
	return FaultRate(float64(b.Faults.BitErrorRate) * float64(b.DataRate()))
}

// DescribeFaults puts the bus's fault models in words; it is empty without any.
func (b *Bus) DescribeFaults() string {
	var parts []string
	if b.Faults.MinGap > 0 {
		parts = append(parts, "a fault every "+b.Faults.MinGap.String())
	}
	if b.Faults.Burst > 0 {
		parts = append(parts, "a burst of "+Count(b.Faults.Burst, "fault"))
	}
	if b.Faults.BurstLength > 0 {
		parts = append(parts, "each lasting "+b.Faults.BurstLength.String())
	}
	if rate := b.FaultRate(); rate > 0 {
		parts = append(parts, "random faults at "+rate.String())
	}
	return strings.Join(parts, ", ")
}

// FaultRate is a mean number of faults a second.
type FaultRate float64

// MaxFaultRate is far beyond any bus that still carries a frame.
const MaxFaultRate FaultRate = 1e9

// ParseFaultRate reads "30/s", "2/min" or "1e-3/h".
func ParseFaultRate(text string) (FaultRate, error) {
	count, per, _ := strings.Cut(strings.ToLower(text), "/")
	number, err := strconv.ParseFloat(strings.TrimSpace(count), 64)
	unit, known := durationUnits[strings.TrimSpace(per)]
	if err == nil && number == 0 && (known || per == "") {
		return 0, nil
	}
	if err != nil || !known || !(number > 0) {
		return 0, fmt.Errorf("%q is not a fault rate; write a number and a unit of time, such as 30/s or 2/h", text)
	}
	rate := FaultRate(number / unit.Seconds())
	if rate > MaxFaultRate {
		return 0, fmt.Errorf("%q is too high; the limit is %s", text, MaxFaultRate)
	}
	return rate, nil
}

func (r FaultRate) String() string { return strconv.FormatFloat(float64(r), 'g', 6, 64) + "/s" }

// Probability lies between 0 and 1.
type Probability float64

// ParseProbability reads a number such as 1e-9.
func ParseProbability(text string) (Probability, error) {
	p, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(p) || p < 0 || p > 1 {
		return 0, fmt.Errorf("%q is not a probability; write a number from 0 to 1, such as 1e-9", text)
	}
	return Probability(p), nil
}

func (c *checker) faults(b *Bus) {
	f := &b.Faults
	if f.BurstLength > 0 && !f.Sporadic() && !f.Origin.Has("min_gap") {
		c.errors.Addf(f.Origin.At("burst_length"), "burst_length has no faults to apply to; add min_gap or burst")
	}
	if f.ErrorFrameBits < longestErrorFrame {
		c.warnings.Addf(f.Origin.At("error_frame_bits"), "an error frame can have %d bits, so the figures can be too low", longestErrorFrame)
	}
	if f.Rate > 0 && f.BitErrorRate > 0 {
		c.errors.Addf(f.Origin.At("bit_error_rate"), "rate and bit_error_rate say the same thing twice; keep one")
	}
	switch at := f.Origin.At("max_miss_probability"); {
	case !f.MaxMissProbability.Set || f.Rate > 0 || f.BitErrorRate > 0:
	case f.Origin.Has("rate") || f.Origin.Has("bit_error_rate"):
		c.warnings.Addf(at, "the fault rate is 0, so max_miss_probability is not checked")
	default:
		c.errors.Addf(at, "max_miss_probability needs random faults; add rate or bit_error_rate, or pass --fault-rate")
	}
}
