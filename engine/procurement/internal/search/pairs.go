package search

import (
	"slices"

	"parley/engine/procurement/internal/line"
)

// pairsUpTo is the most orders that a set of followers can hold.
const pairsUpTo = 128

// pairs tightens a relaxation with two things that are true of some cheapest
// schedule: no two neighbours would be better swapped,
// and the line stands idle only until the day of a step.
// That stops a path from filling the line with the same few orders in turn.
// A tick must be one day.
type pairs struct {
	*relaxation
	// By run: the orders that may start as it ends, and whether it starts on the day of a step.
	followers [][pairsUpTo / 64]uint64
	onStep    []bool
	next      []int32 // the run after it on the cheapest path

	ranked []onward // each tick's runs, cheapest first
	waited []onward // by tick, the cheapest way on after standing idle until then or later
}

// onward is the cheapest path from a run to the end.
type onward struct {
	cost  float64
	run   int32
	order uint16
}

const noRun = -1

// newPairs takes the runs that r has left. It must not be reduced afterwards.
func newPairs(p *line.Problem, r *relaxation, limit float64) *pairs {
	runs, n := len(r.order), len(p.Orders)
	q := &pairs{
		relaxation: r, followers: make([][pairsUpTo / 64]uint64, runs), onStep: make([]bool, runs),
		next: make([]int32, runs), ranked: make([]onward, runs), waited: make([]onward, r.ticks+2),
	}
	costs := make([]float64, (r.ticks+1)*n)
	for k := range costs {
		costs[k] = p.Orders[k%n].Cost(k / n)
	}
	// Ties go to the earlier due date, as if each pair out of that order cost a trifle more.
	trifle := limit * 1e-14
	for t := range r.ticks + 1 {
		for k := r.first[t]; k < r.first[t+1]; k++ {
			j := int(r.order[k])
			o, end := &p.Orders[j], t+r.duration[j]
			q.ranked[k] = onward{run: k, order: uint16(j)}
			q.onStep[k] = slices.ContainsFunc(o.Steps, func(s line.Step) bool { return s.Day == t })
			for _, other := range r.order[r.first[end]:r.first[end+1]] {
				i, lean := int(other), -trifle
				if due := p.Orders[i].Due; o.Due < due || o.Due == due && j < i {
					lean = trifle
				}
				if i != j && costs[t*n+j]+costs[end*n+i] <= costs[t*n+i]+costs[(t+r.duration[i])*n+j]+lean {
					q.followers[k][i/64] |= 1 << (i % 64)
				}
			}
		}
	}
	return q
}

// solve returns the bound.
func (q *pairs) solve(rewards []float64) float64 {
	q.waited[q.ticks+1] = onward{run: noRun}
	for t := q.ticks; t >= 0; t-- {
		here, waited := q.ranked[q.first[t]:q.first[t+1]], q.waited[t+1]
		for at, x := range here {
			end, followers := t+q.duration[x.order], &q.followers[x.run]
			then := q.waited[end+1]
			for _, y := range q.ranked[q.first[end]:q.first[end+1]] {
				if y.cost >= then.cost {
					break
				}
				if followers[y.order/64%2]&(1<<(y.order%64)) != 0 {
					then = y
					break
				}
			}
			x.cost, q.next[x.run] = float64(q.cost[x.run])-rewards[x.order]+then.cost, then.run
			if x.cost < waited.cost && q.onStep[x.run] {
				waited = x
			}
			// The ranks change little between calls, so inserting is the quickest sort.
			for ; at > 0 && here[at-1].cost > x.cost; at-- {
				here[at] = here[at-1]
			}
			here[at] = x
		}
		q.waited[t] = waited
	}
	return q.waited[0].cost + q.credits(rewards)
}

func (q *pairs) shortfall(into []float64) {
	for j := range into {
		into[j] = 1
	}
	for k := q.waited[0].run; k != noRun; k = q.next[k] {
		into[q.order[k]]--
	}
}

// reduce keeps every run: pairs is used where the gap is too wide to drop many.
func (q *pairs) reduce([]float64, float64) {}

func (q *pairs) work() int { return 5 * q.relaxation.work() }
