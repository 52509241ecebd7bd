// Package widget draws the engine's views as lines of text. Its types are plain
// structs that render to a size; none does I/O or handles keys.
package widget

import (
	"fmt"

	"github.com/charmbracelet/lipgloss"

	"parley/engine/view"
)

// Styles are the looks of one terminal. Colour only repeats what a character says.
type Styles struct {
	Plain, Quiet, Good, Bad, Strong, Accent, Changed, Cursor lipgloss.Style
}

// Themes lists the names that NewStyles takes; the first is the default.
func Themes() []string { return []string{"dark", "light", "plain"} }

// NewStyles builds a theme for a renderer. It never asks the terminal for its
// background, which stalls under some and is answered wrongly under tmux.
func NewStyles(renderer *lipgloss.Renderer, theme string) (Styles, error) {
	base := renderer.NewStyle()
	ink := func(colour string) lipgloss.Style { return base.Foreground(lipgloss.Color(colour)) }
	s := Styles{
		Plain: base, Quiet: base, Good: base, Bad: base, Accent: base, Changed: base,
		Strong: base.Bold(true), Cursor: base.Reverse(true),
	}
	switch theme {
	case "dark", "":
		s.Quiet, s.Good, s.Bad, s.Accent, s.Changed = ink("245"), ink("2"), ink("9"), ink("6"), ink("3")
	case "light":
		s.Quiet, s.Good, s.Bad, s.Accent, s.Changed = ink("242"), ink("28"), ink("160"), ink("25"), ink("130")
	case "plain":
	default:
		return s, fmt.Errorf("there is no theme %q; choose from dark, light, plain", theme)
	}
	return s, nil
}

func (s *Styles) tone(tone view.Tone, otherwise lipgloss.Style) lipgloss.Style {
	switch tone {
	case view.Quiet:
		return s.Quiet
	case view.Good:
		return s.Good
	case view.Bad:
		return s.Bad
	case view.Strong:
		return s.Strong
	}
	return otherwise
}
