// Package view holds what the engine hands a seat to look at: plain,
// serialisable tables, series and schedules that contain only what that seat
// may know. The console, the plain commands and the debrief draw the same views.
package view

import (
	"strings"
	"unicode"
)

// Screen is one of the six pages of a game.
type Screen int

// The screens, in the order of their digit keys.
const (
	Overview Screen = iota
	Bids
	Prices
	Fairness
	Plan
	History
	// Result is there only once the game has ended.
	Result
)

// Screens lists those that are always there, in order.
func Screens() []Screen { return []Screen{Overview, Bids, Prices, Fairness, Plan, History} }

func (s Screen) String() string {
	names := [...]string{"Overview", "Bids", "Prices", "Fairness", "Plan", "History", "Result"}
	if s < 0 || int(s) >= len(names) {
		return "Unknown"
	}
	return names[s]
}

// Panel is one titled box. At most one of its five figures is set; with none
// it is a paragraph. At 80 columns a main panel has about 50 and a side panel 24.
type Panel struct {
	Title string `json:"title"`
	// Side puts a small panel in the narrow right-hand column.
	Side bool `json:"side,omitempty"`
	// Note is a sentence under the figure on how to read it.
	Note string `json:"note,omitempty"`

	Grid  *Grid  `json:"grid,omitempty"`
	Chart *Chart `json:"chart,omitempty"`
	Bars  *Bars  `json:"bars,omitempty"`
	Gantt *Gantt `json:"gantt,omitempty"`
	Chain *Chain `json:"chain,omitempty"`
}

// Tone is emphasis. It only repeats what the text already says.
type Tone int

// The tones.
const (
	Plain Tone = iota
	Quiet
	Good
	Bad
	Strong
)

// Grid is a table whose cells the cursor visits.
type Grid struct {
	// Corner heads the row labels.
	Corner  string   `json:"corner,omitempty"`
	Columns []string `json:"columns"`
	Rows    []Row    `json:"rows"`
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

	// Edit is the move behind the enter key. With a Value it lacks its last
	// word, which the player types over Value; without one it is complete.
	Edit  string `json:"edit,omitempty"`
	Value string `json:"value,omitempty"`
	// Pin is the complete move that pins the cell, or frees it if it is Pinned.
	Pin string `json:"pin,omitempty"`
	// Ban is the complete move that rules the cell out, or lets it back in.
	Ban string `json:"ban,omitempty"`
}

// Chart plots series as lines, or as separate points.
type Chart struct {
	// X names the horizontal axis: "round", "week", "unfairness".
	X      string   `json:"x,omitempty"`
	Points bool     `json:"points,omitempty"`
	Series []Series `json:"series"`
}

// Series is one line of a Chart.
type Series struct {
	Name string `json:"name"`
	// Reading names a figure that is recorded each round. The engine fills X
	// and Y from its history, so a model need not keep one.
	Reading string `json:"reading,omitempty"`
	// X defaults to 1, 2, 3 and so on.
	X []float64 `json:"x,omitempty"`
	Y []float64 `json:"y,omitempty"`
}

// At returns the horizontal position of the i-th value.
func (s Series) At(i int) float64 {
	if i < len(s.X) {
		return s.X[i]
	}
	return float64(i + 1)
}

// Bars compares a few values by length.
type Bars struct {
	// Full is the value of a full-length bar; 0 takes the largest.
	Full float64 `json:"full,omitempty"`
	Bars []Bar   `json:"bars"`
}

// Bar is one line of Bars. Text is the value as it is printed.
type Bar struct {
	Label string  `json:"label"`
	Value float64 `json:"value"`
	Text  string  `json:"text"`
	Tone  Tone    `json:"tone,omitempty"`
}

// Gantt is a schedule: lanes of spans along one time axis.
type Gantt struct {
	// Unit names the time axis: "day".
	Unit string `json:"unit,omitempty"`
	// Now, when above 0, marks the present.
	Now float64 `json:"now,omitempty"`
	// Fault says what is wrong with a span whose tone is Bad; "" means "late".
	Fault string `json:"fault,omitempty"`
	Lanes []Lane `json:"lanes"`
}

// Lane is one resource. Its spans are in order and do not overlap.
type Lane struct {
	Label string `json:"label"`
	Spans []Span `json:"spans"`
}

// Span occupies [Start, End). A Bad span is drawn with its own pattern, for late work.
type Span struct {
	Label string  `json:"label"`
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	Tone  Tone    `json:"tone,omitempty"`
	Why   string  `json:"why,omitempty"`
}

// Chain draws who supplies whom, and how far apart each pair is.
type Chain struct {
	Links []Link `json:"links"`
}

// Link is one arrow of a Chain.
type Link struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Label string `json:"label"`
	// Apart is the disagreement, drawn against the largest; 0 means agreed.
	Apart float64 `json:"apart"`
	// Text says the same in a few words: "22 apart", "agreed", "3 days late".
	Text string `json:"text"`
	Why  string `json:"why,omitempty"`
}
