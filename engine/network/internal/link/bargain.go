package link

import (
	"encoding/json"

	"parley/engine/internal/bargain"
	"parley/engine/internal/doc"
	"parley/engine/internal/model"
)

// KindFit asks a company in a bargain for the days on its links that suit it, near some. It answers with terms, or null.
const KindFit Kind = "fit"

// Firm is the pull of a day that cannot move. Others run from 0, for one that is free, to 1.
const Firm = 2

// Fit is that request. Terms and Pulls have an entry for each of the company's links.
type Fit struct {
	Kind  Kind          `json:"kind"`
	Terms bargain.Terms `json:"terms"`
	Pulls []float64     `json:"pulls"`
	Seed  uint64        `json:"seed"`
}

// KindSound carries a message of a sounding.
const KindSound Kind = "sound"

// Sound is that message: a Request for a bid or a trial, or else the Terms that the round's trial has come to.
type Sound struct {
	Kind    Kind            `json:"kind"`
	Request json.RawMessage `json:"request,omitempty"`
	Terms   bargain.Terms   `json:"terms,omitempty"`
}

// Dated copies the links as a bargain's terms have them: both ends agreed on
// each day, which also replaces a contract from an earlier cycle.
func (ls Links) Dated(terms bargain.Terms) Links {
	dated := ls.Bare()
	for i := range dated {
		l, day := &dated[i], int(terms[i][0])
		l.Wanted = day != bargain.NoOrder
		if !l.Wanted {
			continue
		}
		l.Promised, l.Requested = day, day
		if l.Contract != nil {
			l.Contract = new(day)
		}
	}
	for _, part := range dated.Parts() {
		for i := range part {
			if part[i].Wanted {
				part.Award(&part[i])
			}
		}
	}
	return dated
}

// Calendar is how a bargain speaks of days.
func (c Clock) Calendar() bargain.Calendar {
	return bargain.Calendar{Name: c.Name, Short: c.Short, Word: c.Word, Read: func(args *model.Args) int {
		return args.Day("day", c.Days, 0, doc.MaxHorizon)
	}}
}
