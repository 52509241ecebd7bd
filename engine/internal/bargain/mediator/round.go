package mediator

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
)

// Step plays a round. People's offers go first, since they were made on the
// standing deal as it is, and then the engine-played companies take turns.
func (m *Mediator) Step(ctx context.Context, messenger *model.Messenger) (model.Report, error) {
	m.News = ""
	for c := range m.Seats {
		m.Seats[c].Last = nil
	}
	for _, phase := range []func(context.Context, *model.Messenger) error{m.poll, m.sweep, m.sendQueued, m.sendProposal, m.endIfSettled, m.invite, m.endIfSettled, m.finish} {
		if m.Stop != model.Going {
			break
		}
		if err := phase(ctx, messenger); err != nil {
			return model.Report{}, err
		}
	}
	return m.Report(), nil
}

// poll learns which companies people play now. What a person left queued lapses if the engine has taken over.
func (m *Mediator) poll(ctx context.Context, messenger *model.Messenger) error {
	replies, err := model.AskAll[bargain.Reply](ctx, messenger, func(int) bargain.Request {
		return bargain.Request{Kind: bargain.KindPoll, Clock: m.clock()}
	})
	for c, reply := range replies {
		s := &m.Seats[c]
		s.Played, s.Done = reply.Played, reply.Done
		if !s.Played {
			s.Queued = nil
		}
	}
	return err
}

// sweep lets the offers lapse that a person has left unanswered, and has the engine answer for the seats that it has taken over.
func (m *Mediator) sweep(ctx context.Context, messenger *model.Messenger) error {
	for _, o := range slices.Clone(m.Pending) {
		silent := slices.IndexFunc(o.Waiting, func(c int) bool { return m.Seats[c].Played && !m.answering(c, o) })
		var err error
		switch {
		case m.find(o.ID) == nil:
		case silent >= 0:
			err = m.end(ctx, messenger, o, bargain.Event{Act: bargain.Lapsed, From: o.Waiting[silent]})
		case !slices.ContainsFunc(o.Waiting, func(c int) bool { return m.answering(c, o) }):
			err = m.run(ctx, messenger, o)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// answering reports whether a person's counter to the offer is about to go out.
func (m *Mediator) answering(company int, o *offer) bool {
	queued := m.Seats[company].Queued
	return queued != nil && queued.Offer == o.ID
}

// turns lists the companies, starting with another one in each round.
func (m *Mediator) turns() []int {
	order := make([]int, len(m.Seats))
	for i := range order {
		order[i] = (i + m.rules.Round) % len(order)
	}
	return order
}

func (m *Mediator) sendQueued(ctx context.Context, messenger *model.Messenger) error {
	for _, c := range m.turns() {
		move := m.Seats[c].Queued
		if move == nil {
			continue
		}
		m.Seats[c].Queued = nil
		if err := m.send(ctx, messenger, c, *move); err != nil {
			return err
		}
	}
	return nil
}

// send puts out a person's offer, counter or "yes, if".
func (m *Mediator) send(ctx context.Context, messenger *model.Messenger, company int, move bargain.Reply) error {
	o := m.find(move.Offer)
	if move.Act == bargain.Propose {
		var err error
		if o, err = m.draw(ctx, messenger, company, move); err != nil && !errors.Is(err, errUnbalanced) {
			return err
		}
	} else if o != nil && m.amend(o, company, move) != nil {
		return m.end(ctx, messenger, o, bargain.Event{Act: bargain.Lapsed, From: company})
	}
	if o == nil {
		return m.tell(ctx, messenger, company, bargain.Event{Act: bargain.Lapsed, From: company, To: company})
	}
	if move.Act == bargain.Propose {
		m.open(o)
	}
	reply, err := m.consider(ctx, messenger, o, company, true)
	if err != nil {
		return err
	}
	if reply.Act != bargain.Accept {
		// Another deal has made it worth less to its sender than when it was made.
		return m.end(ctx, messenger, o, bargain.Event{Act: bargain.Lapsed, From: company})
	}
	return m.run(ctx, messenger, o)
}

var errUnbalanced = errors.New("no flows of the others were found that balance this draft within the line's rules; try a smaller change")

// draw makes an offer of a draft. On a shared line it completes the draft first.
func (m *Mediator) draw(ctx context.Context, messenger *model.Messenger, from int, move bargain.Reply) (*offer, error) {
	o := &offer{Offer: bargain.Offer{From: from, Terms: move.Terms.Against(m.Standing), Payments: slices.Clone(move.Payments)}}
	if line, shared := m.Ground.(Line); shared && !o.Terms.Empty() && m.Ground.Check(m.Standing.With(o.Terms)) != nil {
		balanced, err := m.balance(ctx, messenger, line, o)
		if err != nil {
			return nil, err
		}
		o.Terms = balanced.Against(m.Standing)
	}
	touched := m.Agenda.Ends(o.Terms, from)
	o.Payments = slices.DeleteFunc(o.Payments, func(p bargain.Payment) bool { return p.Amount == 0 && !slices.Contains(touched, p.To) })
	m.connect(o, touched)
	for _, p := range o.Payments {
		o.wait(p.To)
	}
	return o, nil
}

// connect gives every company that an offer touches someone to settle with:
// along the links that change where they lead to it, and otherwise the sender.
func (m *Mediator) connect(o *offer, touched []int) {
	for reached := []int{o.From}; len(reached) > 0; reached = reached[1:] {
		if reached[0] == bargain.Mediator {
			break
		}
		for _, c := range m.Agenda.Ends(m.Agenda.Between(o.Terms, reached[0]), o.From) {
			if !o.has(c) {
				o.Payments, reached = append(o.Payments, bargain.Payment{From: reached[0], To: c}), append(reached, c)
			}
		}
	}
	for _, c := range touched {
		if !o.has(c) {
			o.Payments = append(o.Payments, bargain.Payment{From: o.From, To: c})
		}
	}
}

// balance tries the companies to which money is offered, and then all that take offers.
func (m *Mediator) balance(ctx context.Context, messenger *model.Messenger, line Line, o *offer) (bargain.Terms, error) {
	var named, all []int
	fixed := append(m.Agenda.Ends(o.Terms, bargain.Mediator), m.closed(o.From)...)
	for c := range m.Seats {
		if slices.Contains(fixed, c) {
			continue
		}
		all = append(all, c)
		if bargain.Received(o.Payments, c) != 0 {
			named = append(named, c)
		}
	}
	for _, movable := range slices.CompactFunc([][]int{named, all}, slices.Equal) {
		if len(movable) == 0 {
			continue
		}
		balanced, err := line.Balance(ctx, Planners(messenger), m.Standing, m.Standing.With(o.Terms), movable)
		if balanced != nil || err != nil {
			return balanced, err
		}
	}
	return nil, errUnbalanced
}

// closed lists the people to whom a party may send no offer: those who are done
// and, for the engine, those who would have no round left to think in or have an offer to answer.
func (m *Mediator) closed(from int) []int {
	engine := from != bargain.Mediator && !m.Seats[from].Played
	var closed []int
	for c, s := range m.Seats {
		if s.Played && c != from && (s.Done || engine && (m.rules.Round >= m.clock().Last || m.awaiting(c) != nil)) {
			closed = append(closed, c)
		}
	}
	return closed
}

// finish ends the cycle when its rounds are up, or nobody wants more.
func (m *Mediator) finish(ctx context.Context, messenger *model.Messenger) error {
	clock := m.clock()
	switch {
	case m.quiet():
		return m.Conclude(ctx, messenger, "nobody had more to offer")
	case clock.Round < clock.Last:
		return nil
	case m.Later == 0 && clock.Round == m.Origin+m.rules.Whole("deadline"):
		return m.Conclude(ctx, messenger, "the deadline came, and the standing deal was signed")
	}
	return m.Conclude(ctx, messenger, "the rounds ran out, and the standing deal was signed")
}

// quiet reports whether every person is done, and no engine-played company has more to offer to another.
func (m *Mediator) quiet() bool {
	if m.given() || len(m.Pending) > 0 || m.Chair.Seated && !m.Chair.Done {
		return false
	}
	for c, s := range m.Seats {
		if !s.Done && (s.Played || m.hasEnginePartner(c) && m.rules.Round-m.Dealt < m.rules.Whole("patience")) {
			return false
		}
	}
	return true
}

func (m *Mediator) hasEnginePartner(company int) bool {
	partners := m.Agenda.Ends(m.Agenda.Between(m.Standing, company), company)
	if m.Agenda.Shared {
		partners = m.Agenda.Ends(m.Standing, company)
	}
	return slices.ContainsFunc(partners, func(c int) bool { return !m.Seats[c].Played })
}

// Listen acts on a person's move: an answer at once, and an offer or a counter with the next round.
func (m *Mediator) Listen(ctx context.Context, messenger *model.Messenger, company int) (model.Report, error) {
	move, err := m.ask(ctx, messenger, company, bargain.Request{Kind: bargain.KindPoll})
	if err != nil {
		return model.Report{}, err
	}
	s := &m.Seats[company]
	s.Played, s.Done = move.Played, move.Done
	if err := m.hear(ctx, messenger, company, move); err != nil {
		return model.Report{}, err
	}
	err = m.endIfSettled(ctx, messenger)
	return m.Report(), err
}

func (m *Mediator) hear(ctx context.Context, messenger *model.Messenger, company int, move bargain.Reply) error {
	switch move.Act {
	case bargain.Done:
		return m.retire(ctx, messenger, company)
	case bargain.Propose:
		o, err := m.draw(ctx, messenger, company, move)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(m.closed(company), o.has); i >= 0 {
			return fmt.Errorf("%s is done, and takes no more offers", m.Agenda.Name(m.closed(company)[i]))
		}
		m.Seats[company].Queued = &move
		return nil
	}
	o := m.find(move.Offer)
	if o == nil || !slices.Contains(o.Waiting, company) {
		return errors.New("that offer is no longer open")
	}
	if m.answering(company, o) {
		m.Seats[company].Queued = nil
	}
	switch move.Act {
	case bargain.Accept:
		o.agree(company)
		return m.run(ctx, messenger, o)
	case bargain.Reject:
		return m.end(ctx, messenger, o, bargain.Event{Act: bargain.Reject, From: company})
	}
	m.Seats[company].Queued = &move
	return nil
}

// retire takes a person out of the bargaining, which may end it.
func (m *Mediator) retire(ctx context.Context, messenger *model.Messenger, company int) error {
	m.Seats[company].Queued = nil
	for _, o := range slices.Clone(m.Pending) {
		if !slices.Contains(o.Waiting, company) {
			continue
		}
		if err := m.end(ctx, messenger, o, bargain.Event{Act: bargain.Lapsed, From: company}); err != nil {
			return err
		}
	}
	done := bargain.Event{Act: bargain.Done, From: company, To: company}
	m.note(done)
	for c := range m.Seats {
		if err := m.tell(ctx, messenger, c, done); err != nil {
			return err
		}
	}
	return m.endIfQuiet(ctx, messenger)
}

func (m *Mediator) endIfQuiet(ctx context.Context, messenger *model.Messenger) error {
	// A seat may have changed hands since the last round.
	if err := m.poll(ctx, messenger); err != nil || !m.quiet() {
		return err
	}
	return m.Conclude(ctx, messenger, "nobody wanted more")
}
