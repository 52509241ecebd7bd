package ground

import (
	"context"
	"fmt"
	"slices"

	"parley/engine/internal/bargain"
	"parley/engine/internal/bargain/mediator"
	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
)

// asked is how closely a supplier keeps to a day that it has just been asked for.
const asked = 0.98

// How closely it keeps to its other deliveries, and to the days of its own parts.
// They go round from one draft to the next, since it cannot know what a day is worth to others.
var others, parts = []float64{0.85, 0.5, 0.97, 0.7}, []float64{0.15, 0.5, 0.3}

// fitting works a draft through the network. Wishes travel upstream, where each
// supplier comes as near to them as it can, and promises travel back down.
type fitting struct {
	agenda    bargain.Agenda
	messenger *model.Messenger
	serial    int
	terms     bargain.Terms
	// wished marks the links whose customer has just asked for another day or source.
	wished []bool
	// waiting are the companies that have asked their suppliers, and shaken those whose parts have slipped.
	waiting, shaken []int
}

// Fit returns days that every company can keep, as near to a draft's as its suppliers come.
func (g *Ground) Fit(ctx context.Context, messenger *model.Messenger, given mediator.Draft) (bargain.Terms, error) {
	standing, changes, serial := given.Standing, given.Changes, given.Serial
	f := &fitting{agenda: g.agenda(), messenger: messenger, serial: serial, terms: standing, wished: make([]bool, len(standing))}
	if ok, err := f.wish(ctx, standing.With(changes), -1); !ok {
		return nil, err
	}
	for turns := 3 * messenger.Companies; len(f.shaken) > 0; turns-- {
		c := f.shaken[0]
		f.shaken = f.shaken[1:]
		if ok, err := f.promise(ctx, c); !ok || turns == 0 {
			return nil, err
		}
	}
	if g.Check(f.terms) != nil {
		return nil, ctx.Err()
	}
	return f.terms, nil
}

// wish takes a company's new terms, and has the suppliers answer those that ask something of them.
func (f *fitting) wish(ctx context.Context, terms bargain.Terms, company int) (ok bool, err error) {
	var suppliers []int
	for l, row := range terms.Against(f.terms) {
		if row == nil {
			continue
		}
		ends, before := f.agenda.Links[l].Ends, f.terms[l][0]
		if before != bargain.NoOrder && row[0] > before {
			f.shake(ends[1])
		} else if ends[0] != company {
			f.wished[l], suppliers = true, append(suppliers, ends[0])
		}
	}
	f.terms = terms
	slices.Sort(suppliers)
	for _, c := range slices.Compact(suppliers) {
		if ok, err := f.answer(ctx, c); !ok {
			return false, err
		}
	}
	return true, nil
}

func (f *fitting) shake(company int) {
	if !slices.Contains(f.shaken, company) {
		f.shaken = append(f.shaken, company)
	}
}

// answer has a supplier plan for what it is asked. If that needs its own parts sooner, it asks for them first.
func (f *fitting) answer(ctx context.Context, company int) (ok bool, err error) {
	if slices.Contains(f.waiting, company) {
		f.shake(company)
		return true, nil
	}
	planned, err := f.ask(ctx, company, parts[f.serial%len(parts)])
	if planned == nil {
		return false, err
	}
	needs := slices.Clone(f.terms)
	for _, l := range f.agenda.Of(company) {
		if f.agenda.Links[l].Ends[1] == company {
			needs[l] = planned[l]
		}
	}
	if needs.Equal(f.terms) {
		return f.wish(ctx, planned, company)
	}
	f.waiting = append(f.waiting, company)
	ok, err = f.wish(ctx, needs, company)
	f.waiting = f.waiting[:len(f.waiting)-1]
	switch {
	case !ok:
		return false, err
	case slices.Contains(f.shaken, company):
		f.shaken = slices.DeleteFunc(f.shaken, func(c int) bool { return c == company })
		return f.promise(ctx, company)
	}
	return f.wish(ctx, f.terms.With(f.agenda.Between(planned, company)), company)
}

// promise has a company plan for its parts as they will come.
func (f *fitting) promise(ctx context.Context, company int) (ok bool, err error) {
	planned, err := f.ask(ctx, company, link.Firm)
	if planned == nil {
		return false, err
	}
	return f.wish(ctx, planned, company)
}

// ask returns the terms with a company's own links as it would have them, or nil if it has no plan.
func (f *fitting) ask(ctx context.Context, company int, partPull float64) (bargain.Terms, error) {
	own := f.agenda.Of(company)
	r := link.Fit{Kind: link.KindFit, Seed: uint64(f.serial)}
	for _, l := range own {
		pull := others[f.serial%len(others)]
		if f.agenda.Links[l].Ends[1] == company {
			pull = partPull
		} else if f.wished[l] {
			pull = asked
		}
		r.Terms, r.Pulls = append(r.Terms, f.terms[l]), append(r.Pulls, pull)
	}
	reply, err := model.Ask[bargain.Terms](ctx, f.messenger, company, r)
	if err != nil || reply == nil {
		return nil, err
	}
	if !(bargain.Agenda{Links: make([]bargain.Link, len(own)), Periods: 1, Dated: true}).Whole(reply) {
		return nil, fmt.Errorf("the answer of %s does not fit its links", f.agenda.Name(company))
	}
	terms := slices.Clone(f.terms)
	for i, l := range own {
		terms[l] = reply[i]
	}
	return terms, nil
}
