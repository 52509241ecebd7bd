package cli

import (
	"math"

	"github.com/spf13/cobra"

	"parley/sessions"
)

func init() { commands = append(commands, replayCommand) }

func replayCommand() *cobra.Command {
	var asJSON bool
	var branch string
	cmd := &cobra.Command{
		Use:   "replay SESSION",
		Short: "Print the stored outcome at a branch's tip, solving nothing",
		Args:  arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			session, err := sessions.Read(args[0])
			if err != nil {
				return err
			}
			if branch == "" {
				branch = session.Now().Branch
			}
			tip, err := session.At(branch, math.MaxInt)
			if err != nil {
				return err
			}
			return printOutcome(cmd.OutOrStdout(), session.Scenario(), tip.Game.Outcome(), asJSON)
		},
	}
	addJSONFlag(cmd, &asJSON)
	cmd.Flags().StringVar(&branch, "branch", "", "the `BRANCH`, if not the one last played")
	return cmd
}
