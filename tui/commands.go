package tui

import (
	"context"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"parley/engine"
	"parley/sessions"
	"parley/tui/internal/carry"
)

// viewingVerbs change only what this console shows.
var viewingVerbs = []engine.Verb{
	{Name: "screen", Args: "overview|bids|prices|fairness|plan|history", Help: "turn to a screen"},
	{Name: "compare", Args: "[BRANCH] [BRANCH]", Help: "set two branches side by side"},
	{Name: "help", Help: "list the keys and moves"},
	{Name: "quit", Help: "leave; the game is saved"},
}

// command runs a line from the prompt, a key or a tour.
func (g *game) command(line string) tea.Cmd {
	words, err := engine.Split(line)
	if err != nil {
		g.refuse(err.Error())
	}
	if err != nil || len(words) == 0 {
		return nil
	}
	args := words[1:]
	switch strings.ToLower(words[0]) {
	case "screen":
		screen, err := sessions.ParseScreen(strings.Join(args, " "))
		if err != nil {
			g.refuse(err.Error())
			return nil
		}
		g.show(page(screen))
	case "compare":
		g.compare(args)
	case "help":
		g.show(helpPage)
	case "quit", "q":
		return tea.Quit
	default:
		return g.move(line)
	}
	return nil
}

// move sends a line of the move language to the venue.
func (g *game) move(line string) tea.Cmd {
	if reason := g.tourObjects(line); reason != "" {
		g.refuse(reason)
		return nil
	}
	venue := g.venue
	return g.enqueue(task{line: line, run: func(ctx context.Context, shown func()) (string, error) {
		return venue.do(ctx, line, shown)
	}})
}

// sendRound asks for the rounds that follow a move, if any do.
func (g *game) sendRound(verb string) task {
	venue, session := g.venue, g.session
	return task{line: "step", run: func(ctx context.Context, shown func()) (string, error) {
		game := session.Now().Game
		rounds := carry.Rounds(game, venue.seat(game), verb)
		if rounds == "" {
			return "", nil
		}
		return venue.do(ctx, rounds, shown)
	}}
}
