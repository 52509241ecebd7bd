// Package drafter is a company's side of a bargain over days and sources: it
// costs them with the company's ordinary scheduler, and thinks of drafts.
//
//parley:private
package drafter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	bargainer "parley/engine/internal/bargain/member"
	"parley/engine/internal/model"
	"parley/engine/network/internal/data"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/member"
	"parley/engine/network/internal/shop"
)

// drafter is a member of the contract net, whose deal is its schedule under the standing deal.
type drafter struct {
	*member.Member
	// Fitted is the plan behind its last answer to a draft. Costing those terms need not search for it again.
	Fitted   *bargainer.Plan `json:"fitted,omitempty"`
	Sounding member.Sounding `json:"sounding,omitzero"`
}

// New returns the company's member in a bargain.
func New(c *data.Company, seed uint64) model.Member {
	return bargainer.New(&drafter{Member: member.New(c, link.ContractNet, seed)}, c.Style, seed)
}

// Own returns the members as the referee knows them.
func Own(members []model.Member) []model.Member {
	own := bargainer.Planners(members)
	for c, m := range own {
		if d, ok := m.(*drafter); ok {
			own[c] = d.Member
		}
	}
	return own
}

func (d *drafter) Calendar() bargain.Calendar { return d.Base.Clock.Calendar() }

// Answer serves the tender of each cycle. The first starts from nothing, so that it ends as the fallback does.
func (d *drafter) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	var r link.Request
	if json.Unmarshal(received, &r) == nil && r.Kind == link.KindBegin && r.Now == 0 && !r.Shadow {
		d.Live = member.Member{}.Live
	}
	if r.Kind == link.KindFit {
		return model.Serve(received, func(r link.Fit) (bargain.Terms, error) { return d.fit(ctx, r) })
	}
	if r.Kind == link.KindSound {
		return model.Serve(received, func(r link.Sound) (link.Answer, error) { return d.sound(ctx, r) })
	}
	return d.Member.Answer(ctx, stance, received)
}

func (d *drafter) sound(ctx context.Context, sent link.Sound) (link.Answer, error) {
	var r link.Request
	switch {
	case d.Live.Deal == nil:
	case sent.Request == nil && d.shaped(sent.Terms):
		trial := d.Sounding.Trial
		d.Sounding.Trial = nil
		// A trial that misses the days is only not kept: they are then costed like any other offer.
		if fits := trial != nil && d.check(trial, sent.Terms) == nil; !fits {
			return link.Answer{}, nil
		}
		plan, err := d.wrap(trial, sent.Terms)
		d.Fitted = &plan
		return link.Answer{}, err
	case json.Unmarshal(sent.Request, &r) == nil:
		return d.Sound(ctx, &d.Sounding, r)
	}
	return link.Answer{}, errors.New("a sounding does not fit the company's links")
}

// shaped reports whether terms have a day for each of the company's links.
func (d *drafter) shaped(terms bargain.Terms) bool {
	return bargain.Agenda{Links: make([]bargain.Link, len(d.Live.Links)), Periods: 1, Dated: true}.Whole(terms)
}

func (d *drafter) fit(ctx context.Context, r link.Fit) (bargain.Terms, error) {
	if d.Live.Deal == nil || !d.shaped(r.Terms) || len(r.Pulls) != len(r.Terms) || slices.ContainsFunc(r.Pulls, func(pull float64) bool { return pull < 0 }) {
		return nil, errors.New("a draft does not fit the company's links")
	}
	g := newGoal(r.Terms, 0, r.Seed)
	g.pulls = r.Pulls
	plan, err := d.reach(ctx, g)
	if _, unfit := errors.AsType[bargainer.Unfit](err); unfit {
		return nil, nil
	}
	d.Fitted = &plan
	return plan.Terms, err
}

func (d *drafter) Begin(agenda bargain.Agenda, terms bargain.Terms) (bargainer.Plan, error) {
	same := func(l link.Link, named bargain.Link) bool { return l.Name == named.Name }
	if !agenda.Dated || !slices.EqualFunc(d.Live.Links, agenda.Links, same) {
		return bargainer.Plan{}, errors.New("the opening terms are not of the company's links")
	}
	// Contracted orders were frozen for the tender, and may move by agreement.
	d.Live.Frozen, d.Sounding = false, member.Sounding{}
	return d.wrap(d.Live.Deal, terms)
}

func (d *drafter) wrap(schedule shop.Schedule, terms bargain.Terms) (bargainer.Plan, error) {
	encoded, err := json.Marshal(schedule)
	return bargainer.Plan{Terms: terms, Cost: d.Data().Cost(d.Live.Now, schedule), Own: encoded}, err
}

func (d *drafter) Adopt(plan bargainer.Plan) error {
	var schedule shop.Schedule
	if err := json.Unmarshal(plan.Own, &schedule); err != nil {
		return fmt.Errorf("reading a schedule: %w", err)
	}
	d.Fitted = nil
	d.Live.Bid, d.Live.Deal, d.Live.Links = schedule, schedule, d.Live.Links.Dated(plan.Terms)
	return nil
}

// Sign has nothing to do, since the standing schedule is kept as the deal.
func (d *drafter) Sign() {}

func (d *drafter) supplies(l *link.Link) bool { return l.Supplier == d.Data().Title }
func (d *drafter) buys(l *link.Link) bool     { return l.Customer == d.Data().Title }

// goal is a task with a pull for each link.
type goal struct {
	days []int
	// pulls run from 0, for a day that is free, to firm.
	pulls []float64
	seed  uint64
	// generous gives away the days that the schedule does not need.
	generous bool
}

const (
	firm = link.Firm
	// nearlyFirm is what a pull of 1 counts as: a day is then given up only if it cannot be kept.
	nearlyFirm = 0.999
)

func (d *drafter) Plan(ctx context.Context, task bargainer.Task) (bargainer.Plan, error) {
	if d.Fitted != nil && d.Fitted.Terms.Equal(task.Terms) && !slices.Contains(task.Firm, false) {
		return *d.Fitted, nil
	}
	g := newGoal(task.Terms, task.Pull, task.Seed)
	for l := range g.pulls {
		if task.Firm[l] || slices.Contains(task.Held, bargain.Cell{Link: l}) {
			g.pulls[l] = firm
		}
	}
	return d.reach(ctx, g)
}

func newGoal(terms bargain.Terms, pull float64, seed uint64) goal {
	g := goal{pulls: slices.Repeat([]float64{pull}, len(terms)), seed: seed}
	for _, row := range terms {
		g.days = append(g.days, int(row[0]))
	}
	return g
}

func (g goal) terms() bargain.Terms {
	terms := make(bargain.Terms, len(g.days))
	for l, day := range g.days {
		terms[l] = []float64{float64(day)}
	}
	return terms
}

// dear is the stiffness, in late weights, that stands in for a firm day.
const dear = 1e6

// effort is that of one bid of the other methods in a small shop, and less in a larger one, which a draft changes little of.
func (d *drafter) effort() float64 {
	const small, least = 20.0, 0.1
	operations := 0
	for _, steps := range d.Live.Deal {
		operations += len(steps)
	}
	return max(least, min(1, small/float64(max(1, operations))))
}

// tightened reports whether the standing schedule of a supplied order no longer fits the goal.
func (d *drafter) tightened(g goal, l int) bool {
	k := &d.Live.Links[l]
	i := d.Data().Index()[k.Name]
	steps := d.Live.Deal.Of(i)
	if len(steps) == 0 || d.Data().End(i, steps)+k.Transit > g.days[l] {
		return true
	}
	for j := range d.Live.Links {
		if d.Live.Links[j].Order == k.Name && g.days[j] > steps[0].Start {
			return true
		}
	}
	return false
}

// reach schedules for a goal. Days that are not firm move only where the schedule needs them to.
func (d *drafter) reach(ctx context.Context, g goal) (bargainer.Plan, error) {
	fresh, err := d.award(g)
	if err != nil {
		return bargainer.Plan{}, err
	}
	links := d.Live.Links.Dated(g.terms())
	for l := range links {
		k := &links[l]
		k.Contract, k.Price, k.Stiffness = nil, 0, 0
		switch pull := min(g.pulls[l], nearlyFirm); {
		case !k.Wanted:
		case g.pulls[l] == firm && d.supplies(k) && d.tightened(g, l):
			// A firm day that cannot be kept sets off a long search, so this one is only very dear to miss.
			k.Target, k.Stiffness = float64(g.days[l]), dear*max(d.Data().MeanLateWeight(), 1)
		case g.pulls[l] == firm:
			k.By, k.From = new(g.days[l]), new(g.days[l])
		default:
			k.Target, k.Stiffness = float64(g.days[l]), 2*max(d.Data().MeanLateWeight(), 1e-6)*pull/(1-pull)
		}
	}
	schedule, a, err := d.try(ctx, link.Request{Kind: link.KindTry, Start: link.FromDeal, Links: links, Effort: d.effort(), Stamp: int(g.seed % (1 << 20))})
	if err != nil {
		return bargainer.Plan{}, err
	}
	index := links.Index()
	position := func(name string) int {
		return slices.IndexFunc(links, func(l link.Link) bool { return l.Name == name })
	}
	for _, promise := range a.Promises {
		switch l := position(promise.Link); {
		case !links[l].Wanted:
		case g.pulls[l] == firm && promise.Day > g.days[l]:
			a.Broken = promise.Link
		case g.pulls[l] != firm && (promise.Day > g.days[l] || g.generous):
			g.days[l] = promise.Day
		}
	}
	for _, request := range a.Requests {
		if l := position(request.Link); g.pulls[l] != firm && links[l].Wanted && (request.Day < g.days[l] || g.generous || fresh[l]) {
			g.days[l] = request.Day
		}
	}
	if a.Broken == link.BrokenInside {
		return bargainer.Plan{}, bargainer.Unfit{Cause: "no schedule was found that keeps your fixed operations"}
	}
	if broken := index[a.Broken]; broken != nil {
		return bargainer.Plan{}, bargainer.Unfit{Cause: fmt.Sprintf("no schedule was found that delivers %s by %s", broken.Name, d.Calendar().Name(broken.Promised))}
	}
	if err := d.check(schedule, g.terms()); err != nil {
		return bargainer.Plan{}, bargainer.Unfit{Cause: err.Error()}
	}
	return d.wrap(schedule, g.terms())
}

// try has the member fit a trial schedule, and leaves it as it was.
func (d *drafter) try(ctx context.Context, r link.Request) (shop.Schedule, link.Answer, error) {
	scratch := *d.Member
	if scratch.Vet(r) != nil {
		return nil, link.Answer{}, bargainer.Unfit{Cause: "that day is beyond what your scheduler can hold"}
	}
	messenger := &model.Messenger{Call: func(ctx context.Context, _ int, sent json.RawMessage) (json.RawMessage, error) {
		return scratch.Answer(ctx, model.Stance{}, sent)
	}}
	// The exchange is within the company, so nobody may overhear it.
	a, err := model.Ask[link.Answer](model.WithTap(ctx, func(int, json.RawMessage, json.RawMessage) {}), messenger, 0, r)
	return scratch.Live.Trial, a, err
}

// check holds a schedule to the company's rules and to the terms.
func (d *drafter) check(schedule shop.Schedule, terms bargain.Terms) error {
	scratch := *d.Member
	scratch.Live.Deal, scratch.Live.Links = schedule, d.Live.Links.Dated(terms)
	if scratch.Data().NextEvent(d.Live.Now) == 0 {
		_, err := scratch.Part()
		return err
	}
	// Orders that are still to come have no place in the schedule yet, so only the days are checked.
	index := d.Data().Index()
	for l, k := range scratch.Live.Links {
		if i, ok := index[k.Order]; ok && k.Wanted && len(schedule.Of(i)) > 0 && schedule[i][0].Start < int(terms[l][0]) {
			return fmt.Errorf("%s has already begun", k.Order)
		}
	}
	return nil
}

// award sees that each part of an order that is made has one source, and no other part any.
// It changes the links that are not firm, and marks those that it gives an award.
func (d *drafter) award(g goal) (fresh []bool, err error) {
	links := d.Live.Links
	fresh = make([]bool, len(links))
	first := 0
	for _, part := range links.Parts() {
		from := first
		first += len(part)
		if !d.buys(&part[0]) {
			continue
		}
		feeds := slices.IndexFunc(links, func(l link.Link) bool { return l.Name == part[0].Order })
		winner, free := -1, []int{}
		for l := from; l < first; l++ {
			if g.days[l] != bargain.NoOrder && (winner < 0 || g.pulls[l] == firm && g.pulls[winner] != firm) {
				winner = l
			}
			if g.pulls[l] != firm {
				free = append(free, l)
			}
		}
		switch {
		case feeds >= 0 && g.days[feeds] == bargain.NoOrder:
			winner = -1
		case winner >= 0:
		case len(free) == 0:
			return nil, bargainer.Unfit{Cause: part[0].Order + " would have no source for one of its parts"}
		default:
			winner = free[g.seed%uint64(len(free))]
			fresh[winner], g.days[winner], g.pulls[winner] = true, d.needed(g, feeds, part), min(g.pulls[winner], 0.5)
		}
		for l := from; l < first; l++ {
			switch {
			case l == winner || g.days[l] == bargain.NoOrder:
			case g.pulls[l] == firm:
				return nil, bargainer.Unfit{Cause: links[l].Name + " would be made and not used"}
			default:
				g.days[l] = bargain.NoOrder
			}
		}
	}
	return fresh, nil
}

// needed is the day to ask of a new source: when the part comes now, or else as late as the order allows.
func (d *drafter) needed(g goal, feeds int, part link.Links) int {
	if now := part.Winner(); now.Wanted {
		return now.Requested
	}
	if feeds < 0 {
		return d.Live.Now
	}
	order := d.Data().Orders[d.Data().Index()[part[0].Order]]
	return max(d.Live.Now, g.days[feeds]-d.Live.Links[feeds].Transit-shop.Lead(order.Operations))
}
