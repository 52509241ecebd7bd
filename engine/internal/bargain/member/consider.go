package member

import (
	"context"
	"math"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/style"
)

// consider costs an offer, and answers it if the engine plays the company or its person has already said yes.
func (m *Member) consider(ctx context.Context, r bargain.Request) (bargain.Reply, error) {
	t, speaker, err := m.hear(ctx, r)
	switch {
	case err != nil:
		return bargain.Reply{}, err
	case m.consents(t):
		t.Waits = false
		if m.Played {
			return bargain.Reply{Act: bargain.Accept}, nil
		}
		return bargain.Reply{Act: bargain.Accept, Words: m.Style().Say(style.Pleased, t.Offer.ID)}, nil
	case m.Played:
		t.Waits, t.Consent = true, nil
		return bargain.Reply{}, nil
	}
	t.Waits, t.Consent = false, nil
	return m.decide(ctx, r, t, speaker)
}

// hear brings the company's side of an offer up to date, and returns who spoke last.
func (m *Member) hear(ctx context.Context, r bargain.Request) (t *talk, speaker int, err error) {
	offer := *r.Offer
	t = m.find(offer.ID)
	var before []bargain.Payment
	if t != nil && t.Offer.Attempt == offer.Attempt {
		before = t.Offer.Payments
	}
	out := m.Person.Outgoing
	switch fresh := t == nil; {
	case r.Sent && out != nil:
		m.Talks = append(slices.DeleteFunc(m.Talks, func(open *talk) bool { return open == t }), out)
		t, m.Person.Outgoing = out, nil
	case fresh:
		t = &talk{}
		m.Talks = append(m.Talks, t)
	case t.Offer.Attempt != offer.Attempt && !m.Played:
		// The talk starts again, but what it has conceded stands.
		*t = talk{Plan: t.Plan, Haggle: style.Haggle{Given: t.Haggle.Given}}
	}
	t.Offer = offer
	if terms := m.Standing.Terms.With(offer.Terms); t.Plan == nil || !t.Plan.Terms.Equal(terms) {
		if t.Plan != nil {
			// What it said yes to was other terms.
			t.Consent = nil
		}
		if t.Plan, t.Cause, err = m.cost(ctx, terms); err != nil {
			return nil, 0, err
		}
	}
	m.mark(t)
	if r.Sent && len(before) > 0 && slices.Equal(before, offer.Payments) {
		m.note(bargain.Event{Offer: offer.ID, Act: bargain.Pass, From: m.Own, To: m.sender(t).Other(m.Own), Amount: 0 - m.sender(t).For(m.Own)}, nil)
	}
	speaker = offer.Payments[0].Other(m.Own)
	for _, p := range offer.Payments {
		if slices.ContainsFunc(before, func(old bargain.Payment) bool { return old.Has(p.Other(m.Own)) && old.Turn == p.Turn }) {
			continue
		}
		if p.To == m.Own {
			speaker = p.From
			t.name(p, before)
			m.Mind.hear(t, p, m.Standing.Terms, m.agenda())
		}
		if p.To == m.Own || r.Sent {
			m.noteAmount(t, p, len(before) == 0)
		}
	}
	return t, speaker, nil
}

// name notes a partner's amount, with the company's own that it answers.
func (t *talk) name(p bargain.Payment, before []bargain.Payment) {
	n := t.spoke(p.From)
	if n == nil {
		t.Named = append(t.Named, named{By: p.From, Now: p.Amount})
		return
	}
	n.Before, n.Now = new(n.Now), p.Amount
	if i := bargain.Joining(before, p.From, p.To); i >= 0 {
		n.Asked = before[i].For(p.To)
	}
}

// noteAmount logs an amount that the company has named or been named, with the terms the first time.
func (m *Member) noteAmount(t *talk, p bargain.Payment, first bool) {
	e := bargain.Event{Offer: t.Offer.ID, Act: bargain.Counter, From: p.From, To: p.To, Amount: p.Amount, Words: p.Words}
	if first || p.Turn == 0 {
		changes := t.Offer.Terms
		if p.Other(m.Own) != bargain.Mediator && !m.Agenda.Shared {
			changes = m.Agenda.Between(changes, p.Other(m.Own))
		}
		e.Act, e.About = bargain.Propose, m.agenda().Describe(m.Standing.Terms, changes)
		if !first && p.From == m.Own {
			e.Act = bargain.Pass
		}
	}
	// Of a brisk talk, each side's last amount will do.
	if n := len(m.Log); e.Act == bargain.Counter && n >= 2 {
		if old := m.Log[n-2]; old.Act == e.Act && old.Round == m.Clock.Round && old.Offer == e.Offer && old.From == e.From && old.To == e.To {
			m.Log = slices.Delete(m.Log, n-2, n-1)
		}
	}
	var score *float64
	if t.Plan != nil {
		score = new(m.Score() + m.net(t))
	}
	m.note(e, score)
}

// pulls are how closely a "yes, if" keeps to the standing terms, by the offer's attempt.
var pulls = []float64{0.15, 0.6, 1}

const (
	// briskTurns is how often it counters one engine-played partner in a round before it gives its answer.
	briskTurns = 4
	// mostPasses allows for a second "yes, if" after another party's has changed its links.
	mostPasses = 2
	// hopeless is the part of its loss below which an offer gets no price, but word of what is wrong.
	hopeless = 0.3
)

// passing is what it says to a partner whom it brings into another's offer.
const passing = "This is part of a deal that we are making with another."

// decide is the engine's answer to an offer.
func (m *Member) decide(ctx context.Context, r bargain.Request, t *talk, speaker int) (bargain.Reply, error) {
	s, regard := m.Style(), m.regard(speaker)
	if s.Left(*regard) {
		return bargain.Reply{Act: bargain.Leave, Words: s.Say(style.Gone, t.Offer.ID)}, nil
	}
	if t.Round != m.Clock.Round || len(t.Counters) != len(m.Agenda.Companies) {
		t.Round, t.Counters = m.Clock.Round, make([]int, len(m.Agenda.Companies))
	}
	brisk := speaker == bargain.Mediator || !slices.Contains(r.People, speaker)
	if t.Haggle.Heard == 0 && t.Haggle.Mine == nil && !brisk {
		t.Haggle = m.Mind.resume(t, m.Standing.Terms)
	}
	if speaker == bargain.Mediator {
		// Giving way to a mediator loses no face.
		t.Haggle.Yield()
	}
	if m.Agenda.Given && t.Offer.From == bargain.Mediator && t.Haggle.Heard == 0 && s.Name != style.Tough && t.Plan != nil &&
		m.net(t) >= 0 && bargain.Near(m.net(t), m.Mind.Share) {
		// Only a tough company quarrels with an even split.
		t.Consent, t.Haggle.Mine = new(m.net(t)), new(m.net(t))
		return bargain.Reply{Act: bargain.Accept, Words: s.Say(style.Pleased, t.Offer.ID)}, nil
	}
	if t.Plan == nil || !s.Content(*regard, t.Haggle, m.weigh(t, brisk)) {
		if reply, err := m.passOn(ctx, r, t, speaker); err != nil || reply.Act == bargain.Pass {
			return reply, err
		}
	}
	if t.Plan == nil {
		return m.refuse(ctx, t, brisk, "We cannot do that at any price.")
	}
	partner, exhausted := m.press(t, r.People, speaker)
	if exhausted {
		t.Haggle.Yield()
	}
	offer := m.weigh(t, brisk)
	if n := t.spoke(speaker); !brisk && len(t.Offer.Payments) > 1 && n != nil && n.Before != nil {
		// A person's concession is measured on their own payment, whatever the others' have done since.
		t.Haggle.Theirs, t.Haggle.Mine = offer.Net()-(n.Now-*n.Before), new(offer.Net()+n.Asked-n.Now)
	}
	answer := s.Answer(regard, &t.Haggle, offer)
	if !brisk && answer.Act == style.Counter && partner != speaker {
		// It will come back to the person, and must not then seem to have forgotten their offer.
		t.Mood = &answer.Mood
	} else if answer.Act == style.Counter && slices.Contains(r.People, partner) && t.Mood != nil {
		answer.Mood, t.Mood = max(answer.Mood, *t.Mood), nil
	}
	words := s.Say(answer.Mood, t.Offer.ID+t.Haggle.Heard)
	switch {
	case answer.Act == style.Accept:
		t.Consent = new(m.net(t))
		return bargain.Reply{Act: bargain.Accept, Words: words}, nil
	case answer.Act == style.Leave:
		return bargain.Reply{Act: bargain.Leave, Words: words}, nil
	case m.regrets(t), exhausted && t.Counters[partner] > briskTurns:
		return bargain.Reply{Act: bargain.Reject, Words: "We are too far apart on this one."}, nil
	case len(t.Offer.Payments) == 1 && offer.Worth < 0 && offer.Money < -hopeless*offer.Worth && t.Haggle.Heard == 1 && t.Offer.From != m.Own && !brisk:
		return m.refuse(ctx, t, brisk, "That would cost us far more than it brings.")
	}
	if slices.Contains(r.People, partner) && t.spoke(partner) == nil && !m.Agenda.Given {
		// On a line the person would only take up a difference, which nobody pays to do.
		paid := t.Offer.Payments[bargain.Joining(t.Offer.Payments, m.Own, partner)].For(m.Own) + answer.Money - offer.Money
		if m.shuns(partner, r.People) || m.Agenda.Shared && paid >= 0 {
			return bargain.Reply{Act: bargain.Reject, Words: "We are too far apart on this one."}, nil
		}
		words = passing
	} else if answer.Mood == style.Far && offer.Worth < 0 && !brisk {
		trouble, err := m.trouble(ctx, t)
		if err != nil {
			return bargain.Reply{}, err
		}
		if trouble != "" {
			words = trouble + " It has its price."
		}
	}
	return m.counter(t, partner, answer.Money-offer.Money, words), nil
}

// counter asks one partner for more, and says yes to the offer on that condition.
func (m *Member) counter(t *talk, partner int, more float64, words string) bargain.Reply {
	i := bargain.Joining(t.Offer.Payments, m.Own, partner)
	old := t.Offer.Payments[i]
	amount := 0 - style.RoundUp(old.For(m.Own)+more, min(m.size(), math.Abs(more)*10))
	t.Offer.Payments[i] = bargain.Payment{From: m.Own, To: partner, Amount: amount, Words: words, Turn: old.Turn + 1}
	t.Consent = new(m.net(t))
	if partner != bargain.Mediator {
		t.Counters[partner]++
	}
	m.noteAmount(t, t.Offer.Payments[i], false)
	return bargain.Reply{Act: bargain.Counter, Payments: t.Offer.Payments[i : i+1]}
}

// regard is what it holds for or against a partner. A mediator is trusted, and not remembered.
func (m *Member) regard(partner int) *style.Regard {
	if partner == bargain.Mediator {
		const trusted = 10
		return &style.Regard{Rapport: trusted}
	}
	return &m.Mind.Regards[partner]
}

// weigh is the offer as the company's style sees it.
func (m *Member) weigh(t *talk, brisk bool) style.Offer {
	in, out := 0.0, 0.0
	for _, p := range t.Offer.Payments {
		in, out = in+max(0, p.For(m.Own)), out+max(0, -p.For(m.Own))
	}
	// A company in the middle wants its cut of the money that passes through it.
	const cut, token = 0.5, 0.005
	scale := max(cut*min(in, out), token*(m.Standing.Cost+m.Saved))
	offer := style.Offer{Worth: m.worth(t.Plan), Money: in - out, Scale: scale, Size: m.size(), Late: m.Clock.Late(), Brisk: brisk}
	if m.Agenda.Given {
		// The even split has shown what there is to share with a partner, and that is the stake.
		offer.Worth, offer.Money, offer.Scale = 2*m.Mind.Share, offer.Net()-2*m.Mind.Share, 0
	}
	return offer
}

// size is that of a usual deal, for rounding amounts.
func (m *Member) size() float64 { return (m.Standing.Cost + m.Saved) / 20 }

// press picks the partner to ask for more. Engine-played ones are pressed in
// turn, and once a round before a person is; exhausted says that their patience is at an end.
func (m *Member) press(t *talk, people []int, speaker int) (partner int, exhausted bool) {
	engine, person := -1, -1
	for _, p := range t.Offer.Payments {
		switch c := p.Other(m.Own); {
		case c == bargain.Mediator:
			return c, false
		case slices.Contains(people, c):
			if person < 0 || c == speaker {
				person = c
			}
		case engine < 0 || t.Counters[c] < t.Counters[engine] || t.Counters[c] == t.Counters[engine] && engine == speaker:
			engine = c
		}
	}
	switch {
	case person < 0:
		return engine, t.Counters[engine] >= briskTurns
	case engine >= 0 && t.Counters[engine] == 0:
		return engine, false
	}
	return person, false
}

// regrets reports whether those whom it brought in want more than their help is worth.
func (m *Member) regrets(t *talk) bool {
	if t.Alone == nil || t.Offer.Attempt > 0 {
		return false
	}
	with := m.worth(t.Plan)
	for _, c := range t.Brought {
		i := bargain.Joining(t.Offer.Payments, m.Own, c)
		if i < 0 || t.Offer.Payments[i].From != c || t.Counters[c] == 0 {
			return false
		}
		with += t.Offer.Payments[i].For(m.Own)
	}
	return len(t.Brought) > 0 && with < *t.Alone
}

// passOn answers "yes, if" where changing its other links makes an offer possible, or clearly better.
func (m *Member) passOn(ctx context.Context, r bargain.Request, t *talk, speaker int) (bargain.Reply, error) {
	attempt := min(t.Offer.Attempt, len(pulls)-1)
	optional := t.Plan != nil
	if m.Agenda.Shared || t.Passes >= mostPasses || optional && (attempt > 0 || t.Passes > 0 || t.Haggle.Mine != nil || t.Offer.Terms.Empty()) {
		return bargain.Reply{}, nil
	}
	firm := t.Offer.Terms.Touched()
	for c := range m.Agenda.Companies {
		// Terms that a person has chosen are not rewritten merely to suit it better.
		chosen := optional && slices.Contains(r.People, c) && bargain.Joining(t.Offer.Payments, m.Own, c) >= 0
		if chosen || slices.Contains(r.Closed, c) || m.shuns(c, r.People) {
			for _, l := range m.Agenda.Of(c) {
				firm[l] = true
			}
		}
	}
	if !slices.Contains(firm, false) {
		return bargain.Reply{}, nil
	}
	t.Passes++
	terms := m.Standing.Terms.With(t.Offer.Terms)
	plan, _, err := m.plan(ctx, Task{Terms: terms, Firm: firm, Pull: pulls[attempt], Seed: uint64(t.Offer.ID*len(pulls) + attempt)})
	if plan == nil {
		return bargain.Reply{}, err
	}
	added := plan.Terms.Against(terms)
	const clearly = 0.002
	if added.Empty() || optional && plan.Cost >= t.Plan.Cost-clearly*m.Standing.Cost {
		return bargain.Reply{}, nil
	}
	if optional {
		t.Alone = new(m.worth(t.Plan))
	}
	t.Plan, t.Offer.Terms = plan, t.Offer.Terms.With(added)
	m.mark(t)
	brought := m.Agenda.Ends(added, m.Own)
	t.Brought = slices.DeleteFunc(slices.Clone(brought), func(c int) bool { return bargain.Joining(t.Offer.Payments, m.Own, c) >= 0 })
	offer := m.weigh(t, true)
	var opening style.Haggle
	more := m.Style().Open(*m.regard(speaker), &opening, offer) - offer.Money
	if len(t.Brought) > 0 && slices.Contains(r.People, t.Brought[0]) && optional {
		// A person is asked to share what their own help brings, and not to make up for another's offer.
		more = min(more, 0)
	}
	payments := m.share(t, brought, more)
	for i, p := range payments {
		payments[i].Words = passing
		if j := bargain.Joining(t.Offer.Payments, m.Own, p.To); j >= 0 {
			payments[i].Words, payments[i].Turn = "Yes, if we also have "+m.agenda().Describe(m.Standing.Terms, m.Agenda.Between(added, p.To))+".", t.Offer.Payments[j].Turn+1
			t.Offer.Payments[j] = payments[i]
		} else {
			t.Offer.Payments = append(t.Offer.Payments, payments[i])
		}
		m.noteAmount(t, payments[i], false)
	}
	t.Consent = new(m.net(t))
	if m.net(t) < 0 {
		// It will have to go back to the other side for the rest.
		t.Consent = nil
	}
	return bargain.Reply{Act: bargain.Pass, Terms: added, Payments: payments, Again: t.Consent == nil}, nil
}

// share asks some partners for more money in all, in equal parts on top of what they pay it now.
func (m *Member) share(t *talk, partners []int, more float64) []bargain.Payment {
	size := max(math.Abs(more), math.Abs(m.worth(t.Plan)), m.size())
	payments := make([]bargain.Payment, len(partners))
	for i, c := range partners {
		now := 0.0
		if j := bargain.Joining(t.Offer.Payments, m.Own, c); j >= 0 {
			now = t.Offer.Payments[j].For(m.Own)
		}
		payments[i] = bargain.Payment{From: m.Own, To: c, Amount: 0 - style.RoundUp(now+more/float64(len(partners)), size)}
	}
	return payments
}

// refuse rejects an offer, and tells a person where the trouble lies.
func (m *Member) refuse(ctx context.Context, t *talk, brisk bool, otherwise string) (bargain.Reply, error) {
	reply := bargain.Reply{Act: bargain.Reject, Words: otherwise}
	if brisk && t.Offer.From != bargain.Mediator || m.Agenda.Given {
		return reply, nil
	}
	trouble, err := m.trouble(ctx, t)
	if trouble != "" {
		reply.Words = trouble + " Move that and we can talk."
	}
	return reply, err
}

// trouble says where the company would most like an offer to differ.
func (m *Member) trouble(ctx context.Context, t *talk) (string, error) {
	const pull = 0.3
	liked, _, err := m.plan(ctx, Task{Terms: m.Standing.Terms.With(t.Offer.Terms), Pull: pull})
	if liked == nil {
		return "", err
	}
	// Only what the offer moves, and the company would move back, is the offer's fault.
	terms := slices.Clone(liked.Terms)
	for l, row := range t.Offer.Terms {
		terms[l] = slices.Clone(terms[l])
		for period, x := range row {
			if (terms[l][period]-x)*(m.Standing.Terms[l][period]-x) <= 0 {
				terms[l][period] = x
			}
		}
	}
	if trouble := m.agenda().Trouble(t.Offer.Terms, terms); trouble != "" {
		return trouble, nil
	}
	return m.agenda().Trouble(t.Offer.Terms, m.Standing.Terms), nil
}
