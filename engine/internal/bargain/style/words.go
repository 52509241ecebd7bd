package style

// Mood is how a company feels about an offer, which is all that its words give away.
type Mood int

// The moods.
const (
	// Pleased goes with taking an offer, and Near and Far with a counter.
	Pleased Mood = iota
	Near
	Far
	// Slighted is for a first offence, Hardened for one that has raised what it wants for itself, Warning
	// for one that would end the talks if it were repeated, and Gone for leaving.
	Slighted
	Hardened
	Warning
	Gone
)

func (s Style) mood(r Regard, h Haggle, o Offer, offence float64) Mood {
	switch {
	case offence > 0 && s.Left(Regard{Grudge: r.Grudge + offence}):
		return Warning
	case offence > 0 && r.hardness() > 0:
		return Hardened
	case offence > 0:
		return Slighted
	case o.Net() >= *h.Mine/2:
		return Near
	}
	return Far
}

// lines are what any style may say, so that words alone do not give a hidden one away.
var lines = map[Mood][]string{
	Pleased:  {"Done.", "That works for us.", "We have a deal.", "Agreed, and gladly."},
	Near:     {"We are close.", "Nearly there.", "A little more and we shake hands."},
	Far:      {"We can do it, but not at that price.", "The plan is fine. The money is not.", "That leaves too little for us."},
	Slighted: {"That is not a serious offer.", "You will have to do much better than that."},
	Hardened: {"You are wasting our time, and we will not forget it.", "We are losing patience."},
	Warning:  {"Try that again and we leave.", "One more like that and we leave."},
	Gone:     {"We have had enough. Do not call again.", "That was one insult too many. We are leaving."},
}

// bluffs are what a tough company says when it is close, to seem further off.
var bluffs = []string{"That is our last word.", "That leaves too little for us.", "We can do without this deal."}

// Say returns a line for a mood. turn varies it.
func (s Style) Say(mood Mood, turn int) string {
	choices := lines[mood]
	if s.Name == Tough && mood == Near {
		choices = bluffs
	}
	return choices[max(turn, 0)%len(choices)]
}
