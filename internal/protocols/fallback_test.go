package protocols

import (
	"slices"
	"testing"

	"canrta/internal/netgen"
	"canrta/internal/network"
	"canrta/internal/result"
	"canrta/internal/rta"
)

// The fallbacks stand in only past the limits on the search, where no simulation
// can follow. So they are held to the searched bounds, which the simulator checks.

type fallbackCheck struct {
	*testing.T
	compared int
}

func (c *fallbackCheck) atLeast(seed int, m *result.Message, fallback rta.Bound) {
	c.Helper()
	if !m.Safe.Set || fallback.Kind == rta.Unbounded {
		return
	}
	if c.compared++; fallback.Response < m.Safe.Value {
		c.Fatalf("seed %d: the fallback of %s is %s, below its bound of %s", seed, m.Name, fallback.Response, m.Safe.Value)
	}
	if terms := result.Terms(closedFormTerms(m, fallback.Response)); terms.Sum() != fallback.Response {
		c.Fatalf("seed %d: the terms %v do not add up to %s", seed, terms, fallback.Response)
	}
}

func (c *fallbackCheck) requireEnough() {
	c.Helper()
	if c.compared < 500 {
		c.Errorf("only %d bounds were compared", c.compared)
	}
}

// eachCycle lays out random SCoCAN buses, and gives their messages their bounds.
func eachCycle(visit func(seed int, c *cycle)) {
	for seed := range netgen.Cases(500) {
		g := netgen.New(seed)
		bus := g.Bus(network.SCoCAN, 2+g.IntN(5), g.Between(0.2, 0.95))
		c := newCycle(&analysis{bus: bus, out: describeBus(bus)}, bus.SCoCAN.Slot.Times(int64(len(bus.SCoCAN.Table))))
		for _, entry := range bus.SCoCAN.Table {
			c.addEntry(entry, bus.SCoCAN.Slot)
		}
		c.bound()
		visit(seed, c)
	}
}

func TestClosedFormOfPrivateSlotsIsNeverBelowTheSearch(t *testing.T) {
	check := fallbackCheck{T: t}
	eachCycle(func(seed int, c *cycle) {
		for m, starts := range c.starts {
			task := taskOf(c.bus, m)
			check.atLeast(seed, m, ownSlots{starts, c.length}.closedForm(&task))
		}
	})
	check.requireEnough()
}

func TestClosedFormOfSharedWindowsIsNeverBelowTheSearch(t *testing.T) {
	check := fallbackCheck{T: t}
	eachCycle(func(seed int, c *cycle) {
		shared := slices.DeleteFunc(slices.Clone(c.out.Messages), func(m *result.Message) bool { return m.Access != network.Shared })
		arb := newArbitration(c.bus, shared, sameIdentifier)
		var sizes frameSizes
		for i, m := range arb.messages {
			if sizes.add(m.Tx); m.Safe.Set {
				level := sharedLevel{supply: newSupply(c.windows, c.length, &sizes), task: &arb.tasks[i], rivals: arb.tasks[:i], grace: arb.grace, longest: sizes.longest()}
				check.atLeast(seed, m, level.closedForm())
			}
		}
	})
	check.requireEnough()
}

func TestUnsettledMUSTIsNeverBelowTheSettled(t *testing.T) {
	check := fallbackCheck{T: t}
	for seed := range netgen.Cases(500) {
		g := netgen.New(seed)
		bus := g.Bus(network.MUST, 2+g.IntN(6), g.Between(0.2, 0.9))
		settled := analyzeBus(bus).out
		rr := newRoundRobin(&analysis{bus: bus, out: describeBus(bus)})
		if rr.settle(0) {
			t.Fatal("the rounds settled without a step")
		}
		for i, m := range settled.Messages {
			check.atLeast(seed, m, rr.objects[i].best())
		}
	}
	check.requireEnough()
}
