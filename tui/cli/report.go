package cli

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"parley/sessions"
	"parley/sessions/debrief"
)

func init() { commands = append(commands, reportCommand) }

func reportCommand() *cobra.Command {
	var options debrief.Options
	var output, branch string
	cmd := &cobra.Command{
		Use:     "report [SESSION]",
		Short:   "Write a game's debrief as one page, by default of the last one played",
		Example: "  parley report game.jsonl -o debrief.html\n  parley report game.jsonl --as auctioneer --format markdown",
		Args:    arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := sessionPath(args)
			if err != nil {
				return err
			}
			session, tip, err := readTip(path, branch)
			if err != nil {
				return err
			}
			if sameFile(path, output) {
				return fmt.Errorf("%s is the session itself; name another file for the debrief", output)
			}
			options.Format = cmp.Or(options.Format, debrief.FormatOf(output))
			page, err := debrief.Render(cmd.Context(), session, tip, options)
			if err != nil {
				return err
			}
			if output == "" {
				_, err = cmd.OutOrStdout().Write(page)
				return err
			}
			return replaceFile(outputFile{output, page})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Format, "format", "", "`"+strings.Join(debrief.Formats(), "|")+"`; by default as the output's name says, or html")
	flags.StringVar(&options.Seat, "as", "", "show only what this `SEAT` may know")
	flags.StringVarP(&output, "output", "o", "", "write to `FILE` instead of standard output")
	addBranchFlag(cmd, &branch)
	return cmd
}

func addBranchFlag(cmd *cobra.Command, branch *string) {
	cmd.Flags().StringVar(branch, "branch", "", "the `BRANCH`, if not the one last played")
}

// readTip reads a session and the tip of a branch, by default the one last played.
func readTip(path, branch string) (*sessions.Session, sessions.Moment, error) {
	session, err := sessions.Read(path)
	if err != nil {
		return nil, sessions.Moment{}, err
	}
	tip, err := session.At(cmp.Or(branch, session.Now().Branch), math.MaxInt)
	return session, tip, err
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
