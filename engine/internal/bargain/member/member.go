// Package member bargains for one company. It costs every offer with the
// company's own planner, holds a person's draft and draws their screen, and
// when the engine plays the company it thinks of drafts and haggles in its style.
//
//parley:private
package member

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/style"
	"parley/engine/internal/model"
)

// Member is one company in a bargain.
type Member struct {
	// given is the style that the scenario gives it, if any.
	given string
	seed  uint64

	Planner Planner        `json:"planner"`
	Agenda  bargain.Agenda `json:"agenda,omitzero"`
	Own     int            `json:"own"`
	Clock   bargain.Clock  `json:"clock,omitzero"`
	Played  bool           `json:"played,omitempty"`
	Signed  bool           `json:"signed,omitempty"`

	// Standing is its plan under the standing deal, and Received its payments so far.
	Standing Plan    `json:"standing,omitzero"`
	Received float64 `json:"received,omitempty"`
	// Saved is what the deals so far have taken off its cost.
	Saved float64 `json:"saved,omitempty"`
	// Talks are the open offers that it has seen.
	Talks []*talk `json:"talks,omitempty"`

	Person person `json:"person,omitzero"`
	Mind   mind   `json:"mind,omitzero"`

	Log []entry `json:"log,omitempty"`
	// Marks are for the plot at the end.
	Marks []Mark `json:"marks,omitempty"`
}

// talk is a company's side of one open offer.
type talk struct {
	Offer bargain.Offer `json:"offer"`
	// Plan keeps to the offer. Where there is none, Cause says why.
	Plan  *Plan  `json:"plan,omitempty"`
	Cause string `json:"cause,omitempty"`
	// Consent is what the offer left the company when it said yes to that Plan.
	Consent *float64 `json:"consent,omitempty"`
	// Waits is set while a person has yet to answer.
	Waits bool `json:"waits,omitempty"`

	Haggle style.Haggle `json:"haggle,omitzero"`
	// Named has an entry for each partner that has named an amount.
	Named []named `json:"named,omitempty"`
	// Mood is how it took a person's offer, while it asks others for the rest.
	Mood *style.Mood `json:"mood,omitempty"`
	// Counters counts the engine's counters in the round Round, by partner.
	Round    int   `json:"round,omitempty"`
	Counters []int `json:"counters,omitempty"`
	// Brought are the companies that it passed the offer on to, and Alone is
	// what the terms would gain it without them, if it can do without.
	Brought []int    `json:"brought,omitempty"`
	Passes  int      `json:"passes,omitempty"`
	Alone   *float64 `json:"alone,omitempty"`
}

// named is the course of the money with one partner, as amounts that the company would receive.
type named struct {
	By int `json:"by"`
	// Now is the partner's last offer. It came after the company had Asked, and Before is the partner's one before that.
	Now    float64  `json:"now"`
	Before *float64 `json:"before,omitempty"`
	Asked  float64  `json:"asked,omitempty"`
}

// spoke finds what a partner has named, or nil if it has named nothing.
func (t *talk) spoke(partner int) *named {
	if i := slices.IndexFunc(t.Named, func(n named) bool { return n.By == partner }); i >= 0 {
		return &t.Named[i]
	}
	return nil
}

// entry is an event with the score that the company would then have had, where it knows that.
type entry struct {
	bargain.Event
	Score *float64 `json:"score,omitempty"`
}

// Mark is what the terms of an offer would have saved a company in all, before money.
type Mark struct {
	Offer int     `json:"offer"`
	Saved float64 `json:"saved"`
}

// New returns the member of a company that the scenario gives a style, or "".
func New(planner Planner, given string, seed uint64) *Member {
	return &Member{Planner: planner, given: given, seed: seed}
}

// Planners returns the members as their model's referee knows them: without the bargaining.
func Planners(members []model.Member) []model.Member {
	planners := slices.Clone(members)
	for c, m := range members {
		if m, ok := m.(*Member); ok {
			planners[c] = m.Planner
		}
	}
	return planners
}

func (m *Member) agenda() bargain.Agenda {
	agenda := m.Agenda
	agenda.Calendar = m.Planner.Calendar()
	return agenda
}

func (m *Member) isGiven() bool {
	_, ok := m.Planner.(*given)
	return ok
}

func (m *Member) name() string { return m.Agenda.Name(m.Own) }

func (m *Member) opened() bool { return m.Standing.Terms != nil }

// Style is how the engine plays the company.
func (m *Member) Style() style.Style { return style.Of(m.Clock.Style, m.given, m.seed, m.name()) }

// Score is its score under the standing deal.
func (m *Member) Score() float64 {
	fallback := m.Books().Fallback
	if fallback == nil || bargain.Near(*fallback, m.Standing.Cost+m.Saved) {
		return m.Saved + m.Received
	}
	// In a network with events the fallback is not where this cycle began.
	return *fallback - m.Standing.Cost + m.Received
}

// worth is what a plan's terms gain the company over the standing deal, before money.
func (m *Member) worth(plan *Plan) float64 {
	if bargain.Near(m.Standing.Cost, plan.Cost) {
		return 0
	}
	return m.Standing.Cost - plan.Cost
}

// net is what an offer that it can fill would add to its score.
func (m *Member) net(t *talk) float64 {
	return m.worth(t.Plan) + bargain.Received(t.Offer.Payments, m.Own)
}

func (m *Member) find(id int) *talk {
	if i := slices.IndexFunc(m.Talks, func(t *talk) bool { return t.Offer.ID == id }); i >= 0 {
		return m.Talks[i]
	}
	return nil
}

// Books are those of the standing deal.
func (m *Member) Books() model.Books { return m.Planner.Books() }

// Part is the company's plan under the deal.
func (m *Member) Part() (json.RawMessage, error) { return m.Planner.Part() }

// Release drops the person's draft.
func (m *Member) Release() {
	draft := m.Person.Draft
	m.Person, m.Played = person{}, false
	if m.Agenda.Given {
		m.Person.Draft = draft
	}
}

// Answer replies to the mediator.
func (m *Member) Answer(ctx context.Context, stance model.Stance, received json.RawMessage) (json.RawMessage, error) {
	return model.Serve(received, func(r bargain.Request) (reply bargain.Reply, err error) {
		if r.Kind == bargain.KindModel {
			reply.Model, err = m.Planner.Answer(ctx, stance, r.Model)
			return reply, err
		}
		if err := m.vet(r); err != nil {
			return reply, fmt.Errorf("a request of kind %q cannot be answered: %w", r.Kind, err)
		}
		m.Clock, m.Played = r.Clock, stance.Played
		reply, err = m.answer(ctx, r)
		reply.Played, reply.Done = m.Played, m.Played && m.Person.Done || !m.Played && m.Mind.Spent
		return reply, errors.Join(err, ctx.Err())
	})
}

func (m *Member) answer(ctx context.Context, r bargain.Request) (bargain.Reply, error) {
	switch r.Kind {
	case bargain.KindBegin:
		return bargain.Reply{}, m.begin(r)
	case bargain.KindPoll:
		move := m.Person.Move
		m.Person.Move = bargain.Reply{}
		return move, nil
	case bargain.KindDraft:
		return m.draft(ctx, r)
	case bargain.KindWish:
		return m.wish(ctx)
	case bargain.KindPrice:
		return m.price(ctx, r)
	case bargain.KindShare:
		return bargain.Reply{}, m.learnShare(*r.Offer)
	case bargain.KindConsider:
		return m.consider(ctx, r)
	case bargain.KindOutcome:
		return bargain.Reply{}, m.outcome(ctx, *r.Offer, *r.Event)
	case bargain.KindNews:
		m.note(*r.Event, nil)
		if r.Event.Act == bargain.Lapsed {
			m.Person.Outgoing = nil
		}
	case bargain.KindSign:
		m.Planner.Sign()
		m.Signed, m.Person, m.Talks = true, person{}, nil
	}
	return bargain.Reply{}, nil
}

// vet refuses a request that is malformed or out of turn, as it may come from another machine.
func (m *Member) vet(r bargain.Request) error {
	agenda, own := m.Agenda, m.Own
	if r.Kind == bargain.KindBegin && r.Agenda != nil {
		agenda, own = *r.Agenda, r.Own
	}
	n := len(agenda.Companies)
	stranger := func(c int) bool { return c < 0 || c >= n }
	misfit := func(p bargain.Payment) bool { return !p.Fits(n) || !p.Has(own) }
	ends := 2
	if agenda.Shared {
		ends = 1
	}
	switch needsOffer := slices.Contains([]bargain.Kind{bargain.KindPrice, bargain.KindShare, bargain.KindConsider, bargain.KindOutcome}, r.Kind); {
	case r.Kind == bargain.KindBegin:
		foreign := func(l bargain.Link) bool {
			return len(l.Ends) != ends || slices.ContainsFunc(l.Ends, stranger) || !slices.Contains(l.Ends, own)
		}
		if r.Agenda == nil || stranger(own) || slices.ContainsFunc(agenda.Links, foreign) || !agenda.Whole(r.Terms) || agenda.Dated && agenda.Periods != 1 ||
			agenda.Given != m.isGiven() {
			return errors.New("its agenda does not fit the company")
		}
	case !m.opened():
		return errors.New("the bargaining has not begun")
	case needsOffer && (r.Offer == nil || !agenda.Fits(r.Offer.Terms) || slices.ContainsFunc(r.Offer.Payments, misfit) ||
		r.Offer.From != bargain.Mediator && stranger(r.Offer.From)):
		return errors.New("its offer does not fit the company's links and partners")
	case (r.Kind == bargain.KindConsider || r.Kind == bargain.KindPrice) && len(r.Offer.Payments) == 0:
		return errors.New("the company has no part in its offer")
	case r.Kind == bargain.KindOutcome || r.Kind == bargain.KindNews:
		if r.Event == nil || min(r.Event.From, r.Event.To) < bargain.Mediator || max(r.Event.From, r.Event.To) >= n {
			return errors.New("its news names no company")
		}
	case slices.ContainsFunc(slices.Concat(r.People, r.Closed), stranger):
		return errors.New("it names no company")
	}
	return nil
}

func (m *Member) begin(r bargain.Request) (err error) {
	m.Agenda, m.Own = *r.Agenda, r.Own
	if r.Terms == nil {
		r.Terms = bargain.Terms{}
	}
	if m.Standing, err = m.Planner.Begin(m.Agenda, r.Terms); err != nil {
		return err
	}
	m.Signed, m.Talks, m.Person, m.Mind = false, nil, person{}, mind{Regards: m.Mind.Regards, Snubs: make([]int, len(m.Agenda.Companies))}
	if len(m.Mind.Regards) != len(m.Agenda.Companies) {
		m.Mind.Regards = make([]style.Regard, len(m.Agenda.Companies))
	}
	if !r.Carried {
		m.Received, m.Saved, m.Marks = 0, 0, nil
	}
	return m.Planner.Adopt(m.Standing)
}

// outcome takes in how an offer ended. A deal binds the company only to what it said yes to.
func (m *Member) outcome(ctx context.Context, offer bargain.Offer, e bargain.Event) error {
	t := m.find(offer.ID)
	m.Talks = slices.DeleteFunc(m.Talks, func(open *talk) bool { return open == t })
	if m.Person.Loaded == offer.ID {
		m.Person.Loaded = 0
	}
	if out := m.Person.Outgoing; out != nil && out.Offer.ID == offer.ID {
		m.Person.Outgoing = nil
	}
	if e.Act != bargain.Struck {
		if t != nil {
			m.Mind.remember(t, m.Standing.Terms, m.Own)
		}
		m.note(e, nil)
		return nil
	}
	if t != nil {
		t.Offer.Payments = offer.Payments
	}
	if t == nil || !m.consents(t) || !t.Plan.Terms.Equal(m.Standing.Terms.With(offer.Terms)) {
		return fmt.Errorf("%s has not accepted the offer that is said to be struck", m.name())
	}
	before := m.Standing.Terms
	m.Saved, m.Received = m.Saved+m.worth(t.Plan), m.Received+bargain.Received(offer.Payments, m.Own)
	m.Standing = *t.Plan
	m.Mind.dealt(offer, m.Own, before, m.Agenda)
	m.note(e, new(m.Score()))
	if err := m.Planner.Adopt(m.Standing); err != nil {
		return err
	}
	if offer.Terms.Empty() {
		return nil
	}
	for _, open := range m.Talks {
		open.Plan, open.Cause = nil, ""
	}
	return m.rebase(ctx, before, offer.Terms)
}

// consents reports whether the offer leaves the company at least what it said yes to.
func (m *Member) consents(t *talk) bool {
	return t.Plan != nil && t.Consent != nil && (m.net(t) >= *t.Consent || bargain.Near(m.net(t), *t.Consent))
}

// The most entries and marks that are kept.
const (
	mostEntries = 120
	mostMarks   = 800
)

func (m *Member) note(e bargain.Event, score *float64) {
	e.Round = m.Clock.Round
	m.Log = bargain.Keep(m.Log, mostEntries, entry{e, score})
}

// mark records what a talk's terms would save.
func (m *Member) mark(t *talk) {
	m.Marks = slices.DeleteFunc(m.Marks, func(mark Mark) bool { return mark.Offer == t.Offer.ID })
	if hash := m.Standing.Terms.With(t.Offer.Terms).Hash(); !slices.Contains(m.Mind.Seen, hash) {
		m.Mind.Seen = append(m.Mind.Seen, hash)
	}
	if t.Plan != nil {
		m.Marks = bargain.Keep(m.Marks, mostMarks, Mark{t.Offer.ID, m.Saved + m.worth(t.Plan)})
	}
}

// cost plans for whole terms, all firm.
func (m *Member) cost(ctx context.Context, terms bargain.Terms) (plan *Plan, cause string, err error) {
	if terms.Equal(m.Standing.Terms) {
		return new(m.Standing), "", nil
	}
	return m.plan(ctx, Task{Terms: terms, Firm: slices.Repeat([]bool{true}, len(terms))})
}

// plan returns the planner's answer, or the cause of there being none.
func (m *Member) plan(ctx context.Context, task Task) (plan *Plan, cause string, err error) {
	task.Seed += m.seed
	if task.Firm == nil {
		task.Firm = make([]bool, len(task.Terms))
	}
	return sort(m.Planner.Plan(ctx, task))
}

// sort tells a plan that was not found from a failure.
func sort(plan Plan, err error) (*Plan, string, error) {
	if unfit, ok := errors.AsType[Unfit](err); ok {
		return nil, unfit.Cause, nil
	}
	if err != nil {
		return nil, "", err
	}
	return &plan, "", nil
}
