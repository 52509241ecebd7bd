package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"parley/engine"
	"parley/engine/scenario"
	"parley/examples"
)

// fairMethod is the method that --fairness asks for.
const fairMethod = "market"

// gameFlags are the flags of every command that starts a game.
type gameFlags struct {
	method   string
	seed     uint64
	fairness string
	settings []string
}

func (f *gameFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", "", "the method `M`; parley compare lists them")
	flags.Uint64Var(&f.seed, "seed", 1, "seed `N` of the method's random choices")
	flags.StringVar(&f.fairness, "fairness", "", "play the market, with `X` from 0 for the cheapest deal to 1 for the most even")
	flags.StringArrayVar(&f.settings, "set", nil, "set a parameter, as `NAME=VALUE`; may be repeated")
	cmd.ValidArgsFunction = completeScenario
	completeFrom(cmd, "method", func(s *engine.Scenario) []string {
		var names []string
		for _, m := range s.Methods() {
			names = append(names, m.Name+"\t"+m.Summary)
		}
		return names
	})
}

func (f *gameFlags) options() (engine.Options, error) {
	options := engine.Options{Method: f.method, Seed: f.seed}
	settings := f.settings
	if f.fairness != "" {
		settings = append(slices.Clone(settings), "fairness="+f.fairness)
	}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return options, fmt.Errorf("--set %s has no value; write --set NAME=VALUE", setting)
		}
		options.Parameters = append(options.Parameters, engine.Setting{Name: name, Value: value})
	}
	return options, nil
}

// load reads a scenario and checks the flags against it.
func (f *gameFlags) load(cmd *cobra.Command, pathOrExample string) (*engine.Scenario, engine.Options, error) {
	options, err := f.options()
	if err != nil {
		return nil, options, err
	}
	s, err := loadScenario(cmd, pathOrExample)
	if err != nil {
		return nil, options, err
	}
	// An example may be set to another method, for the lesson that it teaches.
	if f.fairness != "" && f.method == "" && slices.ContainsFunc(s.Methods(), func(m engine.Method) bool { return m.Name == fairMethod }) {
		options.Method = fairMethod
	}
	return s, options, s.Check(options)
}

// completeScenario offers the examples, and files once no example matches.
func completeScenario(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	names := slices.DeleteFunc(examples.Names(), func(name string) bool { return !strings.HasPrefix(name, typed) })
	return names, cobra.ShellCompDirectiveDefault
}

// completeFrom completes a flag from the scenario that the command names.
func completeFrom(cmd *cobra.Command, flag string, words func(*engine.Scenario) []string) {
	// Registering fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			if s, err := scenario.Load(args[0]); err == nil {
				return words(s), cobra.ShellCompDirectiveNoFileComp
			}
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	})
}
