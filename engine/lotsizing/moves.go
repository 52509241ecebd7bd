package lotsizing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"parley/engine/internal/model"
	"parley/engine/view"
)

// hold is a quantity that a person has chosen and the planner works around.
type hold struct {
	// Row is a link or, for a Lot, an item.
	Lot      bool    `json:"lot,omitempty"`
	Row      int     `json:"row"`
	Period   int     `json:"period"`
	Quantity float64 `json:"quantity"`
	// Pinned keeps it beyond this round.
	Pinned bool `json:"pinned,omitempty"`
}

func (h hold) sameCell(o hold) bool { return h.Lot == o.Lot && h.Row == o.Row && h.Period == o.Period }

// in is the cell's quantity in a plan.
func (h hold) in(p *plan) float64 {
	if h.Lot {
		return p.Lots[h.Row][h.Period]
	}
	return p.Flows[h.Row][h.Period]
}

func (m *member) Apply(ctx context.Context, move model.Move) (string, error) {
	action, object, _ := strings.Cut(move.Verb, " ")
	switch {
	case m.Bid == nil:
		return "", errors.New("there is no bid to change")
	case action == "change":
		return m.change(ctx, object, move.Read())
	case action == "advice":
		return m.advise(ctx, move.Read())
	}
	args := move.Read()
	h := hold{Lot: strings.HasSuffix(move.Verb, "lot"), Pinned: action == "pin"}
	rows, what := linkNames(m.given.links), "link"
	if h.Lot {
		rows, what = m.given.itemNames(), "item"
	}
	h.Row = args.Pick(what, rows)
	h.Period = args.Whole(m.given.unit, 1, m.given.periods) - 1
	typed := action != "unpin" && (action != "pin" || args.More())
	if typed {
		h.Quantity = args.Number("quantity", 0, mostMade)
	}
	if err := args.Done(); err != nil {
		return "", err
	}
	// Typing the number on the screen means the quantity that it was rounded from.
	if now := h.in(m.Bid); !typed || model.Exact(h.Quantity) == view.Number(now) {
		h.Quantity = now
	}
	old := slices.IndexFunc(m.Holds, h.sameCell)
	if old >= 0 {
		h.Pinned = h.Pinned || m.Holds[old].Pinned
		m.Holds = slices.Delete(m.Holds, old, old+1)
	}
	if action != "unpin" {
		return m.hold(ctx, h)
	}
	if old < 0 {
		return "", fmt.Errorf("%s %s is not pinned", rows[h.Row], m.given.during(h.Period))
	}
	effect, err := m.replan(ctx)
	return fmt.Sprintf("Your planner decides %s %s again. %s", rows[h.Row], m.given.during(h.Period), effect), err
}

var errNoPlan = errors.New("your planner found no plan that keeps your edits and pins")

func (m *member) hold(ctx context.Context, h hold) (string, error) {
	m.Holds = append(m.Holds, h)
	effect, err := m.replan(ctx)
	if errors.Is(err, errNoPlan) {
		m.Holds = m.Holds[:len(m.Holds)-1]
		return "", m.refuse(ctx, h)
	}
	verb, name := m.describe(h)
	lasting := "this round"
	if h.Pinned {
		lasting = "from now on"
	}
	return fmt.Sprintf("You %s %s %s %s, %s. %s", verb, view.Number(h.Quantity), name, m.given.during(h.Period), lasting, effect), err
}

// describe gives the verb and the thing of a cell: "deliver", "Frame".
func (m *member) describe(h hold) (verb, name string) {
	if h.Lot {
		return "make", m.given.items[h.Row].name
	}
	k := m.given.links[h.Row]
	if k.maker == m.given.name {
		return "deliver", k.name
	}
	return "take", k.name
}

// replan bids again on the last terms, and says what that does to the cost.
func (m *member) replan(ctx context.Context) (string, error) {
	s, before := m.shop(), m.Bid
	best, err := s.plan(ctx, m.task(m.Terms, before, 0.5))
	if err != nil {
		return "", err
	}
	if best.plan == nil {
		return "", errNoPlan
	}
	m.Bid = best.plan
	effect := "Your cost " + moved(before.Cost, m.Bid.Cost)
	if was, now := m.charges(s, before), m.charges(s, m.Bid); view.Number(was) != view.Number(now) {
		effect += "; the prices on your bid come to " + view.Number(now) + ", not " + view.Number(was)
	}
	return effect + ".", nil
}

// moved ends a sentence about a figure: "goes from 80 to 95 (+15)".
func moved(from, to float64) string {
	if math.Abs(to-from) <= slack*math.Abs(from) {
		return "stays at " + view.Number(to)
	}
	return fmt.Sprintf("goes from %s to %s (%s)", view.Number(from), view.Number(to), view.Signed(to-from))
}

// charges is what the last terms' prices come to on a plan.
func (m *member) charges(s *shop, p *plan) float64 {
	total := 0.0
	for l, given := range m.Terms {
		total += given.charges(s.ends[l].side, p.Flows[l])
	}
	return total
}

// advise drops the person's edits and pins for the planner's own bid.
func (m *member) advise(ctx context.Context, args *model.Args) (string, error) {
	if err := args.Done(); err != nil {
		return "", err
	}
	held := len(m.Holds)
	m.Holds = nil
	effect, err := m.replan(ctx)
	if held == 0 {
		return "This bid is your planner's advice: the least cost with the prices counted in. " + effect, err
	}
	return "You take your planner's bid, without your edits and pins. " + effect, err
}

// refuse finds out why no plan has the quantity, from the least and the most
// that the cell can be.
func (m *member) refuse(ctx context.Context, h hold) error {
	s := m.shop()
	direction := 1.0
	if h.Quantity > h.in(m.Bid) {
		direction = -1
	}
	k := m.task(nil, m.Bid, 1)
	k.yield = true
	k.extend = func(f *formulation) {
		factor, v := f.held(h)
		// The factor outweighs the planner's taste for late orders.
		f.charge(1e4*direction*factor, v)
	}
	extreme, err := s.plan(ctx, k)
	if err != nil {
		return err
	}
	verb, name := m.describe(h)
	who, when, given := m.given.name, m.given.during(h.Period), ""
	if len(m.Holds) > 0 {
		given = ", given its other edits and pins"
	}
	if extreme.plan == nil || direction*(h.in(extreme.plan)-h.Quantity) <= 0 {
		return fmt.Errorf("%s has no plan to %s just %s %s %s%s", who, verb, view.Number(h.Quantity), name, when, given)
	}
	limit := h.in(extreme.plan)
	if direction > 0 {
		return fmt.Errorf("%s must %s at least %s %s %s to keep up with demand%s", who, verb, view.Number(limit), name, when, given)
	}
	needed := s.latest
	if !h.Lot {
		needed = s.requirements()
	}
	cause := "its capacity allows no more"
	if limit >= sum(needed[h.Row][h.Period:])*(1-tolerance) {
		cause = "no more is needed from then on"
	} else if len(m.Holds) > 0 {
		cause = "its capacity and its other edits and pins allow no more"
	}
	return fmt.Errorf("%s can %s at most %s %s %s: %s", who, verb, view.Number(limit), name, when, cause)
}

func (m *member) Words(placeholder string) []string {
	switch placeholder {
	case "LINK":
		return linkNames(m.given.links)
	case "ITEM":
		return m.given.itemNames()
	case "PERIOD":
		return m.given.numbers()
	}
	return nil
}
