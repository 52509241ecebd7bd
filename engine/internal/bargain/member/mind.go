package member

import (
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/style"
)

// mind is what a company has learnt from the bargaining so far.
type mind struct {
	// Regards are by company.
	Regards []style.Regard `json:"regards,omitempty"`
	// Snubs counts, by company, its offers in a row that got no price in answer.
	Snubs []int `json:"snubs,omitempty"`
	// Wishes are the partners' latest offers and prices, oldest first.
	Wishes []wish `json:"wishes,omitempty"`
	// Past are the latest talks that came to nothing, so that the same terms offered again go on from there.
	Past []past `json:"past,omitempty"`
	// Tried are the ideas that it has tried on this standing deal, and Stale those tried on an earlier one.
	Tried []string `json:"tried,omitempty"`
	Stale []string `json:"stale,omitempty"`
	// Seen has a hash of all terms that have been on its table since the last deal.
	Seen []uint32 `json:"seen,omitempty"`
	// Draft is the plan behind the terms that it has just put forward.
	Draft *Plan `json:"draft,omitempty"`
	// Share is what an even split of a given plan leaves it.
	Share float64 `json:"share,omitempty"`
	// Spent is set while it has nothing more to offer.
	Spent bool `json:"spent,omitempty"`
}

// wish is terms on which a partner has named an amount.
type wish struct {
	Offer int `json:"offer"`
	From  int `json:"from"`
	// Terms has rows for the links with that partner only. Asked says that the partner chose them.
	Terms bargain.Terms `json:"terms"`
	Asked bool          `json:"asked,omitempty"`
	// Worth is a guess at what they gain the partner.
	Worth float64 `json:"worth"`
}

type past struct {
	Terms  bargain.Terms `json:"terms"`
	Haggle style.Haggle  `json:"haggle"`
}

// The most wishes and past talks that it keeps.
const (
	mostWishes = 6
	mostPast   = 6
)

// Whoever pays an amount is taken to gain so much more than that, and whoever asks for one to lose so much less.
const paying, asking = 1.8, 0.6

// hear notes what an amount tells of a partner.
func (d *mind) hear(t *talk, p bargain.Payment, standing bargain.Terms, agenda bargain.Agenda) {
	terms := t.Offer.Terms
	if p.From != bargain.Mediator {
		d.Snubs[p.From] = 0
	}
	if p.From != bargain.Mediator && !agenda.Shared {
		terms = agenda.Between(terms, p.From)
	}
	if terms.Against(standing).Empty() {
		return
	}
	w := wish{Offer: t.Offer.ID, From: p.From, Terms: terms, Asked: t.Offer.From != p.To, Worth: asking * p.Amount}
	if p.Amount > 0 {
		w.Worth = paying * p.Amount
	}
	if i := slices.IndexFunc(d.Wishes, func(old wish) bool { return old.Offer == w.Offer && old.From == w.From }); i >= 0 {
		// Its first amount says most, and the later ones are concessions.
		d.Wishes[i].Terms = terms
		return
	}
	d.keep(w)
}

func (d *mind) keep(w wish) { d.Wishes = append(d.Wishes[max(0, len(d.Wishes)-mostWishes+1):], w) }

// remember notes a talk that came to nothing.
func (d *mind) remember(t *talk, standing bargain.Terms, own int) {
	d.Past = append(d.Past[max(0, len(d.Past)-mostPast+1):], past{standing.With(t.Offer.Terms), t.Haggle})
	for _, p := range t.Offer.Payments {
		if p.From == own && t.spoke(p.To) == nil && p.To != bargain.Mediator {
			d.Snubs[p.To]++
		}
	}
}

// resume returns the latest talk over much the same terms, or a new one.
func (d *mind) resume(t *talk, standing bargain.Terms) style.Haggle {
	for _, p := range slices.Backward(d.Past) {
		if alike(standing, p.Terms, standing.With(t.Offer.Terms)) {
			return p.Haggle
		}
	}
	return style.Haggle{}
}

// alike reports whether two sets of terms differ from each other by little, beside how they differ from the standing ones.
func alike(standing, a, b bargain.Terms) bool {
	const little = 0.2
	return a.Distance(b) <= little*b.Distance(standing)
}

// dealt forgets what a deal has outdated, and notes that whoever paid for it would mind going back to the terms before.
func (d *mind) dealt(offer bargain.Offer, own int, before bargain.Terms, agenda bargain.Agenda) {
	standing := before.With(offer.Terms)
	for _, p := range offer.Payments {
		if partner := p.Other(own); partner != bargain.Mediator && !offer.Terms.Empty() {
			d.Regards[partner].Dealt()
			d.Snubs[partner] = 0
		}
	}
	if offer.Terms.Empty() {
		return
	}
	var minded []wish
	for _, w := range d.Wishes {
		// On a line every deal changes the same flows, but a partner that had no part in it still minds what it did.
		if agenda.Shared && w.Worth < 0 && !w.Asked && bargain.Joining(offer.Payments, own, w.From) < 0 && w.Terms.Overlaps(offer.Terms) {
			w.Terms = moved(w.Terms, before, standing)
			minded = append(minded, w)
		}
	}
	d.Wishes = slices.DeleteFunc(d.Wishes, func(w wish) bool { return w.Terms.Overlaps(offer.Terms) || w.Terms.Against(standing).Empty() })
	d.Wishes = append(d.Wishes, minded...)
	for _, p := range offer.Payments {
		if partner := p.Other(own); partner != bargain.Mediator && p.For(own) > 0 {
			undone := before.Against(standing)
			if !agenda.Shared {
				undone = agenda.Between(undone, partner)
			}
			d.keep(wish{Offer: offer.ID, From: partner, Terms: undone, Worth: -paying * p.For(own)})
		}
	}
	d.Stale = append(slices.DeleteFunc(d.Stale, func(key string) bool { return slices.Contains(d.Tried, key) }), d.Tried...)
	d.Past, d.Tried, d.Seen, d.Spent = nil, nil, nil, false
}

// moved returns terms that differ from a new standing deal as they did from the old.
func moved(terms, before, standing bargain.Terms) bargain.Terms {
	terms = slices.Clone(terms)
	for l, row := range terms {
		terms[l] = slices.Clone(row)
		for t := range row {
			terms[l][t] += standing[l][t] - before[l][t]
		}
	}
	return terms
}

// guess is what terms may be worth to the partners, by how far they go towards
// or away from those on which the partners have named amounts.
func (d *mind) guess(standing, terms bargain.Terms, agenda bargain.Agenda) float64 {
	if !agenda.Shared {
		return gauge(d.Wishes, standing, terms)
	}
	// On a line all partners speak of the same flows, and what one minds is no less for the others' silence.
	total := 0.0
	for partner := bargain.Mediator; partner < len(agenda.Companies); partner++ {
		total += gauge(slices.DeleteFunc(slices.Clone(d.Wishes), func(w wish) bool { return w.From != partner }), standing, terms)
	}
	return total
}

// gauge takes, on each link, the mean of what some wishes say of terms.
func gauge(wishes []wish, standing, terms bargain.Terms) float64 {
	total := 0.0
	for l, row := range terms.Against(standing) {
		if row == nil {
			continue
		}
		sum, weight := 0.0, 0.0
		for _, w := range wishes {
			if w.Terms[l] == nil || bargain.Same(w.Terms[l], standing[l]) {
				continue
			}
			way := bargain.Apart(w.Terms[l], standing[l])
			towards := max(-1, 1-bargain.Apart(w.Terms[l], row)/way)
			if w.Worth < 0 {
				// What a partner minds is the direction, and a move to one side is no relief.
				towards = along(standing[l], w.Terms[l], row)
			}
			sum += towards * w.Worth * way / standing.With(w.Terms).Distance(standing)
			weight++
		}
		total += sum / max(1, weight)
	}
	return total
}

// along is how much of the way from one row to another a third has gone, from 0 to 1.
func along(from, to, row []float64) float64 {
	gone, whole := 0.0, 0.0
	for t := range from {
		gone += (row[t] - from[t]) * (to[t] - from[t])
		whole += (to[t] - from[t]) * (to[t] - from[t])
	}
	return max(0, min(1, gone/whole))
}
