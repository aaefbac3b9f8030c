package rta

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// vehicle is a bus at 80 % load with a car's spread of periods, all different,
// and jitter on half of the messages. Shuffled, priorities ignore the periods.
func vehicle(n int, shuffled bool) []Task {
	rng := rand.New(rand.NewPCG(1, 1))
	usual := []float64{10, 20, 50, 100, 200, 500, 1000}
	tasks, periods, demand := make([]Task, n), make([]float64, n), 0.0
	for i := range tasks {
		tasks[i] = periodic(Duration(65+10*rng.IntN(8))*2*us, 0, 0)
		periods[i] = usual[i*len(usual)/n] * (0.8 + 0.4*rng.Float64())
		demand += float64(tasks[i].Frame) / periods[i]
	}
	for i := range tasks {
		tasks[i].Periods[0] = Duration(periods[i] * demand / 0.8)
		tasks[i].Jitter = Duration(float64(i%2) * 0.2 * rng.Float64() * float64(tasks[i].Periods[0]))
	}
	if shuffled {
		rng.Shuffle(n, func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	}
	return withBlocking(tasks...)
}

func TestLargeBusesEqualTheEquations(t *testing.T) {
	for _, shuffled := range []bool{false, true} {
		tasks := vehicle(600, shuffled)
		for i, got := range solve(tasks, tau) {
			if want := transcribed(tasks, i, false); got.Kind != Exact || got.Response != want {
				t.Fatalf("task %d: %+v, want %s", i, got, want)
			}
		}
	}
}

func BenchmarkSolver(b *testing.B) {
	for _, shuffled := range []bool{false, true} {
		for _, n := range []int{300, 2000, 20_000} {
			tasks := vehicle(n, shuffled)
			b.Run(fmt.Sprintf("messages=%d/shuffled=%t", n, shuffled), func(b *testing.B) {
				for b.Loop() {
					solve(tasks, tau)
				}
			})
		}
	}
}

func BenchmarkTranscription(b *testing.B) {
	tasks := vehicle(2000, false)
	for b.Loop() {
		for i := range tasks {
			transcribed(tasks, i, false)
		}
	}
}

func BenchmarkNearlyFullLoad(b *testing.B) {
	tasks := nearlyFull()
	for b.Loop() {
		solve(tasks, tau)
	}
}
