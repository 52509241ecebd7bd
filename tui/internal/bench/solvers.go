package bench

import (
	"context"
	"fmt"
	"time"

	"parley/engine/solvers"
)

// otherSolvers runs those that are installed. first is the trial that they are raced against.
func (r Runner) otherSolvers(ctx context.Context, s suite, path string, first trial) ([]trial, error) {
	if s.SolverSeconds == 0 && !s.EqualTime {
		return nil, nil
	}
	// Another process writes the model, since this one's size would count towards every later child's memory.
	lp := path + ".lp"
	if _, err := execute(ctx, r.Binary, "export", path, "--format", "lp", "--force", "-o", lp); err != nil {
		return nil, err
	}
	type entrant struct {
		name, solver string
		limit        time.Duration
		flags        []string
	}
	var entrants []entrant
	if limit := time.Duration(s.SolverSeconds) * time.Second; limit > 0 {
		within := fmt.Sprintf(", at most %d s", s.SolverSeconds)
		entrants = []entrant{{"glpsol" + within, solvers.Glpsol, limit, nil}, {"cbc" + within, solvers.Cbc, limit, nil}, {"HiGHS" + within, solvers.Highs, limit, nil}}
		if s.Match && first.cost != nil {
			flags := []string{"cutoff", fmt.Sprint(*first.cost * (1 + 1e-6)), "maxSolutions", "1"}
			entrants = append(entrants, entrant{"cbc to a plan as good as " + first.name + "'s" + within, solvers.Cbc, limit, flags})
		}
	}
	if s.EqualTime {
		entrants = append(entrants, entrant{"HiGHS in the time of " + first.name, solvers.Highs, first.time, nil})
	}
	var trials []trial
	for _, e := range entrants {
		if !solvers.Installed(e.solver) {
			continue
		}
		result, err := solvers.RunFile(ctx, e.solver, lp, e.limit, e.flags...)
		if err != nil {
			return nil, err
		}
		trials = append(trials, trial{name: e.name + " *", cost: result.Cost, usage: usage{result.Time, peakMemory(result.Process)}})
	}
	return trials, nil
}
