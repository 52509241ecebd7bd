package member

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/style"
	"parley/engine/internal/model"
)

// candidate is an idea that has been worked out.
type candidate struct {
	key   string
	drawn bool
	plan  *Plan
	// promise is its worth to the company and, by a guess, to the partners.
	promise float64
}

const (
	// shortlist is how many drafts the engine weighs for one offer, and effort how many ideas it works out at most.
	shortlist, effort = 3, 10
	// followed is how many of the partners' latest offers it builds on.
	followed = 2
	// snubs is how many offers in a row it makes to a person who names no price for any.
	snubs = 3
)

// ideas lists what is worth trying: terms near those that partners have just
// offered, then the planner's own ideas, and last those that failed on an earlier deal.
func (m *Member) ideas() []Idea {
	search := Search{Standing: m.Standing.Terms, Round: m.Clock.Round, Seed: m.seed*1_000_003 + uint64(m.Own)}
	var ideas []Idea
	for _, w := range slices.Backward(m.Mind.Wishes) {
		if !w.Asked || m.Agenda.Given {
			continue
		}
		terms := m.Standing.Terms.With(w.Terms)
		search.Wishes = append(search.Wishes, terms)
		if link := slices.Index(w.Terms.Touched(), true); len(search.Wishes) <= followed && link >= 0 {
			const pull = 0.5
			ideas = append(ideas, Idea{Key: fmt.Sprintf("near %d", w.Offer), Link: link, Plan: func(ctx context.Context) (Plan, error) {
				return m.Planner.Plan(ctx, Task{Terms: terms, Firm: m.apartFrom(w.From), Pull: pull, Seed: m.seed})
			}})
		}
	}
	ideas = append(ideas, m.Planner.Ideas(search)...)
	ideas = slices.DeleteFunc(ideas, func(idea Idea) bool { return slices.Contains(m.Mind.Tried, idea.Key) })
	slices.SortStableFunc(ideas, func(a, b Idea) int {
		return cmp.Compare(slices.Index(m.Mind.Stale, a.Key), slices.Index(m.Mind.Stale, b.Key))
	})
	return ideas
}

// apartFrom marks the links that a partner has no part in.
func (m *Member) apartFrom(partner int) []bool {
	apart := make([]bool, len(m.Agenda.Links))
	for l, link := range m.Agenda.Links {
		apart[l] = !m.Agenda.Shared && partner != bargain.Mediator && !slices.Contains(link.Ends, partner)
	}
	return apart
}

// candidates works out ideas until it has so many new drafts for partners who
// are not closed, the most promising first. It also returns the ideas that came to nothing.
func (m *Member) candidates(ctx context.Context, closed []int, count, most int, modest bool) (found []candidate, barren []string, more bool, err error) {
	open := func(ends []int) bool {
		return !slices.ContainsFunc(ends, func(c int) bool { return slices.Contains(closed, c) })
	}
	ideas := m.ideas()
	if modest {
		// People are spared the ideas drawn by chance for as long as there are others.
		chance := func(idea Idea) int {
			if idea.Drawn {
				return 1
			}
			return 0
		}
		slices.SortStableFunc(ideas, func(a, b Idea) int { return chance(a) - chance(b) })
	}
	for _, idea := range ideas {
		if !open(m.Agenda.Links[idea.Link].Ends) {
			continue
		}
		if len(found) == count || most == 0 || model.Hurried(ctx) {
			more = true
			break
		}
		most--
		plan, _, err := sort(idea.Plan(ctx))
		if err != nil {
			return nil, nil, false, err
		}
		if plan == nil || !m.novel(plan.Terms) || !open(m.Agenda.Ends(plan.Terms.Against(m.Standing.Terms), m.Own)) ||
			slices.ContainsFunc(found, func(c candidate) bool { return c.plan.Terms.Equal(plan.Terms) }) {
			barren = append(barren, idea.Key)
			continue
		}
		found = append(found, candidate{idea.Key, idea.Drawn, plan, m.worth(plan) + m.Mind.guess(m.Standing.Terms, plan.Terms, m.Agenda)})
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.promise, a.promise) })
	return found, barren, more, nil
}

// novel reports whether terms are neither the standing ones nor any that have been tried.
func (m *Member) novel(terms bargain.Terms) bool {
	return !terms.Equal(m.Standing.Terms) && (m.Agenda.Given || !slices.Contains(m.Mind.Seen, terms.Hash()))
}

// draft puts forward the terms of the engine's offer for this round, if it has any.
func (m *Member) draft(ctx context.Context, r bargain.Request) (bargain.Reply, error) {
	closed := r.Closed
	for c := range m.Agenda.Companies {
		if m.shuns(c, r.People) {
			closed = append(closed, c)
		}
	}
	count, people := shortlist, slices.ContainsFunc(r.People, func(c int) bool { return !slices.Contains(closed, c) })
	if people {
		count = 2 * shortlist
	}
	found, barren, more, err := m.candidates(ctx, closed, count, effort, people)
	if people {
		found = slices.DeleteFunc(found, func(c candidate) bool {
			// It may ask a person to pay for a change that costs it something, unless it has reason to think that unwelcome.
			probing := m.worth(c.plan) < 0 && c.promise >= m.worth(c.plan) && !m.Agenda.Shared
			idle := c.promise <= 0 && !probing && !m.Agenda.Given && (m.Agenda.Shared ||
				slices.ContainsFunc(m.Agenda.Ends(c.plan.Terms.Against(m.Standing.Terms), m.Own), func(end int) bool { return slices.Contains(r.People, end) }))
			if idle {
				barren = append(barren, c.key)
			}
			return idle
		})
		// A person is offered nothing else that it expects to lose on the whole, and first what
		// gains most for the least change, which is the least likely to hurt them.
		yield := func(c candidate) float64 { return c.promise / c.plan.Terms.Shift(m.Standing.Terms) }
		slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(yield(b), yield(a)) })
	}
	m.Mind.Tried, m.Mind.Spent = append(m.Mind.Tried, barren...), len(found) == 0 && !more
	if len(found) == 0 {
		return bargain.Reply{}, err
	}
	for i, c := range found {
		if i == 0 || c.drawn && !people {
			m.Mind.Tried = append(m.Mind.Tried, c.key)
		}
	}
	m.Mind.Draft = found[0].plan
	return bargain.Reply{Act: bargain.Propose, Terms: found[0].plan.Terms.Against(m.Standing.Terms)}, nil
}

// shuns reports whether it makes a company no more offers.
func (m *Member) shuns(company int, people []int) bool {
	return m.Style().Left(*m.regard(company)) || slices.Contains(people, company) && m.Mind.Snubs[company] >= snubs && !m.Agenda.Given
}

// wish gives the mediator terms that the company would consider.
func (m *Member) wish(ctx context.Context) (bargain.Reply, error) {
	found, _, _, err := m.candidates(ctx, nil, shortlist, 2*effort, true)
	if len(found) == 0 {
		return bargain.Reply{}, err
	}
	if !m.Played {
		m.Mind.Tried = append(m.Mind.Tried, found[0].key)
	}
	return bargain.Reply{Terms: found[0].plan.Terms.Against(m.Standing.Terms)}, nil
}

// price names the money for its own offer, now that it knows whom that touches.
func (m *Member) price(ctx context.Context, r bargain.Request) (bargain.Reply, error) {
	t := &talk{Offer: *r.Offer, Plan: m.Mind.Draft}
	m.Mind.Draft = nil
	if terms := m.Standing.Terms.With(t.Offer.Terms); t.Plan == nil || !t.Plan.Terms.Equal(terms) {
		var err error
		if t.Plan, _, err = m.cost(ctx, terms); t.Plan == nil {
			return bargain.Reply{}, err
		}
	}
	var partners []int
	for _, p := range t.Offer.Payments {
		if c := p.Other(m.Own); c == bargain.Mediator || m.shuns(c, r.People) {
			return bargain.Reply{}, nil
		}
		partners = append(partners, p.Other(m.Own))
	}
	offer := m.weigh(t, true)
	t.Offer.Payments = m.share(t, partners, m.Style().Open(*m.regard(partners[0]), &t.Haggle, offer)-offer.Money)
	t.Consent = new(m.net(t))
	t.Haggle.Mine = t.Consent
	m.Talks = append(m.Talks, t)
	m.mark(t)
	for i := range t.Offer.Payments {
		t.Offer.Payments[i].Words = m.pitch(t)
		m.noteAmount(t, t.Offer.Payments[i], true)
	}
	return bargain.Reply{Act: bargain.Propose, Payments: t.Offer.Payments}, nil
}

// pitch is what it says with an offer of its own. A tough company plays down what it gains.
func (m *Member) pitch(t *talk) string {
	lines := []string{"This would suit us, and we will pay for it.", "This would help us. Would it hurt you?", "Here is something that we would pay for."}
	switch worth := m.worth(t.Plan); {
	case m.Agenda.Given:
		lines = []string{"The plan is too good to lose.", "Let us try again."}
	case worth < 0:
		lines = []string{"This is hard on us, but it may be worth more to you.", "We could do this for you, at a price."}
	case bargain.Received(t.Offer.Payments, m.Own) >= 0:
		lines = []string{"We could live with this, if it helps you.", "This is all the same to us. What is it worth to you?"}
	case m.Style().Name == style.Tough && t.Offer.ID%2 == 0:
		lines = []string{"It makes little difference to us, but we would pay something."}
	}
	return lines[t.Offer.ID%len(lines)]
}
