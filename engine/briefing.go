package engine

import (
	"fmt"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// Briefing returns the paragraphs that a seat reads before playing, the story aside.
func (s *Scenario) Briefing(name string) []string {
	seat, err := s.seat(name)
	if err != nil {
		return nil
	}
	var paragraphs []string
	switch seat.Role {
	case model.Company:
		if own := s.private(seat.Company); own != nil && own.Briefing() != "" {
			paragraphs = append(paragraphs, view.Clean(own.Briefing()))
		}
		paragraphs = append(paragraphs, s.def.Model.Company)
	case model.Auctioneer:
		paragraphs = append(paragraphs, s.def.Model.Auctioneer)
	default:
		paragraphs = append(paragraphs, "You watch with every company's books open. Step the rounds to see how the method works, "+
			"and take a seat at any time with :seat NAME.")
	}
	if aim := s.aim(seat); aim != "" {
		paragraphs = append(paragraphs, aim)
	}
	return paragraphs
}

func (s *Scenario) aim(seat model.Seat) string {
	if s.def.Model.Traded {
		return ""
	}
	const fallback = "the fallback, the plan you would all get without negotiating"
	aim := "The score is what the deal saves everyone together against " + fallback + "."
	if seat.Role == model.Company {
		aim = "Your score is what you save against " + fallback + ", plus your side payment."
	}
	if !s.def.Stakes {
		return aim
	}
	if rules, err := s.rules(Options{}); err == nil && rules.Whole("deadline") > 0 {
		aim += fmt.Sprintf(" The deal is closed after round %d.", rules.Whole("deadline"))
	}
	return aim + " A company that would lose by the deal refuses it, and then everyone scores 0."
}
