// Package peer runs the solvers glpsol and cbc on a model in LP format, as a
// second opinion in tests and a yardstick in benchmarks. It starts processes
// and writes temporary files, so no negotiation may depend on it.
package peer

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// Solver is the name of a solver's program.
type Solver string

// The solvers, from Debian's glpk-utils and coinor-cbc.
const (
	Glpsol Solver = "glpsol"
	Cbc    Solver = "cbc"
)

// Status is what a solver concluded.
type Status string

// The conclusions. Neither solver always tells Infeasible from Unbounded.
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
		t.Skipf("%s is not installed (Debian: glpk-utils, coinor-cbc)", s)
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
	var text strings.Builder
	if err := model.WriteLP(&text); err != nil {
		return Answer{}, err
	}
	if err := os.WriteFile(in, []byte(text.String()), 0o600); err != nil {
		return Answer{}, err
	}
	args, read := append([]string{"--lp", in, "--write", out}, flags...), readGlpsol
	if s == Cbc {
		args, read = append(append([]string{in}, flags...), "solve", "solution", out), readCbc
	}
	cmd, begun := exec.CommandContext(ctx, string(s), args...), time.Now()
	log, err := cmd.CombinedOutput()
	wall := time.Since(begun)
	if err != nil {
		return Answer{}, fmt.Errorf("%s: %w\n%s", s, err, log)
	}
	solution, err := os.ReadFile(out)
	if err != nil {
		return Answer{}, fmt.Errorf("%s wrote no solution:\n%s", s, log)
	}
	answer, err := read(string(solution), string(log))
	answer.Wall, answer.CPU = wall, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	return answer, err
}

// readGlpsol reads the line "s mip ROWS COLS STATUS COST" or "s bas ROWS COLS PRIMAL DUAL COST".
func readGlpsol(solution, log string) (Answer, error) {
	for line := range strings.Lines(solution) {
		f := strings.Fields(line)
		if len(f) < 6 || f[0] != "s" {
			continue
		}
		switch state := strings.Join(f[4:len(f)-1], ""); {
		case state == "o" || state == "ff":
			return solved(Optimal, f[len(f)-1])
		case strings.Contains(log, "UNBOUNDED") || strings.Contains(log, "NO DUAL FEASIBLE"):
			return Answer{Status: Unbounded}, nil
		case state[0] == 'f':
			return solved(Feasible, f[len(f)-1])
		case state[0] == 'n' || strings.Contains(log, "HAS NO "):
			return Answer{Status: Infeasible}, nil
		}
	}
	return Answer{Status: Unknown}, nil
}

// readCbc reads the first line, "STATUS - objective value COST".
func readCbc(solution, _ string) (Answer, error) {
	first, _, _ := strings.Cut(solution, "\n")
	state, cost, _ := strings.Cut(strings.ToLower(first), " - objective value ")
	switch {
	case state == "optimal" || strings.HasPrefix(state, "optimal "):
		return solved(Optimal, cost)
	case strings.Contains(state, "infeasible"):
		return Answer{Status: Infeasible}, nil
	case strings.Contains(state, "unbounded"):
		return Answer{Status: Unbounded}, nil
	case strings.HasPrefix(state, "stopped") && !strings.Contains(state, "no integer"):
		return solved(Feasible, cost)
	}
	return Answer{Status: Unknown}, nil
}

func solved(status Status, cost string) (Answer, error) {
	objective, err := strconv.ParseFloat(strings.TrimSpace(cost), 64)
	return Answer{Status: status, Objective: objective}, err
}
