package lotsizing

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// A neighbourhood frees the lots of up to movedItems items, and about
// freedSetups of their setups.
const (
	movedItems  = 12
	freedSetups = 32
)

// improve is fix-and-optimise (Helber and Sahling): it searches a few related
// setups at a time and keeps every plan that is better.
func (s *shop) improve(ctx context.Context, k *task, best result) result {
	random := rand.New(rand.NewPCG(k.seed, uint64(s.size())))
	related := s.relations()
	for range k.tries {
		if ctx.Err() != nil || best.objective <= best.bound {
			break
		}
		tried := s.search(ctx, k, best.plan, s.neighbourhood(random, related))
		if tried.plan != nil && tried.objective < best.objective-1e-9*math.Abs(best.objective) {
			best.plan, best.objective = tried.plan, tried.objective
		}
	}
	return best
}

// sameSetups frees every lot and no setup.
func (s *shop) sameSetups() *freedom {
	none := make([]bool, s.periods)
	return &freedom{lots: slices.Repeat([]bool{true}, len(s.items)), setups: slices.Repeat([][]bool{none}, len(s.items))}
}

// relations lists each item's parts and users.
func (s *shop) relations() [][]int {
	related := make([][]int, len(s.items))
	for part, users := range s.users {
		for _, u := range users {
			related[part], related[u.user] = append(related[part], u.user), append(related[u.user], part)
		}
	}
	return related
}

// neighbourhood frees the setups of a few items for long, or of many briefly.
func (s *shop) neighbourhood(random *rand.Rand, related [][]int) *freedom {
	group := s.group(random, related)
	free := s.sameSetups()
	clear(free.lots)
	count := min(len(group), 2+random.IntN(7))
	span := min(s.periods, freedSetups/count)
	// Windows may hang over either end, so that every period is freed as often.
	first := min(max(0, random.IntN(s.periods+span-1)-span+1), s.periods-span)
	window := make([]bool, s.periods)
	for t := range span {
		window[first+t] = true
	}
	for n, i := range group {
		free.lots[i] = true
		if n < count {
			free.setups[i] = window
		}
	}
	return free
}

// group grows a set of items from a random one, along the bill of materials
// and through shared capacity.
func (s *shop) group(random *rand.Rand, related [][]int) []int {
	group := []int{random.IntN(len(s.items))}
	for range 20 * movedItems {
		if len(group) == min(movedItems, len(s.items)) {
			break
		}
		from := group[random.IntN(len(group))]
		var next int
		if len(related[from]) > 0 && random.IntN(3) > 0 {
			next = related[from][random.IntN(len(related[from]))]
		} else {
			next = slices.Index(s.owner, s.owner[from]) + random.IntN(len(s.companies[s.owner[from]].items))
		}
		if !slices.Contains(group, next) {
			group = append(group, next)
		}
	}
	return group
}
