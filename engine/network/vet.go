package network

import (
	"fmt"
	"slices"
	"strings"
)

// vet refuses a request that no mechanism of this model would send, since it
// may have come from another machine.
func (m *member) vet(r request) error {
	data := m.data()
	// The scheduler keeps a figure for each machine type and day.
	farthest := float64(2 * maxMachineDays / len(data.Machines))
	within := func(x, most float64) bool { return 0 <= x && x <= most }
	day := func(d *int) bool { return d == nil || within(float64(*d), farthest) }
	sound := slices.Contains([]kind{kindBegin, kindBid, kindTokens, kindTry, kindPolish, kindBound, kindPoll, kindNotice}, r.Kind) &&
		within(r.Effort, 16*maxEffort) && within(r.Step, 2) && within(r.Steepness, maxSteepness) && within(r.Firming, 4) &&
		day(&r.Now) && len(r.Imposed) <= len(data.Orders)
	// A link comes after the one that it feeds, which rules out loops.
	fed := make(map[string]bool)
	for i := range r.Links {
		l := &r.Links[i]
		fed[l.Order] = true
		sound = sound && !fed[l.Name] && strings.HasPrefix(l.Name, l.Supplier+"/") &&
			day(l.By) && day(l.From) && day(&l.Transit) && day(&l.Promised) && day(&l.Requested) &&
			within(l.Target, farthest) && within(l.reach(), 2*farthest) && within(l.Price, 2*maxPrice) && within(l.Stiffness, maxPrice)
	}
	for i, steps := range r.Imposed {
		if sound && len(steps) > 0 {
			o := data.costed(i, 0)
			sound = o.Suits(steps)
		}
		for _, step := range steps {
			sound = sound && day(&step.Start)
		}
	}
	if !sound {
		return fmt.Errorf("%s cannot make sense of a %q request", data.Title, r.Kind)
	}
	return nil
}
