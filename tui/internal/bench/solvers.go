package bench

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
)

// solver is an outside program that reads LP files.
type solver struct {
	name, program string
	args          []string
	// cost finds the objective of a plan in its output; the last match counts.
	cost *regexp.Regexp
}

var (
	glpsolCost = regexp.MustCompile(`(?:mip =|>>>>>|Solution found by heuristic:) +(-?\d\S*)`)
	cbcCost    = regexp.MustCompile(`(?m)^Objective value: +(-?\d\S*)`)
)

// otherSolvers runs those that are installed. toMatch is the cost that cbc is raced to.
func (r Runner) otherSolvers(ctx context.Context, s suite, path string, toMatch *float64) ([]trial, error) {
	if s.SolverSeconds == 0 {
		return nil, nil
	}
	lp, err := writeLP(path)
	if err != nil {
		return nil, err
	}
	limit := strconv.Itoa(s.SolverSeconds)
	stopped := fmt.Sprintf(", at most %s s *", limit)
	solvers := []solver{
		{"glpsol" + stopped, "glpsol", []string{"--lp", lp, "--tmlim", limit}, glpsolCost},
		{"cbc" + stopped, "cbc", []string{lp, "seconds", limit, "solve"}, cbcCost},
	}
	if s.Match && toMatch != nil {
		cutoff := fmt.Sprint(*toMatch * (1 + 1e-6))
		solvers = append(solvers, solver{
			"cbc to a plan as good as " + s.Methods[0] + "'s" + stopped, "cbc",
			[]string{lp, "seconds", limit, "cutoff", cutoff, "maxSolutions", "1", "solve"}, cbcCost,
		})
	}
	var trials []trial
	for _, solver := range solvers {
		if _, missing := exec.LookPath(solver.program); missing != nil {
			continue
		}
		ran, err := execute(ctx, solver.program, solver.args...)
		if err != nil {
			return nil, err
		}
		result := trial{name: solver.name, usage: ran.usage}
		if found := solver.cost.FindAllSubmatch(ran.output, -1); found != nil {
			if cost, err := strconv.ParseFloat(string(found[len(found)-1][1]), 64); err == nil {
				result.cost = &cost
			}
		}
		trials = append(trials, result)
	}
	return trials, nil
}
