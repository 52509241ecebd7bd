package style

import "math"

// Offer is one offer as a company sees it.
type Offer struct {
	// Worth is what the terms gain the company, and Money what it would receive. Either may be negative.
	Worth, Money float64
	// Scale is the least stake, so that terms which cost it nothing are not given for nothing.
	Scale float64
	// Size, if above the stake, is the size of sum that its amounts are rounded for.
	Size float64
	// Late runs from 0 at the start to 1 in the last round.
	Late float64
	// Brisk marks a turn between two engine-played companies. They take several
	// in a round, each in good faith, so none is held against the other.
	Brisk bool
}

// Net is what the offer leaves the company.
func (o Offer) Net() float64 { return o.Worth + o.Money }

func (o Offer) stake() float64 { return max(math.Abs(o.Worth), o.Scale) }

// Regard is what a company remembers of one partner.
type Regard struct {
	// Grudge counts insults, and Rapport serious offers and deals.
	Grudge  float64 `json:"grudge,omitempty"`
	Rapport float64 `json:"rapport,omitempty"`
}

// Dealt notes a deal, which makes up for half an insult.
func (r *Regard) Dealt() { r.Grudge, r.Rapport = max(0, r.Grudge-slight), r.Rapport+1 }

// Haggle is where the talk over one set of terms stands. Its figures are what the company would be left with.
type Haggle struct {
	// Theirs is the other side's last offer and Mine the company's own, if it has made one.
	Theirs float64  `json:"theirs,omitempty"`
	Mine   *float64 `json:"mine,omitempty"`
	// Heard counts the other side's offers.
	Heard int `json:"heard,omitempty"`
	// Pie is the company's guess, from the first offer, at what the terms gain both sides.
	Pie float64 `json:"pie,omitempty"`
	// Given is how much of the way from its opening to its floor it has gone.
	Given float64 `json:"given,omitempty"`
}

// Act is the kind of a Reply.
type Act int

// The acts. A company that leaves deals no more with that partner.
const (
	Accept Act = iota
	Counter
	Leave
)

// Reply is a company's answer to an Offer.
type Reply struct {
	Act Act
	// Money is what it asks to receive, with Counter.
	Money float64
	// Mood chooses its words.
	Mood Mood
}

const (
	// slight and insult are what an offer adds to a grudge.
	slight, insult = 0.5, 1
	// earnest is the part of the gap that a concession must close to count as one.
	earnest = 0.15
	// hardening is the share that each insult after the first slight adds to all demands.
	hardening = 0.15
	// wariness is what each point of rapport leaves of the way from the trusting share to the floor.
	wariness = 0.7
	// greediest keeps it from asking for all that terms gain it, which would leave the other side no reason to agree.
	greediest = 0.95
)

// Left reports whether the company has had enough of the partner.
func (s Style) Left(r Regard) bool { return r.Grudge >= s.patience }

// Open returns the money that the company asks with terms of its own.
func (s Style) Open(r Regard, h *Haggle, o Offer) float64 {
	return s.ask(h, o, s.want(r, *h, o, h.Given))
}

// Least is the least that the company would be left with, however the talk went.
func (s Style) Least(r Regard, o Offer) float64 {
	lateness := o.Late * o.Late * o.Late
	floor := s.trusting + (s.floor-s.trusting)*math.Pow(wariness, r.Rapport)*(1-lateness/2)
	return capped(o, (floor+r.hardness())*math.Abs(o.Worth))
}

func (r Regard) hardness() float64 { return hardening * max(0, r.Grudge-slight) }

// want is what it asks to be left with, once it has given so much of the way.
func (s Style) want(r Regard, h Haggle, o Offer, given float64) float64 {
	opening := (s.opening + r.hardness()) * o.stake()
	if o.Worth < 0 {
		// Whoever pays for terms gains more than they cost, by an amount that only the offer hints at.
		opening = max(1.5*opening, s.opening*h.Pie)
	}
	least := s.Least(r, o)
	return capped(o, least+max(0, opening-least)*(1-given))
}

func capped(o Offer, net float64) float64 {
	if o.Worth > o.Scale {
		return min(net, greediest*o.Worth)
	}
	return net
}

// ask turns a demand into a round sum of money, and notes it.
func (s Style) ask(h *Haggle, o Offer, net float64) float64 {
	money := RoundUp(net-o.Worth, max(o.stake(), o.Size))
	h.Mine = new(o.Worth + money)
	return money
}

// RoundUp makes an amount one that a person would name, for a stake of some size.
func RoundUp(amount, stake float64) float64 {
	if stake <= 0 {
		return amount
	}
	const dust = 1e-9
	digits := math.Floor(math.Log10(stake)) - 2
	if stake >= 20 {
		digits = max(digits, 0)
	}
	if digits < 0 {
		// Dividing by a whole power keeps the decimals short.
		parts := math.Pow(10, min(-digits, 12))
		return math.Ceil(amount*parts-dust)/parts + 0
	}
	unit := math.Pow(10, digits)
	return math.Ceil(amount/unit-dust)*unit + 0
}

// Content reports whether the company would take the offer as it stands, without noting anything.
func (s Style) Content(r Regard, h Haggle, o Offer) bool { return s.Answer(&r, &h, o).Act == Accept }

// Answer replies to an offer, and remembers it.
func (s Style) Answer(r *Regard, h *Haggle, o Offer) Reply {
	if s.Left(*r) {
		return Reply{Act: Leave, Mood: Gone}
	}
	const dust = 1e-9
	promised := h.Mine != nil && o.Net() >= *h.Mine-dust*o.stake()
	offence := offence(*h, o)
	s.concede(*r, h, o, offence)
	// It takes what it would ask next, rather than spend a round on the difference.
	enough := s.want(*r, *h, o, h.Given+(1-h.Given)*s.step)
	if offence > 0 {
		enough = s.want(*r, *h, o, h.Given)
	}
	if s.Name == Soft && r.hardness() == 0 {
		enough = min(enough, o.Worth/2)
	}
	if o.Net() >= 0 && (promised || o.Net() >= enough) {
		return Reply{Act: Accept, Mood: Pleased}
	}
	if offence == 0 && h.Heard == 1 {
		r.Rapport++
	}
	r.Grudge += offence
	if s.Left(*r) {
		return Reply{Act: Leave, Mood: Gone}
	}
	before, net := h.Mine, s.want(*r, *h, o, h.Given)
	if before != nil && offence == 0 {
		net = min(net, *before)
	}
	money := s.ask(h, o, net)
	return Reply{Act: Counter, Money: money, Mood: s.mood(*r, *h, o, offence)}
}

// offence is what an offer adds to the grudge if it is not taken: a first one
// that is far too low, or a later one that barely moves or is still far too low.
func offence(h Haggle, o Offer) float64 {
	switch {
	case o.Brisk:
		return 0
	case h.Heard == 0 || h.Mine == nil:
		if o.Net() < 0 && (o.Worth > 0 || o.Money < -o.Worth/4) {
			return slight
		}
		return 0
	case o.Net()-h.Theirs >= earnest*(*h.Mine-h.Theirs):
		if o.Net() < -o.stake()/5 {
			return slight
		}
		return 0
	case o.Net() < 0:
		return insult
	}
	return slight
}

// concede notes the offer, and gives way for it if it deserves that.
func (s Style) concede(r Regard, h *Haggle, o Offer, offence float64) {
	switch room := s.want(r, *h, o, 0) - s.Least(r, o); {
	case offence > 0 || h.Mine == nil:
	case s.Name == Mirror && h.Heard > 0 && room > 0 && !o.Brisk:
		h.Given = min(1, h.Given+(o.Net()-h.Theirs)/room)
	case s.Name == Mirror && !o.Brisk:
	default:
		h.Given += (1 - h.Given) * s.step
	}
	if s.Name == Tough {
		h.Given = max(h.Given, o.Late*o.Late*o.Late/2)
	}
	if h.Heard == 0 && h.Mine == nil {
		// The other side is taken to have offered half of what it gains.
		h.Pie = 2*o.Money + o.Worth
	}
	h.Theirs = o.Net()
	h.Heard++
}

// Yield takes the company to its floor, for its last turn in a brisk talk.
func (h *Haggle) Yield() { h.Given = 1 }
