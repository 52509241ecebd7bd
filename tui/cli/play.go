package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"parley/engine"
)

func init() { commands = append(commands, playCommand) }

func playCommand() *cobra.Command {
	var game gameFlags
	var how playFlags
	var seat, path string
	cmd := &cobra.Command{
		Use:     "play SCENARIO",
		Short:   "Play a scenario in the console, or from a script",
		Example: "  parley play bakery --as observer\n  parley play chain.toml --script moves.txt --json",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, options, err := game.load(cmd, args[0])
			if err != nil {
				return err
			}
			options.Seat = cmp.Or(seat, engine.Auctioneer)
			if err := s.Check(options); err != nil {
				return err
			}
			staged, err := how.stage(cmd)
			if err != nil {
				return err
			}
			if script := staged.Script; script != nil && script.Tour != nil {
				options.Seat, options.Method = cmp.Or(seat, script.Tour.Seat), cmp.Or(options.Method, script.Tour.Method)
			}
			session, err := startSession(cmd, s, options, path)
			if err != nil {
				return err
			}
			staged.Brief = true
			return staged.play(cmd, session)
		},
	}
	game.add(cmd)
	how.add(cmd)
	cmd.Flags().StringVar(&seat, "as", "", "your `SEAT`: a company, observer, or auctioneer, which is the default")
	cmd.Flags().StringVar(&path, "session", "", "save to a new `FILE` instead of the state folder")
	completeFrom(cmd, "as", (*engine.Scenario).Seats)
	return cmd
}
