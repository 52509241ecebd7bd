package dates

import (
	"context"
	"fmt"
	"math"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/seq"
	"parley/engine/network/internal/shop"
	"parley/engine/view"
)

// Negotiation is the mechanism of every method: it runs the cycles and keeps
// the best deal, and leaves the rounds within a cycle to a procedure.
type Negotiation struct {
	Rules     *model.Rules `json:"-"`
	yardstick func(*Negotiation) Procedure
	cycle
	// tendered is the fallback's deal, until the opening takes it over.
	tendered *Trial

	// Age counts the cycle's rounds, and Improved is the last that found a better deal.
	Age      int `json:"age,omitempty"`
	Improved int `json:"improved,omitempty"`
	// Gained is the last that lowered its cost by much.
	Gained int `json:"gained,omitempty"`
	// Joint is set if the last round had a joint search.
	Joint bool `json:"joint,omitempty"`
	// Bids are the last round's bids, and Best the best deal of the cycle.
	Bids *Trial `json:"bids,omitempty"`
	Best *Trial `json:"best,omitempty"`
	// Blocked names the pin that spoilt the last trial.
	Blocked     string `json:"blocked,omitempty"`
	BlockedLink string `json:"blocked_link,omitempty"`
	// Bound is proven only without events: a cycle that starts from work
	// already begun says nothing about the plans that began otherwise.
	Bound    *float64 `json:"bound,omitempty"`
	Eventful bool     `json:"eventful,omitempty"`
	// Signed is set once the cycle has been concluded.
	Signed bool             `json:"signed,omitempty"`
	Deals  []model.Tradeoff `json:"deals,omitempty"`
	// Moves are the last round's price changes and Switches its new awards.
	Moves    []priceMove `json:"moves,omitempty"`
	Switches []string    `json:"switches,omitempty"`
	// Trying is set if the round began a pass, whose new awards are experiments.
	Trying bool `json:"trying,omitempty"`

	// Stiffness is what the coordinator starts each pass with.
	Stiffness float64 `json:"stiffness,omitempty"`
	// Post holds each link's token on its way to its holder.
	Post []envelope `json:"post,omitempty"`
	// Pooled is the central method's plan.
	Pooled *PooledPlan `json:"pooled,omitempty"`
}

type priceMove struct {
	Link string  `json:"link"`
	From float64 `json:"from"`
}

// Procedure is what a method does within one cycle.
type Procedure interface {
	// Open gathers the opening bids.
	Open(ctx context.Context, messenger *model.Messenger) error
	// Round plays one round. A reason to stop ends the cycle.
	Round(ctx context.Context, messenger *model.Messenger) (stop string, err error)
	// Finish makes the best deal final, whenever the cycle ends.
	Finish(ctx context.Context, messenger *model.Messenger) error
}

// New builds the mechanism. The central method reads pooled data, which
// this package cannot reach, so its procedure is given from outside.
func New(p *link.Directory, rules *model.Rules, yardstick func(*Negotiation) Procedure) *Negotiation {
	return &Negotiation{Rules: rules, yardstick: yardstick, cycle: cycle{Pub: p, rules: rules}}
}

func (n *Negotiation) procedure() Procedure {
	switch {
	case n.Rules.Method == link.ContractNet:
		return tendering{n}
	case n.Rules.Method == link.Central:
		return n.yardstick(n)
	case len(n.Links) == 0:
		return polishing{n}
	case n.Rules.Method == link.Tokens:
		return relaying{n}
	}
	if n.published() {
		return asPublished{coordinating{n}}
	}
	return coordinating{n}
}

func (n *Negotiation) Open(ctx context.Context, messenger *model.Messenger) (report model.Report, err error) {
	only, err := fallback(ctx, messenger, &cycle{Pub: n.Pub, shadow: true})
	if err != nil {
		return report, err
	}
	n.Eventful = only == nil
	// A second opening follows a change of data, and there may be pins by then.
	if n.Bids == nil && n.priced() && !n.published() {
		n.tendered = only
	}
	err = n.Start(ctx, messenger, n.Now)
	return n.Standing(), err
}

// Start opens a cycle on a day.
func (n *Negotiation) Start(ctx context.Context, messenger *model.Messenger, now int) error {
	if now > n.Now && n.Pooled != nil {
		n.Pooled.Done = n.Pooled.Plan
	}
	n.Gained, n.Joint = 0, false
	n.Age, n.Improved, n.Signed, n.Blocked, n.BlockedLink = 0, 0, false, "", ""
	n.Best, n.Bound, n.Deals, n.Moves, n.Switches, n.Post = nil, nil, nil, nil, nil, nil
	if err := n.begin(ctx, messenger, now, n.Rules.Method == link.ContractNet); err != nil {
		return err
	}
	return n.procedure().Open(ctx, messenger)
}

func (n *Negotiation) Step(ctx context.Context, messenger *model.Messenger) (model.Report, error) {
	stop, err := n.play(ctx, messenger)
	if err != nil || stop == "" {
		return n.Standing(), err
	}
	if err := n.conclude(ctx, messenger); err != nil {
		return model.Report{}, err
	}
	if n.Best == nil || n.Next == 0 {
		return n.end(stop), nil
	}
	err = n.Start(ctx, messenger, n.Next)
	return n.Standing(), err
}

func (n *Negotiation) play(ctx context.Context, messenger *model.Messenger) (stop string, err error) {
	n.Age++
	n.Moves, n.Switches = nil, nil
	n.Trying = n.priced() && !n.published() && n.Age > 1 && (n.Age-1)%n.Rules.Whole("pass") == 0
	n.Joint = n.jointRound()
	if n.Joint {
		if err := n.searchJointly(ctx, messenger); err != nil {
			return "", err
		}
	}
	return n.procedure().Round(ctx, messenger)
}

func (n *Negotiation) Close(ctx context.Context, messenger *model.Messenger) (model.Report, error) {
	eventful := n.Next > 0
	if err := n.Hurry(ctx, messenger, math.MaxInt); err != nil {
		return model.Report{}, err
	}
	if eventful {
		return n.end("the best deal in hand was taken, with short talks after each event to come"), nil
	}
	return n.end("the best deal in hand was taken"), nil
}

// Hurry concludes this cycle, and plays a short one for each event before a day.
func (n *Negotiation) Hurry(ctx context.Context, messenger *model.Messenger, until int) error {
	const shortCycle = 10
	// One more round brings in the pins made since the last.
	for rounds := 1; ; rounds = shortCycle {
		for stop := ""; rounds > 0 && stop == "" && !n.Signed; rounds-- {
			var err error
			if stop, err = n.play(ctx, messenger); err != nil {
				return err
			}
		}
		if err := n.conclude(ctx, messenger); err != nil || n.Best == nil || n.Next == 0 || n.Next >= until {
			return err
		}
		if err := n.Start(ctx, messenger, n.Next); err != nil {
			return err
		}
	}
}

// conclude signs the cycle's best deal, if there is one.
func (n *Negotiation) conclude(ctx context.Context, messenger *model.Messenger) error {
	if n.Signed {
		return nil
	}
	if err := n.procedure().Finish(ctx, messenger); err != nil || n.Best == nil {
		return err
	}
	n.Links, n.Bids, n.Signed, n.Post = n.Best.Links.Bare(), n.Best, true, nil
	return n.notify(ctx, messenger, link.Request{Sign: true}, n.Links)
}

// notify tells the companies how the round came out.
func (n *Negotiation) notify(ctx context.Context, messenger *model.Messenger, r link.Request, ls link.Links) error {
	r.Kind, r.Effort = link.KindNotice, 1
	answers, err := n.ask(ctx, messenger, r, ls, nil)
	if err == nil && n.Bids != nil {
		for company, a := range answers {
			n.Bids.Alones[company] = a.Alone
		}
	}
	return err
}

// Consider makes a finished trial the best deal if it is a plan and the
// cheapest that keeps to the pins, and reports whether it did.
func (n *Negotiation) Consider(t *Trial) bool {
	if n.Best != nil && (t.withdrawn || !n.Best.honours(n.Links)) {
		n.Best = nil
	}
	n.Blocked, n.BlockedLink = "", ""
	if l := t.flaw(); l != nil {
		n.Blocked, n.BlockedLink = blame(l), l.Name
		return false
	}
	if company := slices.Index(t.Broken, link.BrokenInside); company >= 0 {
		n.Blocked = n.Pub.Names[company] + " could not keep to what it has fixed in its own shop"
		return false
	}
	if n.Best != nil && t.Weight() >= n.Best.Weight() {
		return false
	}
	// Less than this is not worth another round of a long search.
	const much = 0.005
	if n.Best == nil || t.Weight() < (1-much)*n.Best.Weight() {
		n.Gained = n.Age
	}
	best := *t
	best.Links = t.Links.Bare()
	n.Best, n.Improved = &best, n.Age
	n.Deals = append(n.Deals, model.Tradeoff{Cost: seq.Sum(t.Costs), Unfairness: model.Unfairness(t.Burdens())})
	return true
}

func (n *Negotiation) Prove(bound float64) {
	if !n.Eventful && (n.Bound == nil || bound > *n.Bound) {
		n.Bound = new(max(0, bound))
	}
}

// Spent is the reason to end a cycle that has a limit on rounds, or "".
func (n *Negotiation) Spent(limit int) string {
	const dust = 1e-9
	switch {
	case n.Best != nil && (n.Best.Weight() == 0 || n.Bound != nil && n.Best.Weight()*(1-dust) <= *n.Bound):
		return "no plan can cost less"
	case n.published() && n.Age < limit && n.Links.Mismatch() == 0 && len(n.Links) > 0 && len(n.Switches) == 0:
		return "every promise meets its request"
	case n.published() && len(n.Links) > 0 && n.Age >= limit:
		return "the bids of the last round were made into a plan"
	case n.published() && len(n.Links) > 0:
	case n.Age >= limit && n.Now > 0:
		return fmt.Sprintf("the best plan of the %s since the last event was taken", view.Count(n.Age, "round"))
	case n.Age >= limit:
		return fmt.Sprintf("the best plan of %s was taken", view.Count(n.Age, "round"))
	case n.priced() && n.searchedOut():
		return SearchedOut
	case n.Age-n.Improved >= n.Rules.Whole("patience"):
		return view.Count(n.Age-n.Improved, "round") + " in a row found no better plan"
	}
	return ""
}

func (n *Negotiation) end(reason string) model.Report {
	report := n.Standing()
	report.Stop, report.Reason = model.Agreed, reason
	if n.Best == nil {
		report.Stop, report.Reason = model.NoDeal, n.Blocked
	}
	return report
}

func (n *Negotiation) Standing() model.Report {
	if n.Bids == nil {
		return model.Report{}
	}
	r := model.Report{Cost: new(seq.Sum(n.Bids.Costs)), Bound: n.Bound, Burdens: n.Bids.Burdens(), Deals: n.Deals, Readings: model.Readings{}}
	if len(n.Links) > 0 {
		r.Mismatch = new(float64(n.Links.Mismatch()))
	}
	if n.Best != nil {
		r.Best, r.Held = new(seq.Sum(n.Best.Costs)), n.Best.Costs
	}
	for _, part := range n.Links.Parts() {
		if len(r.Readings) < maxCharted {
			r.Readings[reading(&part[0])] = part.Winner().Price
		}
	}
	return r
}

// maxCharted limits the prices that are recorded every round.
const maxCharted = 60

// reading names a part's price, whichever source holds it.
func reading(l *link.Link) string { return fmt.Sprintf("%s#%d", l.Order, l.Part) }

// PooledPlan is the central plan, by company.
type PooledPlan struct {
	// Done is the last cycle's plan.
	Done   []shop.Schedule   `json:"done,omitempty"`
	Plan   []shop.Schedule   `json:"plan"`
	Prices shop.StoredPrices `json:"prices,omitempty"`
}

const SearchedOut = "a longer search would gain little"
