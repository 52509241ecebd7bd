// Package solvers runs an outside solver on a scenario's model in LP format, as
// a yardstick. No negotiation depends on it.
package solvers

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"parley/engine/internal/peer"
)

// The solvers that Run knows, by the names of their programs.
const (
	Glpsol = string(peer.Glpsol)
	Cbc    = string(peer.Cbc)
	Highs  = string(peer.Highs)
)

// Installed reports whether Run knows the solver and finds it on the PATH.
func Installed(solver string) bool {
	return slices.Contains([]string{Glpsol, Cbc, Highs}, solver) && peer.Solver(solver).Installed()
}

// Result is what a solver found, and what that took.
type Result struct {
	// Cost is that of the best plan found, or nil without one.
	Cost *float64
	// Time is by the clock, reading the model included.
	Time    time.Duration
	Process *os.ProcessState
}

// Run solves a model within a time limit. A solver that runs far past it is stopped, and has no plan and no Process.
// Flags are the solver's own.
func Run(ctx context.Context, solver, model string, limit time.Duration, flags ...string) (Result, error) {
	return run(ctx, solver, peer.Text(model), limit, flags)
}

// RunFile is Run for a model in a file, which it does not hold in memory.
func RunFile(ctx context.Context, solver, path string, limit time.Duration, flags ...string) (Result, error) {
	return run(ctx, solver, peer.File(path), limit, flags)
}

func run(ctx context.Context, solver string, model peer.Model, limit time.Duration, flags []string) (Result, error) {
	if !Installed(solver) {
		return Result{}, fmt.Errorf("no solver %q is installed; install %s, %s or %s", solver, Glpsol, Cbc, Highs)
	}
	program := peer.Solver(solver)
	// HiGHS can overrun its limit by minutes while it separates cuts.
	const grace = 5 * time.Second
	within, cancel := context.WithTimeout(ctx, 2*limit+grace)
	defer cancel()
	answer, err := program.Solve(within, model, append(program.Within(limit), flags...)...)
	if ctx.Err() == nil && within.Err() != nil {
		return Result{Time: 2*limit + grace}, nil
	}
	result := Result{Time: answer.Wall, Process: answer.Process}
	if answer.Status == peer.Optimal || answer.Status == peer.Feasible {
		result.Cost = &answer.Objective
	}
	return result, err
}
