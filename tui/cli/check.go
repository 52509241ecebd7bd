package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"parley/engine"
	"parley/engine/scenario"
	"parley/engine/view"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check SCENARIO",
		Short: "List every problem in a scenario and its tables",
		Long: "List every problem in a scenario and its tables, each with its place and a remedy.\n\n" +
			"The exit status is 0 if the scenario can be played, 1 if no plan can meet it, and 2 if it is malformed.",
		Args:              arguments(1, 1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := loadScenario(cmd, args[0])
			if err != nil {
				return counted(err)
			}
			if err := s.Check(engine.Options{}); err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			proof := s.Infeasible(cmd.Context())
			if err := cmd.Context().Err(); err != nil {
				return err
			}
			if proof != "" {
				fmt.Fprintln(cmd.OutOrStdout(), view.Clean(args[0]+": infeasible: "+proof))
				return errNoDeal
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), view.Clean(fmt.Sprintf("%s: no problems found in this %s scenario for %s",
				args[0], s.Model(), someCompanies(s.Companies()))))
			return err
		},
	}
}

// loadScenario reads a scenario and tells the user what was assumed or left out.
func loadScenario(cmd *cobra.Command, pathOrExample string) (*engine.Scenario, error) {
	s, notes, err := scenario.LoadWithNotes(pathOrExample)
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", view.Clean(note))
	}
	return s, err
}

// counted starts a list of problems on a line of its own, where editors can follow each place.
func counted(err error) error {
	if strings.Contains(err.Error(), "\n") {
		return fmt.Errorf("the scenario has these problems:\n%w", err)
	}
	return err
}

func someCompanies(names []string) string {
	const most = 5
	switch {
	case len(names) == 0:
		return "the auctioneer alone"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}
