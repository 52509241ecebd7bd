// Package peer runs the solvers glpsol, cbc and HiGHS on a model in LP format, as a
// second opinion in tests and a yardstick in benchmarks. It starts processes
// and writes temporary files, so no negotiation may depend on it.
package peer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// Solver is the name of a solver's program.
type Solver string

// The solvers, from Debian's glpk-utils and coinor-cbc, and conda-forge's highs.
const (
	Glpsol Solver = "glpsol"
	Cbc    Solver = "cbc"
	Highs  Solver = "highs"
)

// Status is what a solver concluded.
type Status string

// The conclusions. None of the solvers always tells Infeasible from Unbounded.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible" // a solution, not proven optimal
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Unknown    Status = "unknown"
)

// Answer is a solver's result. Objective is set for Optimal and Feasible.
type Answer struct {
	Status    Status
	Objective float64
	// Wall and CPU cover the whole process, reading the model included.
	Wall, CPU time.Duration
	// Process is the finished process, for what else the system knows of it.
	Process *os.ProcessState
}

// Model writes itself in LP format, as a *mip.Model does.
type Model interface {
	WriteLP(w io.Writer, comment ...string) error
}

// Text is a model already in LP format.
type Text string

// WriteLP writes the text as it is.
func (t Text) WriteLP(w io.Writer, _ ...string) error {
	_, err := io.WriteString(w, string(t))
	return err
}

// File is the path of a model in LP format, which may be too large to hold.
type File string

// WriteLP copies the file.
func (f File) WriteLP(w io.Writer, _ ...string) error {
	file, err := os.Open(string(f))
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}

// Installed reports whether the solver is on the PATH.
func (s Solver) Installed() bool {
	_, err := exec.LookPath(string(s))
	return err == nil
}

// Skipper is the part of testing.TB that Require needs.
type Skipper interface {
	Skipf(format string, args ...any)
}

// Require skips a test or benchmark unless the solver is installed.
func (s Solver) Require(t Skipper) {
	if !s.Installed() {
		t.Skipf("%s is not installed (Debian: glpk-utils, coinor-cbc; conda-forge: highs)", s)
	}
}

// Solve runs the solver. Flags are its own, such as "--tmlim", "5" for glpsol or "sec", "5" for cbc.
func (s Solver) Solve(ctx context.Context, model Model, flags ...string) (Answer, error) {
	dir, err := os.MkdirTemp("", "parley-peer")
	if err != nil {
		return Answer{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	in, out := filepath.Join(dir, "model.lp"), filepath.Join(dir, "solution")
	file, err := os.Create(in)
	if err != nil {
		return Answer{}, err
	}
	if err := errors.Join(model.WriteLP(file), file.Close()); err != nil {
		return Answer{}, err
	}
	speaks := dialects[s]
	cmd, begun := exec.CommandContext(ctx, string(s), speaks.args(in, out, flags)...), time.Now()
	cmd.Dir = dir // HiGHS leaves a log where it runs
	log, err := cmd.CombinedOutput()
	wall := time.Since(begun)
	if ctx.Err() != nil {
		return Answer{}, ctx.Err()
	}
	// HiGHS exits with 1 for a warning, such as reaching its time limit.
	if err != nil && (s != Highs || cmd.ProcessState.ExitCode() != 1) {
		return Answer{}, fmt.Errorf("%s: %w\n%s", s, err, log)
	}
	solution, err := os.ReadFile(out)
	if err != nil {
		return Answer{}, fmt.Errorf("%s wrote no solution:\n%s", s, log)
	}
	answer, err := speaks.read(string(solution), string(log))
	answer.Process = cmd.ProcessState
	answer.Wall, answer.CPU = wall, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	return answer, err
}
