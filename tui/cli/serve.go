package cli

import (
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"parley/engine/view"
	"parley/sessions"
	"parley/tui/room"
)

func init() { commands = append(commands, serveCommand) }

const (
	roomHost = "127.0.0.1"
	roomPort = "2222"
)

func serveCommand() *cobra.Command {
	var game gameFlags
	var config room.Config
	var listen string
	cmd := &cobra.Command{
		Use:   "serve SCENARIO",
		Short: "Host a room in which people play over SSH",
		Long: "Host a room in which people play over SSH, at one table or many. It prints how players, the\n" +
			"facilitator and a projector join. Ctrl+C stops it, and the same command resumes every table.",
		Example: "  parley serve bakery\n  parley serve bakery --tables 8 --paused --listen :2222",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if config.Scenario, config.Options, err = game.load(cmd, args[0]); err != nil {
				return err
			}
			if config.Hold <= 0 {
				return errors.New("--hold must be more than no time, as in --hold 90s")
			}
			return serve(cmd, config, listenAddress(listen))
		},
	}
	game.add(cmd)
	addThemeFlag(cmd, &config.Theme)
	flags := cmd.Flags()
	flags.StringVar(&listen, "listen", net.JoinHostPort(roomHost, roomPort), "the `ADDRESS` to listen on; :2222 lets other machines in")
	flags.IntVar(&config.Tables, "tables", 1, "`N` tables, which each play their own game")
	flags.BoolVar(&config.Paused, "paused", false, "let no new table play until the facilitator says so")
	flags.DurationVar(&config.Timer, "timer", 0, "play each round after this `TIME` at the latest, as in 90s")
	flags.DurationVar(&config.Hold, "hold", time.Minute, "wait this `TIME` for a dropped player before the engine plays the seat")
	flags.StringVar(&config.Folder, "room", "", "keep the room and its journals in this `FOLDER` instead of the state folder")
	flags.BoolVar(&config.Fresh, "new", false, "start afresh, and keep an earlier room's files in a folder beside the new ones")
	return cmd
}

// listenAddress completes a bare port or host. Only naming a host, or leaving it out before a colon, leaves loopback.
func listenAddress(typed string) string {
	if _, _, err := net.SplitHostPort(typed); err == nil {
		return typed
	}
	if typed == "" {
		typed = roomPort
	}
	if _, err := strconv.Atoi(typed); err == nil {
		return net.JoinHostPort(roomHost, typed)
	}
	return net.JoinHostPort(strings.Trim(typed, "[]"), roomPort)
}

func serve(cmd *cobra.Command, config room.Config, address string) error {
	state, err := sessions.StateFolder()
	if err != nil {
		return err
	}
	// One key serves every room, or ssh would warn players each time the scenario changed.
	config.HostKey, config.Log = filepath.Join(state, "ssh", "host_key"), cmd.ErrOrStderr()
	if config.Folder == "" {
		config.Folder = filepath.Join(state, "rooms", config.Scenario.Name())
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%w; name another address or port with --listen", err)
	}
	defer func() { _ = listener.Close() }()
	r, err := room.Open(cmd.Context(), config)
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), r.Invitation(listener.Addr())+"Ctrl+C stops the room, and the same command resumes it.")
	if err := errors.Join(r.Serve(cmd.Context(), listener), r.Close()); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), view.Clean("\nSaved. For a table's debrief: parley report "+shellWord(filepath.Join(config.Folder, "table-1.jsonl"))+" -o table-1.html"))
	return nil
}
