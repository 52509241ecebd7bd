package tui

import (
	"context"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"parley/engine/view"
	"parley/sessions"
	"parley/tui/internal/typing"
)

// prompt is the line at which a move is typed: a whole one after ":", or the
// values that complete the move of a cell or a key.
type prompt struct {
	open  bool
	input textinput.Model
	// action is the move being completed, unless a whole one is typed, and filled its blanks so far.
	action view.Action
	filled []string
	// thenStep asks for the round that sends the move.
	thenStep bool

	completion sessions.Completion
	// chosen is the candidate that tab last put in, or -1.
	chosen int
	// history holds the lines entered, and recalled counts back through it.
	history  []string
	recalled int

	preview notice
	cancel  context.CancelFunc
}

func newPrompt() prompt {
	const longestLine = 2000
	return prompt{input: typing.NewInput(longestLine)}
}

// close keeps the line for ↑, whether it was entered or given up.
func (p *prompt) close() {
	const remembered = 100
	p.open = false
	p.stopPreview()
	if line := p.line(); line != "" {
		p.history = append(p.history[max(0, len(p.history)+1-remembered):], line)
	}
}

func (p *prompt) set(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
}

// ask opens the prompt for a whole move, begun with text.
func (g *game) ask(text string) tea.Cmd { return g.openPrompt(view.Action{}, text) }

// confirm opens the prompt on a move, to see what it would do before making it.
func (g *game) confirm(move, value string) tea.Cmd {
	action := view.Action{Move: move}
	if value != "" {
		action.Blanks = []view.Blank{{Value: value}}
	}
	return g.openPrompt(action, "")
}

func (g *game) openPrompt(action view.Action, text string) tea.Cmd {
	p := &g.prompt
	p.open, p.action, p.filled, p.thenStep, p.recalled = true, action, nil, false, 0
	g.work.running = false
	blank, _ := p.blank()
	p.set(text + sign(blank))
	return g.promptChanged()
}

func (g *game) typeAtPrompt(key tea.KeyMsg) tea.Cmd {
	p := &g.prompt
	whole := p.whole()
	switch {
	case key.Type == tea.KeyEsc:
		p.close()
		return nil
	case key.Type == tea.KeyEnter:
		return g.enter()
	case key.Type == tea.KeyTab && whole:
		return g.complete(1)
	case key.Type == tea.KeyShiftTab && whole:
		return g.complete(-1)
	case key.Type == tea.KeyUp && whole:
		p.recall(1)
	case key.Type == tea.KeyDown && whole:
		p.recall(-1)
	case whole || len(p.action.Blanks) > 0:
		p.input, _ = p.input.Update(key) // its only command would blink the cursor
	}
	return g.promptChanged()
}

// enter goes on to the next blank, or makes the move.
func (g *game) enter() tea.Cmd {
	p := &g.prompt
	value, err := p.value()
	switch {
	case err != nil:
		return nil // the preview says so
	case p.asksMore():
		p.filled = append(p.filled, value)
		next, _ := p.blank()
		p.set(sign(next))
		return g.promptChanged()
	}
	p.close()
	if p.thenStep && g.tour == nil {
		// A refused move drops what is queued behind it.
		return tea.Batch(g.move(p.line()), g.enqueue(g.sendRound(firstWord(p.line()))))
	}
	return g.command(p.line())
}

func (p *prompt) recall(back int) {
	p.recalled = max(0, min(p.recalled+back, len(p.history)))
	if p.recalled == 0 {
		p.set("")
	} else {
		p.set(p.history[len(p.history)-p.recalled])
	}
}

// complete puts in the only candidate, or goes through several.
func (g *game) complete(by int) tea.Cmd {
	p := &g.prompt
	words := p.completion.Words
	switch len(words) {
	case 0:
		return nil
	case 1:
		p.set(p.completion.Stem + words[0] + " ")
		return g.promptChanged()
	}
	if p.chosen < 0 && by < 0 {
		p.chosen = 0
	}
	p.chosen = (p.chosen + by + len(words)) % len(words)
	p.set(p.completion.Stem + words[p.chosen])
	return g.previewLine()
}

func (g *game) promptChanged() tea.Cmd {
	p := &g.prompt
	p.completion, p.chosen = sessions.Completion{}, -1
	if p.whole() {
		p.completion = g.session.Complete(g.seat(), p.input.Value(), g.verbs())
	}
	return g.previewLine()
}
