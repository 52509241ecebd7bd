package view

import (
	"strings"
	"unicode"
)

// Grid is a table whose cells the cursor visits.
type Grid struct {
	// Corner heads the row labels.
	Corner  string   `json:"corner,omitempty"`
	Columns []string `json:"columns"`
	Rows    []Row    `json:"rows"`
	// Compares says that the grid sets alternatives side by side. A mark for what
	// has changed since the last round would be read as a difference between them.
	Compares bool `json:"compares,omitempty"`
}

// Wordy reports for each column whether it holds mostly words rather than numbers.
func (g *Grid) Wordy() []bool {
	wordy := make([]bool, len(g.Columns))
	for i := range wordy {
		lead := 0
		for _, row := range g.Rows {
			switch {
			case i >= len(row.Cells) || row.Cells[i].Text == "":
			case strings.ContainsFunc(row.Cells[i].Text, unicode.IsLetter):
				lead++
			default:
				lead--
			}
		}
		wordy[i] = lead > 0
	}
	return wordy
}

// Row is one labelled line of a Grid.
type Row struct {
	Label string `json:"label"`
	Cells []Cell `json:"cells"`
}

// Cell is one value, with the moves its seat may make on it.
type Cell struct {
	Text string `json:"text"`
	Tone Tone   `json:"tone,omitempty"`
	// Why explains the value from its numbers, in a sentence or two.
	Why    string `json:"why,omitempty"`
	Pinned bool   `json:"pinned,omitempty"`
	// Changed is set by MarkChanges, never by a model.
	Changed bool `json:"changed,omitempty"`
	// Hinted marks the cell that the seat's decision names. One key goes there, from any screen.
	Hinted bool `json:"hinted,omitempty"`

	// Edit is the move behind the enter key. With a Value it lacks its last
	// word, which the player types over Value; without one it is complete.
	Edit  string `json:"edit,omitempty"`
	Value string `json:"value,omitempty"`
	// Pin is the complete move that pins the cell, or frees it if it is Pinned.
	Pin string `json:"pin,omitempty"`
	// Ban is the complete move that rules the cell out, or lets it back in.
	Ban string `json:"ban,omitempty"`
}
