package bargain_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

// player is a scripted person. It knows its seat's screen and numbers, and nothing else.
type player struct {
	*gametest.Player
	// named is what it last asked to be left with, in the talk over terms.
	terms string
	named float64
	turns int
	// drafts counts those of its line that it has offered.
	drafts int
	// asked is what it last asked of each partner, and firstHeard the first amount that it was offered.
	asked      map[string]float64
	firstHeard float64
}

// offer is the offer to answer, as the screen gives it.
type offer struct {
	terms, from string
	// net is what accepting adds to the score, money what the sender pays, and worth what the terms gain.
	net, money, worth float64
	fillable          bool
	// legs are what each partner pays, the sender first.
	legs []view.Payment
}

func (p *player) score() float64 {
	score, _ := p.Standing(p.Seat())
	return *score
}

func (p *player) offer() *offer {
	offers := p.Numbers(p.Seat()).Offers
	i := slices.IndexFunc(offers, func(o view.Offer) bool { return o.ToAnswer })
	if i < 0 {
		return nil
	}
	o := &offer{terms: figures(offers[i].Terms), from: offers[i].From, fillable: offers[i].Score != nil}
	if o.fillable {
		o.net = *offers[i].Score - p.score()
	}
	for _, payment := range offers[i].Payments {
		switch payment.Company {
		case o.from:
			o.money = -payment.Amount
			o.legs = slices.Insert(o.legs, 0, view.Payment{Company: o.from, Amount: o.money})
		case p.Seat():
			o.worth = o.net - payment.Amount
		default:
			o.legs = append(o.legs, view.Payment{Company: payment.Company, Amount: -payment.Amount})
		}
	}
	return o
}

func figures(terms []view.Figure) string {
	var text strings.Builder
	for _, f := range terms {
		fmt.Fprint(&text, f.Of, math.Round(f.Value))
	}
	return text.String()
}

func (p *player) try(format string, args ...any) bool {
	_, err := p.Try(p.Seat(), fmt.Sprintf(format, args...))
	return err == nil
}

func (p *player) draftWorth() float64 { return *p.Numbers(p.Seat()).DraftScore - p.score() }

// send offers the draft so that it would leave the player net, sharing the money among those whom the screen asks about.
func (p *player) send(net float64) {
	line, partners := "offer", p.partners()
	for _, partner := range partners {
		line += fmt.Sprintf(" %s %.0f", partner, (p.draftWorth()-net)/float64(len(partners)))
	}
	p.try("%s", line)
	p.terms, p.named, p.turns = "own", net, 0
}

// counter asks to be left with net.
func (p *player) counter(o *offer, net float64) {
	p.try("counter %.0f", -(o.money + net - o.net))
	p.terms, p.named = o.terms, net
	p.turns++
}

// continues reports whether an offer answers the player's last, and starts a new talk if not.
func (p *player) continues() bool {
	for _, panel := range p.Screen(p.Seat(), view.Bids) {
		if strings.Contains(panel.Title, " counters: ") && p.terms != "" {
			return true
		}
	}
	p.terms, p.turns = "", 0
	return false
}

// warned reports whether a partner has just threatened to leave.
func (p *player) warned() bool {
	for _, panel := range p.Screen(p.Seat(), view.Bids) {
		if talk := panel.Talk; talk != nil && len(talk.Remarks) > 0 {
			return strings.Contains(talk.Remarks[len(talk.Remarks)-1].Words, "we leave")
		}
	}
	return false
}

func (p *player) last() bool { return p.Round()+1 >= p.Deadline() }

// A rule makes a player's moves of one round.
type rule struct {
	name string
	play func(p *player)
}

// haggler is a rule that asks for everything, and then moves by concede. It takes the first advice, and any terms that it is offered.
func haggler(concede func(p *player, o *offer) float64) func(*player) {
	return func(p *player) {
		for o := p.offer(); o != nil; o = p.offer() {
			going := p.continues()
			if !going {
				p.named = max(math.Abs(o.worth), 2*o.net)
			}
			next := p.named
			if going {
				next = concede(p, o)
			}
			switch {
			case o.fillable && o.net > 0 && (o.net >= next || p.last() && next != p.named):
				p.try("accept")
			case !o.fillable || next <= 0:
				p.try("reject")
			default:
				p.counter(o, next)
				return
			}
		}
		if p.try("advice") && p.try("advice 1") {
			p.send(max(1, math.Abs(p.draftWorth())))
		}
	}
}

var thoughtless = []rule{
	{"first", func(p *player) {
		// It takes the first offer that gains it anything, and every later one too.
		for o := p.offer(); o != nil && o.net > 0; o = p.offer() {
			p.try("accept")
		}
	}},
	{"never", haggler(func(p *player, _ *offer) float64 { return p.named })},
	{"creep", haggler(func(p *player, o *offer) float64 { return p.named - 0.1*max(math.Abs(o.worth), p.named) })},
	{"wait", func(p *player) {
		// It keeps the talk alive at its first demand, and takes what is there in the last round.
		for o := p.offer(); o != nil && o.net > 0 && p.last(); o = p.offer() {
			p.try("accept")
		}
		if o := p.offer(); o != nil && p.Round()%3 == 0 {
			p.counter(o, max(math.Abs(o.worth), 2*o.net))
		}
	}},
	{"split", haggler(func(p *player, o *offer) float64 {
		if p.named-o.net < 0.2*p.named {
			return o.net
		}
		return (p.named + o.net) / 2
	})},
	{"autopilot", func(p *player) { p.try("autopilot on") }},
}

// step is one offer of a thoughtful line: the edits, and whom to name on a shared line.
type step struct {
	bids    string
	partner string
}

// lines are the drafts that thought suggests to each seat, from its briefing, its own books and what it is told.
var lines = map[string][]step{
	// The ferry's day costs most and the trawler's least, and one furnace cannot hurry both.
	"Keelson": {{bids: "Brasswell/screw 7, Brasswell/keel 16"}},
	// The screw is the one casting that is far behind, and the keel's mould is as cheap to keep as any.
	"Brasswell": {{bids: "Brasswell/keel 16, Brasswell/screw 7"}},
	// The large orders are the only thing that the chain can mind.
	"Tankard": {{bids: "Malt 3 55, Malt 4 45, Malt 5 50, Malt 6 55"}},
	// The farm's first offer shows that it wants no more than 55 in a week, so the middle offers that to both sides.
	"Kilnworth": {{}, {bids: "Malt 3 55, Malt 4 45, Malt 5 50, Malt 6 55, Barley 3 55, Barley 4 45, Barley 5 50, Barley 6 55"}},
	// No week should take more than can be threshed in it.
	"Oakfield": {{bids: "Barley 3 55, Barley 4 45, Barley 5 50, Barley 6 55"}},
	// Each on the line asks for its dear days or sells its cheap ones, to one company at a time in the story's order.
	"Harbourgas": {{"Gas 5 70, Gas 1 85", "Dairy"}, {"Gas 5 70, Gas 1 85", "Brickworks"}},
	"Glasshouse": {{"Gas 3 50, Gas 4 50", "Dairy"}, {"Gas 3 60", "Brickworks"}},
	"Dairy":      {{"Gas 3 5, Gas 4 5, Gas 1 45, Gas 2 45", "Glasshouse"}},
	"Brickworks": {{"Gas 3 5, Gas 1 30, Gas 2 30", "Glasshouse"}, {"Gas 5 15, Gas 6 22.5, Gas 7 22.5", "Harbourgas"}},
}

// theirGain guesses what terms gain a partner from the first amount that it names: it keeps about half, or asks nearly twice its loss.
func theirGain(pays float64) float64 {
	if pays > 0 {
		return pays / 0.45
	}
	return pays / 1.8
}

// thoughtful offers its seat's line, and reads each partner's first price for what the terms are worth
// to it. It then leaves the partner a little more than nothing, and concedes slowly but in earnest, until it is warned.
// It drops terms that gain little between them, and answers no offer before its own line is out.
func thoughtful(p *player) {
	line := lines[p.Seat()]
	for o := p.offer(); o != nil; o = p.offer() {
		p.firstHeard = cmp.Or(p.firstHeard, o.money)
		going := p.continues()
		if !going {
			p.asked = map[string]float64{}
		}
		move, gap := "counter", 0.0
		for _, leg := range o.legs {
			asked, known := p.asked[leg.Company]
			next := asked - 0.18*(asked-leg.Amount)
			if guess := theirGain(leg.Amount); !known || p.turns == 0 && asked != leg.Amount && guess < min(0, next) {
				next = guess - 0.1*math.Abs(guess)
			}
			next = math.Round(max(next, leg.Amount))
			p.asked[leg.Company], gap = next, gap+next-leg.Amount
			if leg.Company != o.from {
				move += " " + leg.Company
			}
			move += fmt.Sprint(" ", -next)
		}
		switch tired := p.turns >= 8-2*(len(line)-p.drafts) || p.Round()+2 >= p.Deadline() || p.warned(); {
		case p.drafts < len(line) && (!going || o.worth > 0 && o.net+gap < o.worth/2):
			p.try("reject")
		case o.net > 0 && (tired || gap <= 0.015*o.net):
			p.try("accept")
		case !o.fillable || o.net+gap <= 0.1*math.Abs(o.worth) || tired || !p.try("%s", move):
			p.try("reject")
		default:
			p.terms = o.terms
			p.turns++
			return
		}
	}
	for sent := false; !sent && p.drafts < len(line) && !p.Ended(); p.drafts++ {
		sent = p.open(line[p.drafts])
	}
}

// open offers a step of the line. For terms that suit it, it offers a tenth; for others it asks a multiple of their cost.
func (p *player) open(s step) bool {
	if s.bids == "" {
		return true
	}
	p.try("load deal")
	for bid := range strings.SplitSeq(s.bids, ", ") {
		p.try("bid %s", bid)
	}
	worth := p.draftWorth()
	money := math.Round(-worth / 10)
	if worth <= 0 {
		money = math.Round(-6 * worth)
	}
	partners := p.partners()
	if s.partner != "" {
		partners = []string{s.partner}
	}
	p.asked, p.terms, p.turns = map[string]float64{}, "own", 0
	move := "offer"
	for i, partner := range partners {
		p.asked[partner] = money
		if len(partners) == 2 {
			// In the middle it knows only what its supplier offered for a part of this.
			p.asked[partner] = math.Round([]float64{-0.55, 1.9}[i] * p.firstHeard)
		}
		move += fmt.Sprint(" ", partner, " ", -p.asked[partner])
	}
	return len(partners) > 0 && p.try("%s", move)
}

// partners are those whom the screen asks about when the draft is offered.
func (p *player) partners() []string {
	var names []string
	for _, panel := range p.Screen(p.Seat(), view.Bids) {
		for _, action := range panel.Invited() {
			for _, blank := range action.Blanks {
				if action.Move == "offer" {
					names = append(names, blank.Lead)
				}
			}
		}
	}
	return names
}

// play returns a seat's score by a rule, against hidden styles.
func play(t testing.TB, s *engine.Scenario, seat string, seed uint64, turn func(*player)) float64 {
	p := &player{Player: gametest.Start(t, s, engine.Options{Seat: seat, Seed: seed, Parameters: []engine.Setting{{Name: "style", Value: "hidden"}}})}
	for !p.Ended() {
		turn(p)
		p.Steps(1)
	}
	return *p.Score(seat)
}
