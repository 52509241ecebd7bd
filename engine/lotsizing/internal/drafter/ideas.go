package drafter

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"parley/engine/internal/bargain"
	bargainer "parley/engine/internal/bargain/member"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
	"parley/engine/lotsizing/internal/shop"
)

// Gains come from rhythms that match: a supplier saves a setup or its stock when
// all who take a part skip the same period. So an idea is a bundle of links on one
// side of the company, with the periods in which nothing is to flow on them. The
// planner chooses the quantities, and changes the other links as little as it can.

// bundle is some links that change together.
type bundle struct {
	name  string
	side  chain.Side
	links []int
	// rank orders the ideas: parts come first, since that is where a setup is saved.
	rank float64
}

func bundles(s *shop.Shop) []bundle {
	var all []bundle
	add := func(name string, rank float64, l int) {
		i := slices.IndexFunc(all, func(b bundle) bool { return b.name == name })
		if i < 0 {
			i, all = len(all), append(all, bundle{name: name, side: s.Ends[l].Side, rank: rank})
		}
		all[i].links = append(all[i].links, l)
	}
	for l, e := range s.Ends {
		add("p"+e.Part, 0, l)
		if e.Side == chain.Taker {
			add("f"+e.Maker, 0.3, l)
			add("i"+e.User, 0.6, l)
		} else {
			add("t"+e.Taker, 0.3, l)
			add("l"+e.Name, 0.9, l)
		}
	}
	var distinct []bundle
	for _, b := range all {
		if b.side == chain.Taker {
			b.links = coupled(s, b.links)
		}
		if !slices.ContainsFunc(distinct, func(d bundle) bool { return slices.Equal(d.links, b.links) }) {
			distinct = append(distinct, b)
		}
	}
	return distinct
}

// coupled adds the other parts of the same items, which a lot takes at the same time.
func coupled(s *shop.Shop, links []int) []int {
	var all []int
	for l, e := range s.Ends {
		if e.Side == chain.Taker && slices.ContainsFunc(links, func(k int) bool { return s.Ends[k].Item == e.Item }) {
			all = append(all, l)
		}
	}
	return all
}

// rhythm is an idea.
type rhythm struct {
	bundle
	key string
	// empty reports whether nothing is to flow on a link in a period.
	empty func(l, t int) bool
	// added, if above 0, is a period that gets a delivery of what is needed until the next.
	added int
}

func (d *drafter) Ideas(search bargainer.Search) []bargainer.Idea {
	s, standing := d.Shop(), search.Standing
	var rhythms []rhythm
	for _, b := range bundles(s) {
		add := func(key string, rank float64, empty func(l, t int) bool) {
			r := rhythm{bundle: b, key: b.name + " " + key, empty: empty}
			r.rank += rank + jitter(search.Seed, r.key)
			rhythms = append(rhythms, r)
		}
		flows := func(t int) bool { return slices.ContainsFunc(b.links, func(l int) bool { return standing[l][t] > 0 }) }
		add("free", 0.2, func(int, int) bool { return false })
		for t := 1; t < s.Periods; t++ {
			if !flows(t) {
				add(fmt.Sprint("add ", t), 0.4, func(l, u int) bool { return u != t && standing[l][u] == 0 })
				rhythms[len(rhythms)-1].added = t
				continue
			}
			add(fmt.Sprint("skip ", t), 0, func(l, u int) bool { return u == t || standing[l][u] == 0 })
			add(fmt.Sprint("move ", t), 0.7, func(_, u int) bool { return u == t })
		}
		for every := 2; every <= min(4, s.Periods); every++ {
			add(fmt.Sprint("every ", every), 0.2*float64(every-2), func(_, u int) bool { return u%every != 0 })
		}
		for n, wish := range search.Wishes[:min(len(search.Wishes), 2)] {
			if slices.ContainsFunc(b.links, func(l int) bool { return !bargain.Same(wish[l], standing[l]) }) {
				add(fmt.Sprint("like ", pattern(wish, b.links)), 0.2*float64(n)-0.5, func(l, u int) bool { return wish[l][u] == 0 })
			}
		}
	}
	var list []ranked
	for _, r := range rhythms {
		list = append(list, ranked{r.rank, bargainer.Idea{Key: r.key, Link: r.links[0], Plan: func(ctx context.Context) (bargainer.Plan, error) {
			return solve(ctx, s, d.sketch(r.conditions(s, standing, d.Bid.Cost)), standing)
		}}})
	}
	list = append(list, d.guesses(s, search)...)
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
	ideas := make([]bargainer.Idea, len(list))
	for i, r := range list {
		ideas[i] = r.Idea
	}
	return ideas
}

// ranked is an idea with its place in the list.
type ranked struct {
	rank float64
	bargainer.Idea
}

// guesses are plans made under guessed costs of the partners, spread among the ranks of the single steps.
func (d *drafter) guesses(s *shop.Shop, search bargainer.Search) []ranked {
	// count is about as many as the rounds leave room for.
	const count, firstRank, ranks = 150, 0.2, 1.5
	if len(s.Ends) == 0 || s.Periods < 2 {
		return nil
	}
	list := make([]ranked, count)
	for n := range list {
		list[n] = ranked{firstRank + ranks*float64(n)/count, bargainer.Idea{
			Key: fmt.Sprint("guess ", n), Link: n % len(s.Ends), Drawn: true,
			Plan: func(ctx context.Context) (bargainer.Plan, error) {
				dice := rand.New(rand.NewPCG(search.Seed+uint64(search.Standing.Hash()), uint64(n)))
				conditions, surcharge := guess(s, search.Standing, d.Bid.Cost, dice)
				task := d.sketch(conditions)
				task.Extend = surcharge
				return solve(ctx, s, task, search.Standing)
			},
		}}
	}
	return list
}

func (r rhythm) conditions(s *shop.Shop, standing bargain.Terms, usualCost float64) []message.Conditions {
	// The bundle's own flows are nearly free. Other links on the same side move
	// only for capacity, and a supplier's orders where that clearly pays.
	const own, beside, upstream = 0.05, 0.9, 0.3
	conditions := make([]message.Conditions, len(s.Ends))
	for l, e := range s.Ends {
		switch {
		case slices.Contains(r.links, l):
			conditions[l] = pulled(s, l, standing[l], own, usualCost)
			if r.added > 0 {
				needed := e.Required[r.added]
				for t := r.added + 1; t < s.Periods && standing[l][t] == 0; t++ {
					needed += e.Required[t]
				}
				conditions[l].Fixed = []message.Cell{{Period: r.added, Quantity: needed}}
			}
			for t := range s.Periods {
				if r.empty(l, t) {
					conditions[l].Fixed = append(conditions[l].Fixed, message.Cell{Period: t})
				}
			}
		case e.Side == chain.Maker:
			conditions[l] = pulled(s, l, standing[l], beside, usualCost)
		case r.side == chain.Maker:
			conditions[l] = pulled(s, l, standing[l], upstream, usualCost)
		default:
			conditions[l] = pulled(s, l, standing[l], beside, usualCost)
		}
	}
	return conditions
}

// pattern names the periods in which some links are empty.
func pattern(terms bargain.Terms, links []int) uint32 {
	hash := fnv.New32a()
	for _, l := range links {
		for _, flow := range terms[l] {
			_, _ = fmt.Fprint(hash, flow == 0) // a hash never fails
		}
	}
	return hash.Sum32()
}

// jitter, from 0 to 1, mixes ideas of about the same rank, alike in every round of a game.
func jitter(seed uint64, key string) float64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(key)) // a hash never fails
	return rand.New(rand.NewPCG(seed, hash.Sum64())).Float64()
}
