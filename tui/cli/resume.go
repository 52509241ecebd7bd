package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"parley/sessions"
)

func init() { commands = append(commands, resumeCommand) }

func resumeCommand() *cobra.Command {
	var how playFlags
	cmd := &cobra.Command{
		Use:   "resume [SESSION]",
		Short: "Go on with a saved game, by default the last one played",
		Args:  arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := sessionPath(args)
			if err != nil {
				return err
			}
			session, err := sessions.Open(path)
			if err != nil {
				return err
			}
			staged, err := how.stage(cmd)
			if err != nil {
				return errors.Join(err, session.Close())
			}
			return staged.play(cmd, session)
		},
	}
	how.add(cmd)
	return cmd
}

// sessionPath is the session that was named, or else the last one played.
func sessionPath(args []string) (string, error) {
	if len(args) > 0 {
		return args[0], nil
	}
	if recent := sessions.Recent(1); len(recent) > 0 {
		return recent[0].Path, nil
	}
	return "", errors.New("there is no saved game yet; run parley alone to start one")
}
