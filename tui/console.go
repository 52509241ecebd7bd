package tui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"parley/tui/internal/typing"
	"parley/tui/widget"
)

// Below this size the console only asks for more room.
const (
	leastWidth  = 60
	leastHeight = 16
)

// Init implements tea.Model.
func (c *Console) Init() tea.Cmd {
	if c.game != nil {
		return c.game.start()
	}
	return c.picker.start()
}

// Update implements tea.Model.
func (c *Console) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		// A terminal that reports no size gets the usual one.
		if msg.Width > 0 && msg.Height > 0 {
			c.width, c.height = min(msg.Width, 1000), min(msg.Height, 300)
		}
		if c.game != nil {
			c.game.resize(c.width, c.height)
		}
		return c, nil
	case tea.KeyMsg:
		var commands []tea.Cmd
		for _, key := range typing.Separate(msg) {
			commands = append(commands, c.route(key))
		}
		return c, tea.Batch(commands...)
	case picked:
		c.config.Session, c.config.Script, c.config.Brief = msg.session, msg.script, false
		c.picker, c.game = nil, newGame(c.ctx, c.config, c.width, c.height)
		return c, c.game.start()
	}
	return c, c.route(msg)
}

func (c *Console) route(msg tea.Msg) tea.Cmd {
	if key, ok := msg.(tea.KeyMsg); ok && key.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	if c.game != nil {
		return c.game.update(msg)
	}
	return c.picker.update(msg)
}

// View implements tea.Model.
func (c *Console) View() string {
	var lines []string
	switch {
	case c.width < leastWidth || c.height < leastHeight:
		text := fmt.Sprintf("This window is too small at %d×%d. Make it 80×24, or at least %d×%d. q quits.", c.width, c.height, leastWidth, leastHeight)
		if c.game != nil {
			text = fmt.Sprintf("round %d\n%s", c.game.now.Game.Round(), text)
		}
		lines = widget.Wrap(text, c.width)
	case c.game != nil:
		lines = c.game.render()
	default:
		lines = c.picker.render(c.width, c.height)
	}
	// A view taller than the terminal would lose its top.
	lines = lines[:min(len(lines), c.height)]
	for i, line := range lines {
		lines[i] = strings.TrimRight(widget.Fit(line, c.width), " ")
	}
	return strings.Join(lines, "\n")
}
