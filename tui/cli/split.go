package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"parley/engine/scenario"
	"parley/engine/view"
)

func init() { commands = append(commands, splitCommand) }

func splitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "split SCENARIO [FOLDER]",
		Short: "Write a public file for parley host, and a private one for each company to join with",
		Long: "Write a scenario as public.toml, for parley host, and one private file a company, for parley join.\n\n" +
			"They go into a new FOLDER that only you can read, by default the scenario's name with -split.",
		Example:           "  parley split chain.toml\n  parley split harvest-rush parts",
		Args:              arguments(1, 2),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := loadScenario(cmd, args[0])
			if err != nil {
				return counted(err)
			}
			public, private, err := scenario.Split(s)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			// After the split nobody holds the data for this proof.
			if proof := s.Infeasible(cmd.Context()); proof != "" {
				fmt.Fprintln(cmd.OutOrStdout(), view.Clean(args[0]+": infeasible: "+proof))
				return errNoDeal
			}
			folder := s.Name() + "-split"
			if len(args) > 1 {
				folder = args[1]
			}
			files := []outputFile{{filepath.Join(folder, "public.toml"), public}}
			for i, stem := range fileStems(s.Companies()) {
				files = append(files, outputFile{filepath.Join(folder, "private-"+stem+".toml"), private[i]})
			}
			if err := createSecrets(folder, files); err != nil {
				return err
			}
			for _, file := range files {
				fmt.Fprintln(cmd.OutOrStdout(), view.Clean(file.path))
			}
			fmt.Fprintln(cmd.ErrOrStderr(), view.Clean("Give each company its own file, then run: parley host "+shellWord(files[0].path)))
			return nil
		},
	}
}

// createSecrets writes all the files or none, for their owner's eyes only.
func createSecrets(folder string, files []outputFile) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	empty := make([]outputFile, len(files))
	for i, file := range files {
		empty[i].path = file.path
	}
	// The files are closed to others before they hold anything.
	if err := createFiles(empty); err != nil {
		return err
	}
	var err error
	for _, file := range files {
		_ = os.Chmod(file.path, 0o600) // not every file system has modes
		err = errors.Join(err, os.WriteFile(file.path, file.data, 0o600))
	}
	if err != nil {
		for _, file := range files {
			_ = os.Remove(file.path)
		}
	}
	return err
}

// fileStems turns names into parts of file names that differ on every system.
func fileStems(names []string) []string {
	stems, taken := make([]string, len(names)), make(map[string]bool)
	for i, name := range names {
		words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
		stem := fmt.Sprintf("%.40s", strings.Join(words, "-"))
		stems[i] = stem
		for n := i + 1; stems[i] == "" || taken[stems[i]]; n++ {
			stems[i] = strings.TrimPrefix(fmt.Sprintf("%s-%d", stem, n), "-")
		}
		taken[stems[i]] = true
	}
	return stems
}
