package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"parley/engine"
	"parley/engine/scenario"
)

func init() { commands = append(commands, genCommand) }

func genCommand() *cobra.Command {
	var names []string
	cmd := &cobra.Command{
		Use:     "gen MODEL",
		Short:   "Write a random scenario of any size",
		Example: "  parley gen lotsizing --seed 7 > chain.toml",
		RunE: func(*cobra.Command, []string) error {
			return fmt.Errorf("gen needs a model: %s", strings.Join(names, ", "))
		},
	}
	for _, m := range scenario.Models() {
		names = append(names, m.Name)
		cmd.AddCommand(genModelCommand(m))
	}
	return cmd
}

func genModelCommand(m scenario.Model) *cobra.Command {
	var seed uint64
	settings := make([]engine.Setting, len(m.Options))
	cmd := &cobra.Command{
		Use:   m.Name,
		Short: m.Summary,
		Args:  arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			source, err := scenario.Generate(m.Name, seed, settings)
			if err != nil {
				return err
			}
			_, err = cmd.OutOrStdout().Write(source)
			return err
		},
	}
	cmd.Flags().Uint64Var(&seed, "seed", 1, "seed `N`; the same seed gives the same scenario")
	for i, option := range m.Options {
		settings[i].Name = option.Name
		cmd.Flags().StringVar(&settings[i].Value, strings.ReplaceAll(option.Name, "_", "-"), option.Default,
			fmt.Sprintf("%s; `X` is %s", option.Help, option.Range))
	}
	return cmd
}
