package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// trial is one run on one scenario. What it did not give is nil.
type trial struct {
	name                                      string
	cost, bound, fallback, unfairness, rounds *float64
	usage
}

// table gathers the trials of each name.
type table []*row

type row struct {
	name                                              string
	runs, plans                                       int
	overBest, overBound, fallback, unfairness, rounds []float64
	// saved is from the fallbacks down to its own plans, and possible down to the best.
	saved, possible float64
	usage
}

// add takes the trials on one scenario.
func (t *table) add(trials []trial) {
	best := math.Inf(1)
	for _, run := range trials {
		if run.cost != nil {
			best = min(best, *run.cost)
		}
	}
	for _, run := range trials {
		i := slices.IndexFunc(*t, func(r *row) bool { return r.name == run.name })
		if i < 0 {
			i, *t = len(*t), append(*t, &row{name: run.name})
		}
		(*t)[i].add(run, best)
	}
}

func (r *row) add(run trial, best float64) {
	r.runs, r.time, r.memory = r.runs+1, r.time+run.time, max(r.memory, run.memory)
	if run.rounds != nil {
		r.rounds = append(r.rounds, *run.rounds)
	}
	if run.cost == nil {
		return
	}
	r.plans++
	r.overBest = append(r.overBest, 100*(*run.cost-best)/max(best, 1))
	if run.bound != nil {
		r.overBound = append(r.overBound, 100*max(0, *run.cost-*run.bound)/max(*run.bound, 1))
	}
	if run.fallback != nil {
		r.fallback = append(r.fallback, 100*(*run.fallback-best)/max(best, 1))
		r.saved, r.possible = r.saved+*run.fallback-*run.cost, r.possible+*run.fallback-best
	}
	if run.unfairness != nil {
		r.unfairness = append(r.unfairness, *run.unfairness)
	}
}

func (t table) String() string {
	var text strings.Builder
	text.WriteString("| method | plans | over best | over bound | fallback | kept | unfairness | rounds | time | memory |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n")
	for _, r := range t {
		fmt.Fprintf(&text, "| %s | %d/%d | %s | %s | %s | %s | %s | %s | %s | %s |\n", strings.ReplaceAll(r.name, "*", `\*`), r.plans, r.runs,
			mean(r.overBest, "%.2f%%"), mean(r.overBound, "%.2f%%"), mean(r.fallback, "%.2f%%"), r.kept(), mean(r.unfairness, "%.2f"), median(r.rounds),
			duration(r.time/time.Duration(r.runs)), megabytes(r.memory))
	}
	return text.String()
}

func (r *row) kept() string {
	if r.possible <= 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f%%", 100*r.saved/r.possible)
}

func mean(values []float64, format string) string {
	if len(values) == 0 {
		return "-"
	}
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return fmt.Sprintf(format, sum/float64(len(values)))
}

func median(values []float64) string {
	slices.Sort(values)
	if n := len(values); n > 0 {
		values = values[(n-1)/2 : n/2+1]
	}
	return mean(values, "%g")
}

func duration(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d.Round(time.Millisecond) < time.Second:
		return fmt.Sprintf("%.0f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
}
