package dates

import (
	"context"
	"fmt"
	"math"

	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/network/internal/seq"
)

// A price on a link moves one date a little at a time, so it is slow to move a
// whole chain of orders, and slower to move many awards. A joint search does
// both at once. The mechanism only carries its messages and sets its pace.

// The pace of a joint search, found by trial on generated networks of 30 to 400
// orders. Stiffness and precision go by the scale, the mean machine price.
const (
	smallPasses, largePasses = 80.0, 150.0
	// softShare of the passes let the prices find their level, at the softest.
	softShare        = 0.3
	softest, hardest = 0.5, 3
	// repairStiffness holds the repair to the dates found.
	repairStiffness = 4
	unitsInScale    = 16
	// leastScales make up a link's share of the best cost, while machines have no prices yet.
	leastScales = 256
	// Quotes reach over these shares of the horizon, first and last, and so many days more.
	widest, narrowest, leastReach = 0.3, 0.1, 4
)

// large reports whether more parts are open than prices can settle one by one, or a person steer.
func (n *Negotiation) large() bool {
	const parts = 30
	return len(seq.Where(n.Links.Parts(), func(part link.Links) bool { return part[0].Contract == nil })) >= parts
}

// period is the steps in a pass: quotes go down the tiers, awards come back, and sources rest.
func (n *Negotiation) period() int {
	_, tiers := n.Links.Tiers()
	return 2*tiers + (tiers+1)/2
}

// jointSearches is how many a network gets at least. Deep ones get fewer, as each takes many messages.
func (n *Negotiation) jointSearches() int {
	eachPass := max(1, n.period()*len(n.Pub.Names))
	if n.large() {
		const most, messages = 5, 60_000
		return max(1, min(most, messages/(largePasses*eachPass)))
	}
	const fewest, most, messages = 4, 10, 13_000
	return max(fewest, min(most, messages/(smallPasses*eachPass)))
}

// jointRound reports whether this round begins with a joint search. A small
// network has its first pass on prices alone, which a person can follow and steer.
func (n *Negotiation) jointRound() bool {
	if !n.priced() || n.published() || n.Best == nil || len(n.Links) == 0 {
		return false
	}
	pass := n.Rules.Whole("pass")
	return n.large() || n.Age > pass && (n.Age-pass-1)%jointEvery == 0
}

// jointEvery is the rounds from one joint search of a small network to the next. Once they have begun, prices alone seldom find a better plan.
const jointEvery = 3

// searchedOut reports whether the joint searches have stopped gaining. The parameter patience stretches that.
func (n *Negotiation) searchedOut() bool {
	if n.large() {
		return n.Age >= n.jointSearches() && n.Gained < n.Age
	}
	const shareOfPatience = 7
	first := n.Rules.Whole("pass") + 1
	return n.Joint && n.Age >= first+(n.jointSearches()-1)*jointEvery && n.Age-n.Gained >= n.Rules.Whole("patience")/shareOfPatience
}

// jointSearch is the mechanism's side of one; see link.Exchange.
type jointSearch struct {
	*Negotiation
	links link.Links
	index map[string]*link.Link
	parts map[string]link.Links
	// post holds what each company is to get in the next step.
	post    []link.Post
	company map[string]int
	// scale and over are the last replies' mean machine price and overbooked time.
	scale float64
	over  int
}

// searchJointly runs a joint search from the best deal, repairs its plan, and keeps that if it is better.
func (n *Negotiation) searchJointly(ctx context.Context, messenger *model.Messenger) error {
	j := &jointSearch{Negotiation: n, links: n.Links.Bare(), post: make([]link.Post, messenger.Companies), company: make(map[string]int)}
	for c, name := range n.Pub.Names {
		j.company[name] = c
	}
	j.index, j.parts = j.links.Index(), make(map[string]link.Links)
	for _, part := range j.links.Parts() {
		for _, l := range part {
			j.parts[l.Name] = part
		}
	}
	until := 0
	for i := range j.links {
		l, best := &j.links[i], &n.Best.Links[i]
		l.Awarded, l.Wanted, l.Price, l.Stiffness = best.Awarded, best.Wanted, 0, 0
		if l.RequestHeld == link.Pinned {
			l.By = new(l.Requested)
		}
		l.Requested, until = max(l.Requested, best.Requested), max(until, best.Requested)
		if best.Wanted {
			l.Requested = best.Requested
		}
	}
	if err := j.press(ctx, messenger, until+until/8+1); err != nil {
		return err
	}
	t := n.NewTrial(n.Links)
	t.drafted = true
	for i := range t.Links {
		l, found := &t.Links[i], &j.links[i]
		l.Awarded, l.Price, l.Stiffness = found.Awarded, 0, repairStiffness*j.scale
		if l.TargetHeld == link.Free {
			l.Target = float64(found.Requested)
		}
	}
	t.Links.Obey()
	if err := n.repair(ctx, messenger, t, n.Effort()); err != nil {
		return err
	}
	if err := n.useSlack(ctx, messenger, t, n.Effort()); err != nil {
		return err
	}
	for i := range t.Links {
		t.Links[i].Price = n.Links[i].Price
	}
	return n.notify(ctx, messenger, link.Request{Keep: n.Consider(t)}, nil)
}

// press plays the steps: soft ones, in which the machine prices find their level, and then ever stiffer ones.
func (j *jointSearch) press(ctx context.Context, messenger *model.Messenger, until int) error {
	passes := smallPasses
	if j.large() {
		passes = largePasses
	}
	_, tiers := j.links.Tiers()
	rest := tiers
	period := j.period()
	steps := max(1, int(j.Effort()*passes)) * period
	softSteps := int(softShare * float64(steps))
	least := j.Best.Weight() / float64(len(j.links)) / leastScales
	scale := least
	for step := 0; step < steps && !model.Hurried(ctx); step++ {
		e := link.Exchange{Share: 1 / float64(period), Rest: rest, Keep: step == softSteps}
		if step == 0 {
			e.Until = until
		}
		if step <= softSteps {
			scale = max(least, j.scale)
		}
		hardness := max(0, float64(step-softSteps)/float64(steps-softSteps))
		e.Stiffness, e.Softness = scale*softest*math.Pow(hardest/softest, hardness), 1-hardness
		e.Reach = leastReach + int(float64(until)*(widest+(narrowest-widest)*hardness))
		_, exponent := math.Frexp(scale / unitsInScale)
		e.Unit = math.Ldexp(0.5, exponent)
		if err := j.step(ctx, messenger, e); err != nil {
			return err
		}
		if j.over == 0 && step > softSteps {
			break
		}
	}
	for left := tiers; left >= 0; left-- {
		if err := j.step(ctx, messenger, link.Exchange{Stiffness: scale * hardest, Unit: 1, Closing: true, End: left == 0}); err != nil {
			return err
		}
	}
	j.scale = scale
	return nil
}

// step delivers the post, and sorts what comes back. Only a link's supplier may quote on it, and only its customer award it.
func (j *jointSearch) step(ctx context.Context, messenger *model.Messenger, e link.Exchange) error {
	j.Stamp++
	answers, err := model.AskAll[link.Answer](ctx, messenger, func(company int) link.Request {
		own := e
		own.Post, j.post[company] = j.post[company], link.Post{}
		r := link.Request{Kind: link.KindExchange, Stamp: j.Stamp, Exchange: &own}
		if e.Until > 0 {
			r.Links = j.links.Of(j.Pub.Names[company])
		}
		return r
	})
	if err != nil {
		return err
	}
	j.scale, j.over = 0, 0
	for company, a := range answers {
		name := j.Pub.Names[company]
		if a.Reply == nil {
			return fmt.Errorf("%s takes no part in the joint search; check that it runs the same release", name)
		}
		j.scale, j.over = j.scale+a.Reply.Scale/float64(len(answers)), j.over+a.Reply.Over
		for _, q := range a.Reply.Quotes {
			if l := j.index[q.Link]; l != nil && l.Supplier == name {
				to := &j.post[j.company[l.Customer]]
				to.Quotes = append(to.Quotes, q)
			}
		}
		j.forward(name, a.Reply.Awards)
	}
	return nil
}

// forward notes a customer's awards, and posts them to the sources.
func (j *jointSearch) forward(customer string, awards []link.Date) {
	for _, d := range awards {
		l := j.index[d.Link]
		if l == nil || l.Customer != customer {
			continue
		}
		if d.Awarded {
			j.parts[l.Name].Award(l)
			l.Requested = max(0, min(d.Day, link.MaxMachineDays))
		}
		to := &j.post[j.company[l.Supplier]]
		to.Awards = append(to.Awards, d)
	}
}
