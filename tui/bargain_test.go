package tui

import (
	"strings"
	"testing"
	"time"

	"parley/engine"
)

func bargainWithTheMill(t *testing.T) *person {
	p := sitDown(t, Config{Session: start(t, "bakery", engine.Options{Seat: "Crumb", Method: "bargain", Seed: 1})}).sees("[2 Bargain]")
	return p.press("right", "enter", "0", "enter").press("right", "right", "enter", "0", "enter").press("right", "right", "enter", "0", "enter")
}

func (p *person) lastMoves(n int) string {
	var lines []string
	for _, step := range p.console.Session().Steps("Crumb") {
		lines = append(lines, step.Line)
	}
	return strings.Join(lines[len(lines)-n:], "; ")
}

func TestABargainIsOnOneScreenAndEachAnswerIsOneKey(t *testing.T) {
	p := bargainWithTheMill(t).sees("worth -60 to you", "o offer")
	p.press("o", "-250").sees("If you do:", "+190").press("enter")
	p.sees("round 1", "you would score", "the deal", "their offer", "your draft", "The exchange", "“", "y accept", "x reject", "c counter")
	p.press("c", "200").sees("counter -200").press("enter")
	if got := p.lastMoves(4); got != "offer Millstone -250; step; counter -200; step" {
		t.Errorf("the moves were %s", got)
	}
	if got := p.press("u", "u", "L", "x").lastMoves(2); got != "load; reject" {
		t.Errorf("the moves were %s", got)
	}
	p.press("u", "y").sees("score +", "▲").press("d", "enter").sees("[7 Result]", "frontier", "★", "left on the table")
}

func TestAnOfferIsNotMarkedAgainstAnEarlierOne(t *testing.T) {
	p := bargainWithTheMill(t).press("o", "-250", "enter").sees("their offer")
	p.press("space").sees("their offer", "A loss of").seesNo("*")
}

func TestBeingDoneRunsToTheResultWhileOthersStillBargain(t *testing.T) {
	p := sitDown(t, Config{Session: start(t, "brewery", engine.Options{Seat: "Tankard", Seed: 1})})
	p.press("d", "enter").sees("[7 Result]")
}

func TestBeingDoneStopsAtTheNewsOfTheNextCycle(t *testing.T) {
	p := sitDown(t, Config{Session: start(t, "rush-pumps", engine.Options{Seat: "Aquila", Method: "bargain", Seed: 1})})
	p.press("d", "enter").sees("round 0", "there is news")
}

func TestARefusedOfferPlaysNoRound(t *testing.T) {
	bargainWithTheMill(t).press("o", "lots", "enter").sees("✗", "round 0")
}

func TestARunPausesAtAnOffer(t *testing.T) {
	bargainWithTheMill(t).press("r").sees("y accept", "round 1 of").seesNo("Result")
}

func TestThePickerOffersBothWaysToPlay(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	p := sitDown(t, Config{}).pick("The bakery and the mill").sees("Play by prices", "Bargain with offers", "Watch")
	p.press("down").pick("Crumb").sees("[2 Bargain]", "you: Crumb")
}

func TestTheFirstTourKeepsToTheOfferThatItsCaptionsSpeakOf(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	p := sitDown(t, Config{Pace: time.Microsecond}).press("enter", "enter", "t", "t", "t", "o", "-61", "enter")
	p.sees("the tour goes on from offer Millstone -250", "round 0").press("t").sees("round 1")
}
