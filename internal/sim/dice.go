package sim

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// dice is a source of random numbers small enough for each stream to have its
// own, which keeps a stream's draws independent of the order of events.
type dice struct{ rand.PCG }

func newDice(seed, sequence uint64) dice {
	var d dice
	// Neighbouring seeds would otherwise start out alike.
	d.Seed(seed*0x9E3779B97F4A7C15+1, sequence*0xD1B54A32D192ED03+1)
	return d
}

func (d *dice) split() dice { return newDice(d.Uint64(), d.Uint64()) }

// below is uniform in [0, limit), and 0 for a limit of 0.
func (d *dice) below(limit Duration) Duration {
	high, _ := bits.Mul64(d.Uint64(), uint64(limit))
	return Duration(high)
}

func (d *dice) choose(count int) int { return int(d.below(Duration(count))) }

func (d *dice) oneIn(count int) bool { return d.choose(count) == 0 }

// upTo is in [0, most], and often at either end, where worst cases lie.
func (d *dice) upTo(most Duration) Duration {
	if most == 0 {
		return 0
	}
	switch d.Uint64() % 8 {
	case 0:
		return 0
	case 1:
		return most
	default:
		return d.below(most + 1)
	}
}

// exponential has that mean, in nanoseconds.
func (d *dice) exponential(mean float64) Duration {
	uniform := float64(d.Uint64()>>11+1) / (1 << 53)
	return Duration(min(math.Round(-math.Log(uniform)*mean), float64(never)))
}
