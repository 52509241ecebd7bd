package shift

import (
	"errors"
	"math"
	"slices"

	"parley/engine/lotsizing/internal/message"
)

// Quoter does one company's part of a search across companies, a pass at a time.
type Quoter struct {
	*Sheet
	// own are the rows whose lots concern no other company, and shared the rest.
	own, shared []*row

	// The rest is the pass under way. pending is by proposal, and its lists lie in the three that follow.
	pass    int
	heat    float64
	pending []pending
	patches []patch
	cells   []cell
	log     []move
	reply   message.PassReply
}

// pending is a proposal that awaits the auctioneer's word.
type pending struct {
	patches []patch
	// steps is what the company has quoted for it so far.
	steps int
	// moves are kept for its own proposals, where a part might pay.
	moves []move
}

// patch is an item's cells under a proposal.
type patch struct {
	row *row
	span
	cells []cell
}

// NewQuoter starts from the plan on a company's sheet, and from the Strains of an earlier one, if any.
func NewQuoter(s *Sheet, strains []float32) *Quoter {
	q := &Quoter{Sheet: s}
	for _, r := range s.rows {
		if r.bought {
			q.shared = append(q.shared, r)
		} else {
			q.own = append(q.own, r)
		}
	}
	for t, strain := range strains[:min(len(strains), s.periods)] {
		s.plants[0].strain[t] = max(1, float64(strain))
	}
	return q
}

// Strains say how much each period's overloads have come to count for.
func (q *Quoter) Strains() []float64 { return q.plants[0].strain }

// Answer replies to one message of a pass. The reply is good until the next.
func (q *Quoter) Answer(r *message.Pass) (*message.PassReply, error) {
	if err := q.screen(r); err != nil {
		return nil, err
	}
	q.reply.Reset()
	if r.Number > 0 {
		q.begin(r)
	}
	q.reply.Refused = q.clashes(r.Shortlist, q.reply.Refused)
	for changes := r.Changes; len(changes) > 0; {
		end := 1
		for end < len(changes) && changes[end].Proposal == changes[0].Proposal {
			end++
		}
		q.quote(changes[:end])
		changes = changes[end:]
	}
	return &q.reply, nil
}

func (q *Quoter) screen(r *message.Pass) error {
	if r.Number == 0 && q.pass == 0 {
		return errors.New("no pass has begun")
	}
	for _, x := range r.Changes {
		if x.Link >= len(q.supplied) || q.supplied[x.Link] == nil || x.From >= x.To || x.To > q.periods {
			return errors.New("its changes do not fit the company's links and periods")
		}
	}
	return nil
}

// begin ends the last pass, and makes the company's own proposals for the next.
func (q *Quoter) begin(r *message.Pass) {
	if r.Keep {
		q.keep()
	}
	for _, number := range r.Take {
		q.resume(number)
		money, _, _ := q.value()
		q.adopt(money)
	}
	var again [][]move
	for _, c := range r.Counters {
		if c.Proposal < len(q.pending) && q.pending[c.Proposal].moves != nil {
			moves := slices.Clone(q.pending[c.Proposal].moves)
			for n := range moves {
				moves[n].quantity *= c.Part
			}
			again = append(again, moves)
		}
	}
	q.pass, q.heat, q.weight = r.Number, r.Heat, r.Weight
	q.pending, q.patches, q.cells, q.log = q.pending[:0], q.patches[:0], q.cells[:0], q.log[:0]
	q.tighten(r.Sweeps, r.Urgent)
	if r.Thrifty {
		const thrift = 5
		q.weight = thrift
	}
	q.reply.Work = q.sweep(q.own, r.Sweeps, q.heat)
	q.weight = r.Weight
	q.reply.Cost, q.reply.Short = q.cost, q.Short()

	count := len(again) + q.count(q.shared, r.Sweeps)
	q.reply.Work += count
	for k := range count {
		number := r.First + q.reply.Proposed
		q.manner = q.mannerOf(number)
		if k >= len(again) {
			q.propose(q.shared[q.random.IntN(len(q.shared))])
		} else if !q.replay(again[k], 1) {
			q.undo()
		}
		if money, strain, changed := q.complete(); changed {
			q.store(number, money, strain)
			if q.divisible() {
				q.log = append(q.log, q.moves...)
				q.pending[number].moves = q.log[len(q.log)-len(q.moves):]
			}
			q.reply.Proposed++
		}
		q.undo()
	}
}

func (q *Quoter) mannerOf(number int) manner { return mannerOf(uint64(q.pass)<<32 + uint64(number)) }

// quote responds to one proposal's changes of orders.
func (q *Quoter) quote(changes []message.Change) {
	number := changes[0].Proposal
	q.manner = q.mannerOf(number)
	q.resume(number)
	for _, x := range changes {
		q.draw(q.supplied[x.Link], x.From, x.To, x.Quantity)
	}
	if q.settle() {
		money, strain, _ := q.value()
		q.store(number, money, strain)
	} else {
		q.reply.Refused = append(q.reply.Refused, number)
	}
	if q.part < 1 {
		q.reply.Counters = append(q.reply.Counters, message.Counter{Proposal: number, Part: q.part})
	}
	q.undo()
}

// store notes the proposal in hand, quotes for it, and passes on its changes to the company's own orders.
func (q *Quoter) store(number int, money, strain float64) {
	for len(q.pending) <= number {
		q.pending = append(q.pending, pending{})
	}
	p, first := &q.pending[number], len(q.patches)
	for _, r := range q.touched {
		at := len(q.cells)
		q.cells = append(q.cells, r.now[r.touched.from:r.touched.to]...)
		q.patches = append(q.patches, patch{r, r.touched, q.cells[at:]})
	}
	steps := message.Steps(q.weight*money+strain, q.heat)
	if steps != p.steps {
		q.reply.Quotes = append(q.reply.Quotes, message.Quote{Proposal: number, Steps: steps - p.steps})
	}
	p.patches, p.steps = q.patches[first:], steps

	for _, l := range q.ordered {
		o := &q.orders[l]
		for from := o.touched.from; from < o.touched.to; {
			to := from + 1
			for to < o.touched.to && math.Abs(o.more[to]-o.more[from]) <= o.dust {
				to++
			}
			if math.Abs(o.more[from]) > o.dust {
				q.reply.Changes = append(q.reply.Changes, message.Change{Proposal: number, Link: l, From: from, To: to, Quantity: o.more[from]})
			}
			from = to
		}
	}
}

// resume makes a pending proposal the one in hand.
func (q *Quoter) resume(number int) {
	if number >= len(q.pending) {
		return
	}
	for _, p := range q.pending[number].patches {
		r := p.row
		for k, c := range p.cells {
			t := p.from + k
			if lot := r.now[t].lot; lot != c.lot {
				r.plant.load[t] += r.time(c.lot) - r.time(lot)
				r.plant.touched.cover(t, t+1)
			}
			r.now[t] = c
		}
		q.touch(r, p.from, p.to)
	}
}

// clashes adds to a list the proposals that touch the same cells as an earlier one, or count on the same time.
func (q *Quoter) clashes(shortlist, clashing []int) []int {
	if len(shortlist) == 0 {
		return clashing
	}
	p := q.plants[0]
	added, freed := make([]float64, q.periods), make([]float64, q.periods)
	for _, r := range q.rows {
		r.claimed = r.claimed[:0]
	}
	for _, number := range shortlist {
		q.resume(number)
		clash := slices.ContainsFunc(q.touched, (*row).contested)
		for t := p.touched.from; t < p.touched.to; t++ {
			more := p.load[t] - p.was[t]
			crowds := more > p.dust && added[t] > 0 && p.load[t]+added[t] > p.Capacity[t]
			// Several may relieve one period, as long as each is still needed in full.
			needless := more < -p.dust && freed[t] > p.dust && p.over(p.was[t], p.Capacity[t]) && !p.over(p.load[t]-freed[t], p.Capacity[t])
			clash = clash || crowds || needless
		}
		if clash {
			clashing = append(clashing, number)
			q.undo()
			continue
		}
		for _, r := range q.touched {
			r.claimed = append(r.claimed, r.touched)
		}
		for t := p.touched.from; t < p.touched.to; t++ {
			more := p.load[t] - p.was[t]
			added[t], freed[t] = added[t]+max(0, more), freed[t]+max(0, -more)
		}
		q.undo()
	}
	return clashing
}

func (r *row) contested() bool {
	return slices.ContainsFunc(r.claimed, func(other span) bool { return other.from < r.touched.to && r.touched.from < other.to })
}
