package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"

	"parley/engine"
	"parley/engine/view"
	"parley/tui/internal/glyph"
	"parley/tui/widget"
)

func when(applies func(*game) bool, words string) func(*game) string {
	return func(g *game) string {
		if applies(g) {
			return words
		}
		return ""
	}
}

func always(*game) bool { return true }

func open(g *game) bool { return g.now.Game.Bidding() }

func deciding(g *game) bool { return slices.Contains(g.now.Game.Deciding(), g.seat()) }

func curtained(g *game) bool {
	return g.now.Game.Ended() && !g.now.Game.Revealed() && g.seat() != engine.Observer
}

func stepHint(g *game) string { return when(open, g.venue.stepWord())(g) }

func runHint(g *game) string {
	if g.work.running {
		return "pause"
	}
	if bargaining(g) {
		return "" // nothing is won by letting the rounds go by
	}
	return when(open, "run")(g)
}

func editHint(g *game) string {
	switch cell := g.cell(); {
	case cell.Edit == "":
		return ""
	case g.page == page(view.History):
		return "go there"
	case cell.Value == "" && firstWord(cell.Edit) == "advice":
		return "take it"
	case cell.Value == "":
		return firstWord(cell.Edit)
	}
	return "edit"
}

func pinHint(g *game) string {
	switch cell := g.cell(); {
	case cell.Pin == "":
		return ""
	case cell.Pinned:
		return "unpin"
	}
	return "pin"
}

// hint is a key with what it does.
type hint struct{ key, words string }

// hints returns the keys that matter now, help and quit last.
func (g *game) hints() []hint {
	p := &g.prompt
	switch {
	case p.open && p.whole():
		return []hint{{"tab", "complete"}, {"↑", "earlier moves"}, {"enter", "do it"}, {"esc", "cancel"}}
	case p.open && p.asksMore():
		return []hint{{"enter", "next"}, {"esc", "cancel"}}
	case p.open:
		return []hint{{"enter", "do it"}, {"esc", "cancel"}}
	}
	var hints []hint
	switch {
	case g.work.slow():
		hints = append(hints, hint{"esc", "stop"})
	case g.page == briefingPage:
		hints = []hint{{"enter", "play"}, {"↑↓", "scroll"}}
	case g.page.overlay():
		hints = []hint{{"esc", "back"}, {"↑↓", "scroll"}, {"]", "next panel"}}
	case g.tour != nil:
		hints = g.tourHints()
	default:
		if g.zoomed {
			hints = append(hints, hint{"esc", "all panels"})
		}
		offered := g.verbs()
		for _, b := range bindings() {
			has := b.verb == "" || hasVerb(offered, b.verb)
			// Of two bindings on one key the first acts, so only that one is named.
			taken := slices.ContainsFunc(hints, func(h hint) bool { return h.key == b.shortLabel() })
			if has && !taken && b.hint != nil && b.hint(g) != "" {
				hints = append(hints, hint{b.shortLabel(), b.hint(g)})
			}
		}
	}
	return append(hints, hint{"?", "help"}, hint{"q", "quit"})
}

// hintLines writes as many hints as fit on that many lines, always with the last two.
func hintLines(st *widget.Styles, hints []hint, width, most int) []string {
	// Styling is slow, so the hints are fitted as plain text first.
	for len(hints) > 2 && len(breakHints(hints, width)) > most {
		hints = slices.Delete(hints, len(hints)-3, len(hints)-2)
	}
	var lines []string
	// Not help.New, whose adaptive colours ask the terminal for its background.
	bar := help.Model{ShortSeparator: " · ", Styles: help.Styles{ShortKey: st.Accent, ShortDesc: st.Plain, ShortSeparator: st.Quiet}}
	for _, row := range breakHints(hints, width) {
		keys := make([]key.Binding, len(row))
		for i, h := range row {
			keys[i] = on(h.key, h.words, h.key)
		}
		lines = append(lines, " "+bar.ShortHelpView(keys))
	}
	return lines
}

// breakHints shares hints out over lines of a width.
func breakHints(hints []hint, width int) [][]hint {
	var rows [][]hint
	used := 0
	for _, h := range hints {
		size := glyph.Width(h.key) + 1 + glyph.Width(h.words)
		used += 3 + size
		if len(rows) == 0 || used > width {
			rows, used = append(rows, nil), 1+size
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], h)
	}
	return rows
}

func ended(g *game) bool { return g.now.Game.Ended() }

func agreed(g *game) bool { return g.now.Game.Status().Deal() }
