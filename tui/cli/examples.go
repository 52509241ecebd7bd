package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"parley/engine/scenario"
	"parley/examples"
)

func init() { commands = append(commands, examplesCommand) }

func examplesCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "examples [NAME]",
		Short:             "List the examples, or print one to copy and change",
		Example:           "  parley examples\n  parley examples bakery > mine.toml",
		Args:              arguments(0, 1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				source, ok := examples.Source(args[0])
				if !ok {
					return fmt.Errorf("there is no example %q; parley examples lists them", args[0])
				}
				_, err := cmd.OutOrStdout().Write(source)
				return err
			}
			all, err := scenario.Examples()
			if err != nil {
				return err
			}
			var rows [][]string
			for _, e := range all {
				rows = append(rows, []string{e.Name, e.Model, e.Title})
			}
			_, err = io.WriteString(cmd.OutOrStdout(), columns(rows, 3))
			return err
		},
	}
}
