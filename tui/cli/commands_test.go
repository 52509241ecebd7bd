package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/scenario"
	"parley/examples"
)

type result struct {
	stdout, stderr string
	status         int
}

// parley runs a command line in this process, without a terminal.
func parley(t *testing.T, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return result{stdout.String(), stderr.String(), status}
}

func (r result) outcome(t *testing.T) engine.Outcome {
	t.Helper()
	var o engine.Outcome
	if err := json.Unmarshal([]byte(r.stdout), &o); err != nil {
		t.Fatalf("%v in %+v", err, r)
	}
	return o
}

func TestSolvePrintsTheAgreedFields(t *testing.T) {
	r := parley(t, "", "solve", "bakery", "--json")
	for _, field := range strings.Fields("model method status rounds cost bound unfairness companies name alone burden payment plan") {
		if !strings.Contains(r.stdout, `"`+field+`":`) {
			t.Errorf("%s is missing", field)
		}
	}
	if r.status != 0 || r.stderr != "" || r.outcome(t).Status != engine.Agreed {
		t.Errorf("got %+v", r)
	}
	if r := parley(t, "", "solve", "bakery", "--method", "central"); !strings.Contains(r.stdout, "central · imposed") {
		t.Errorf("got %+v", r)
	}
}

func TestATimeLimitClosesTheDealAndSaysSo(t *testing.T) {
	r := parley(t, "", "solve", "bakery", "--json", "--time-limit", "1ns")
	if o := r.outcome(t); o.Rounds != 0 || !o.Status.Deal() || !strings.Contains(r.stderr, "time limit") {
		t.Errorf("got %+v", r)
	}
}

func TestAScriptedGameIsSavedResumedReplayedAndReported(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	path := filepath.Join(t.TempDir(), "my game.jsonl")
	first := parley(t, "step 2\n", "play", "bakery", "--method", "auction", "--session", path, "--script", "-", "--json")
	if o := first.outcome(t); first.status != 0 || o.Status != engine.Open || o.Rounds != 2 || !strings.Contains(first.stderr, "parley resume '") {
		t.Fatalf("got %+v", first)
	}
	if again := parley(t, "step\n", "play", "bakery", "--session", path, "--script", "-"); again.status != exitMalformed || !strings.Contains(again.stderr, "already exists") {
		t.Errorf("playing over the file gave %+v", again)
	}
	resumed := parley(t, "run\nclose\n", "resume", path, "--script", "-", "--json")
	parley(t, "undo 3\n", "resume", path, "--script", "-")
	solved, replayed := parley(t, "", "solve", "bakery", "--method", "auction", "--json"), parley(t, "", "replay", path, "--json")
	if resumed.stdout != solved.stdout || replayed.stdout != solved.stdout {
		t.Errorf("solved, resumed and replayed differ:\n%s%s%s", solved.stdout, resumed.stdout, replayed.stdout)
	}
	page := filepath.Join(t.TempDir(), "debrief.md")
	parley(t, "", "report", path, "-o", page)
	if text, err := os.ReadFile(page); err != nil || !strings.Contains(string(text), "## The outcome") {
		t.Errorf("the report is %s, %v", text, err)
	}
	if r := parley(t, "", "report", path, "-o", path); r.status != exitMalformed {
		t.Errorf("reporting over the session gave %+v", r)
	}
}

func TestNoDealExitsWithOneAndTheLastGameResumes(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	s, err := scenario.Load("bakery")
	if err != nil {
		t.Fatal(err)
	}
	if r := parley(t, "walk\n", "play", "bakery", "--as", s.Companies()[0], "--script", "-", "--json"); r.status != exitNoDeal || !strings.Contains(r.stdout, `"plan":null`) {
		t.Errorf("got %+v", r)
	}
	if r := parley(t, "undo\nrun\naccept\n", "resume", "--script", "-", "--json"); r.status != 0 || r.outcome(t).Status != engine.Agreed {
		t.Errorf("got %+v", r)
	}
}

func TestMistakesExitWithTwoAndARemedy(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	for line, want := range map[string]string{
		"":                                  "needs a terminal",
		"play bakery":                       "--script FILE",
		"solv bakery":                       "solve",
		"solve":                             "parley solve SCENARIO",
		"solve bakry":                       `did you mean "bakery"`,
		"solve bakery --method acution":     "did you mean auction?",
		"solve bakery --set deadline":       "NAME=VALUE",
		"solve bakery --fairness 2":         "from 0 to 1",
		"solve bakery --time-limit soon":    "such as 30s",
		"play bakery --as nobody":           `no seat "nobody"`,
		"play bakery --script missing.txt":  "missing.txt",
		"play bakery --json":                "--script",
		"resume":                            "no saved game",
		"replay missing.jsonl":              "no such session",
		"gen":                               "needs a model",
		"examples nothing":                  "lists them",
		"tour nothing":                      "first-game",
		"bench nothing":                     "no suite",
		"solve \x1b[2J":                     "no such file",
		"gen lotsizing --periods 100000000": "periods must be from",
	} {
		r := parley(t, "", strings.Fields(line)...)
		if r.status != exitMalformed || r.stdout != "" || !strings.Contains(r.stderr, want) || strings.Contains(r.stderr, "\x1b") {
			t.Errorf("parley %s gave %+v, want %q", line, r, want)
		}
	}
}

func TestCompareShowsEveryMethod(t *testing.T) {
	s, err := scenario.Load("bakery")
	if err != nil {
		t.Fatal(err)
	}
	r := parley(t, "", "compare", "bakery")
	for _, method := range s.Methods() {
		if marked := strings.Contains(r.stdout, "\n"+method.Name+" *"); marked != method.Yardstick || !strings.Contains(r.stdout, "\n"+method.Name) {
			t.Errorf("%s is missing or marked wrongly in\n%s", method.Name, r.stdout)
		}
	}
}

func TestExamplesAndGeneratorsWriteScenarios(t *testing.T) {
	if listed := parley(t, "", "examples").stdout; strings.Count(listed, "\n") != len(examples.Names()) {
		t.Errorf("the list is\n%s", listed)
	}
	lines := [][]string{{"examples", "bakery"}}
	for _, m := range scenario.Models() {
		lines = append(lines, []string{"gen", m.Name, "--seed", "4"})
	}
	for _, args := range lines {
		written := parley(t, "", args...).stdout
		if _, err := scenario.Parse("written", []byte(written)); err != nil || written != parley(t, "", args...).stdout {
			t.Errorf("%v: it differs between runs, or %v", args, err)
		}
	}
}

func TestTheShellCompletesExamplesAndMethods(t *testing.T) {
	for want, args := range map[string][]string{"bakery": {"solve", "ba"}, "central": {"solve", "bakery", "--method", ""}, "observer": {"play", "bakery", "--as", ""}} {
		if r := parley(t, "", append([]string{"__complete"}, args...)...); !strings.Contains(r.stdout, want) {
			t.Errorf("%v gave %+v", args, r)
		}
	}
}
