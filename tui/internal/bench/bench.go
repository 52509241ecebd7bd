// Package bench measures the methods on generated scenarios, beside glpsol, cbc
// and HiGHS where those are installed, and writes the figures as a Markdown page.
package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"parley/engine"
	"parley/examples"
)

// suite is one table of the page.
type suite struct {
	Name, Title string
	// Gen is the arguments of parley gen, which is run with each seed up to Seeds.
	Gen   string
	Seeds int
	// Methods are each a method's name with any further flags of parley solve.
	Methods []string
	// SolverSeconds, if set, has glpsol, cbc and HiGHS solve the pooled model for that long.
	SolverSeconds int `toml:"solver_seconds"`
	// EqualTime gives HiGHS as long as the first method took.
	EqualTime bool `toml:"equal_time"`
	// Match also times cbc to its first plan that is as good as the first method's.
	Match bool
	// Rounds, if set, measures a session of that many rounds instead.
	Rounds int
}

func suites() ([]suite, error) {
	var file struct{ Suite []suite }
	meta, err := toml.Decode(string(examples.Suites()), &file)
	if unknown := meta.Undecoded(); err == nil && len(unknown) > 0 {
		err = fmt.Errorf("the list of suites has unknown keys: %v", unknown)
	}
	return file.Suite, err
}

// Names lists the suites.
func Names() []string {
	all, _ := suites() // the list is embedded, and tested
	names := make([]string, len(all))
	for i, s := range all {
		names[i] = s.Name
	}
	return names
}

// Runner measures suites by running parley, so that times and memory are a user's.
type Runner struct {
	Binary   string
	Progress io.Writer
	// Seeds, if above 0, caps each suite's scenarios.
	Seeds int

	folder string
}

// Run writes the page for the named suites, or for all.
func (r Runner) Run(ctx context.Context, page io.Writer, names []string) error {
	all, err := suites()
	if err != nil {
		return err
	}
	for _, name := range names {
		if !slices.Contains(Names(), name) {
			return fmt.Errorf("there is no suite %q; choose from %s", name, strings.Join(Names(), ", "))
		}
	}
	if r.folder, err = os.MkdirTemp("", "parley-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(r.folder) }()
	fmt.Fprintf(page, preface, runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, s := range all {
		if len(names) > 0 && !slices.Contains(names, s.Name) {
			continue
		}
		if r.Seeds > 0 {
			s.Seeds = min(s.Seeds, r.Seeds)
		}
		measure := r.compareMethods
		if s.Rounds > 0 {
			measure = r.longSession
		}
		table, err := measure(ctx, s)
		if err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		seeds := "seed 1"
		if s.Seeds > 1 {
			seeds = fmt.Sprintf("seeds 1 to %d", s.Seeds)
		}
		if _, err := fmt.Fprintf(page, "\n## %s\n\n`parley bench %s`, on `parley gen %s` with %s.\n\n%s", s.Title, s.Name, s.Gen, seeds, table); err != nil {
			return err
		}
	}
	return nil
}

const preface = `# Benchmarks on generated scenarios

This page is the output of ` + "`parley bench`" + ` on %s/%s with %d cores. Figures on published test sets, and of
single rounds and solves, are in [benchmarks/](benchmarks/).

*Over best* is the mean excess over the cheapest plan that any row found, and *over bound* that over the row's own
proven bound. *Fallback* is how far the plan without negotiation lies over the best, and *kept* the part of that
saving which the row's plans reach. *Rounds* is a median, *time* the mean of whole runs of the command, and *memory*
the largest peak, which on Linux is never below that of the measuring process. glpsol, cbc and HiGHS solve the pooled
model from ` + "`parley export`" + `.
A row marked * reads every company's data.
`

// generate writes one of a suite's scenarios and returns its path.
func (r Runner) generate(ctx context.Context, s suite, seed int) (string, error) {
	ran, err := execute(ctx, r.Binary, append(strings.Fields("gen "+s.Gen), "--seed", fmt.Sprint(seed))...)
	if err != nil {
		return "", err
	}
	path := filepath.Join(r.folder, "scenario.toml")
	return path, os.WriteFile(path, ran.output, 0o600)
}

func (r Runner) compareMethods(ctx context.Context, s suite) (string, error) {
	var t table
	for seed := 1; seed <= s.Seeds; seed++ {
		fmt.Fprintf(r.Progress, "%s: scenario %d of %d\n", s.Name, seed, s.Seeds)
		path, err := r.generate(ctx, s, seed)
		if err != nil {
			return "", err
		}
		var trials []trial
		for _, method := range s.Methods {
			result, err := r.solve(ctx, path, method)
			if err != nil {
				return "", err
			}
			trials = append(trials, result)
		}
		others, err := r.otherSolvers(ctx, s, path, trials[0])
		if err != nil {
			return "", err
		}
		t.add(append(trials, others...))
	}
	return t.String(), nil
}

func (r Runner) solve(ctx context.Context, path, method string) (trial, error) {
	ran, err := execute(ctx, r.Binary, append([]string{"solve", path, "--json", "--method"}, strings.Fields(method)...)...)
	var o engine.Outcome
	// Without a deal the exit status is 1, and there is still a result.
	if unread := json.Unmarshal(ran.output, &o); unread != nil {
		return trial{}, errors.Join(err, unread)
	}
	if o.Status == engine.Imposed {
		method += " *"
	}
	return trial{name: method, cost: o.Cost, bound: o.Bound, fallback: o.Fallback, unfairness: o.Unfairness, rounds: new(float64(o.Rounds)), usage: ran.usage}, nil
}
