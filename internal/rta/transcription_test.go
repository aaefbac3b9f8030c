package rta

// This file is the published equations, line by line, with nothing shared
// between priority levels and nothing left out.

// tau is the bit time of these tests, at 500k.
const tau = 2 * us

func ceil(a, b Duration) Duration { return (a + b - 1) / b }

// transcribed is task m's response by Davis et al. (2007), for single streams.
// firstOnly stops at q = 0, as Tindell et al. (1995) do.
func transcribed(tasks []Task, m int, firstOnly bool) Duration {
	own := tasks[m]
	n, c, period := Duration(own.Frames), own.Frame, own.Periods[0]
	faults := func(t Duration) Duration {
		count := Duration(own.Faults.Burst)
		if own.Faults.Gap > 0 {
			count += ceil(t, own.Faults.Gap)
		}
		return count * own.Faults.Cost
	}
	demand := func(tasks []Task, t Duration) Duration {
		var sum Duration
		for k := range tasks {
			sum += ceil(t+tasks[k].Jitter, tasks[k].Periods[0]) * Duration(tasks[k].Frames) * tasks[k].Frame
		}
		return sum
	}

	busy := c
	for previous := Duration(0); busy != previous; {
		previous, busy = busy, own.Blocking+demand(tasks[:m+1], busy)+faults(busy)
	}
	var response Duration
	for q := Duration(0); q < ceil(busy+own.Jitter, period) && (q == 0 || !firstOnly); q++ {
		ahead := own.Blocking + (q*n+n-1)*c
		w := ahead
		for previous := Duration(-1); w != previous; {
			previous, w = w, ahead+demand(tasks[:m], w+tau)+faults(w+c)
		}
		response = max(response, own.Jitter+w-q*period+c)
	}
	return response
}
