package network

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"parley/engine/internal/model"
	"parley/engine/network/internal/policy"
	"parley/engine/network/internal/shop"
)

// policyPlan is a venture's deal as it is published. Its orders are the typical outcome's.
type policyPlan struct {
	plan
	// Policies hold the rules of each operation that has yet to start.
	Policies map[string][][]policyRule `json:"policies"`
	OnTime   map[string]float64        `json:"on_time"`
	// Stock is each pool's mean stock by day.
	Stock map[string][]float32 `json:"stock,omitempty"`
}

// policyRule says that an operation which is ready on a day from ReadyFrom to
// ReadyTo wants that machine type from the day Start.
type policyRule struct {
	ReadyFrom int    `json:"ready_from"`
	ReadyTo   int    `json:"ready_to"`
	Machine   string `json:"machine"`
	Start     int    `json:"start"`
}

func (pl *policyPlan) publish(f *forecaster) {
	if pl.OnTime == nil {
		pl.Policies, pl.OnTime, pl.Stock = map[string][][]policyRule{}, map[string]float64{}, map[string][]float32{}
	}
	data, known := f.data(), f.known(f.plant(&f.Deal).Shop)
	planned, _ := f.Deal.rule(known).(*policy.Policy)
	pl.add(data, f.Forecast.Typical)
	for i, o := range known.Orders {
		if o.Skip {
			continue
		}
		name := data.fullName(i)
		if pl.OnTime[name] = f.Forecast.Orders[i].OnTime; planned == nil {
			continue
		}
		for k, actions := range planned.Actions(i) {
			var rules []policyRule
			for _, a := range actions {
				rules = append(rules, policyRule{a.From, a.To, data.Machines[o.Operations[len(o.Done)+k].Options[a.Option].Machine].Name, a.Start})
			}
			pl.Policies[name] = append(pl.Policies[name], rules)
		}
	}
	for p, stock := range f.Forecast.Stock {
		pl.Stock[data.Title+"/"+data.Pools[p].Name] = stock.Mean
	}
}

// Part vouches for the outcomes that the company audited as it signed.
func (f *forecaster) Part() (json.RawMessage, error) {
	if f.Deal.Horizon == 0 || len(f.Forecast.Orders) != len(f.data().Orders) {
		return nil, errors.New("no deal has been signed")
	}
	if f.Forecast.Flaw != "" {
		return nil, errors.New(f.Forecast.Flaw)
	}
	var part policyPlan
	part.publish(f)
	return json.Marshal(part)
}

// audit checks a run's schedule against a settled company's rules, the days on
// which its parts came and its stock, and costs it.
func (c *company) audit(run *policy.Run, dice policy.Dice) (cost float64, err error) {
	c.settle(run.Shop, dice)
	if err := c.check(run.Steps); err != nil {
		return 0, err
	}
	returns := make([][]int, len(c.Pools))
	for k, in := range run.Inlets {
		if in.Order < 0 {
			returns[in.Pool] = append(returns[in.Pool], run.Comes[k])
		} else if steps := run.Steps[in.Order]; len(steps) > 0 && steps[0].Start < run.Comes[k] {
			return 0, fmt.Errorf("%s starts on day %d without one of its parts", c.fullName(in.Order), steps[0].Start)
		}
	}
	for p := range c.Pools {
		held, err := c.holding(p, returns[p], run.Steps)
		if err != nil {
			return 0, err
		}
		cost += held
	}
	return cost + c.cost(always, run.Steps), nil
}

// holding checks that a pool never runs below nothing (23), and costs its stock (25).
func (c *company) holding(pool int, returns []int, s shop.Schedule) (float64, error) {
	type movement struct{ day, parts int }
	p := &c.Pools[pool]
	moves := []movement{{0, p.Stock}}
	for _, day := range returns {
		moves = append(moves, movement{day, 1})
	}
	for i, steps := range s {
		for _, t := range c.Orders[i].Takes {
			if t.Pool == pool && len(steps) > 0 {
				moves = append(moves, movement{steps[0].Start, -t.Count})
			}
		}
	}
	slices.SortFunc(moves, func(a, b movement) int { return cmp.Or(a.day-b.day, b.parts-a.parts) })
	level, days := 0, 0
	for _, m := range moves {
		if level, days = level+m.parts, days+m.parts*max(0, p.Until-m.day); level < 0 {
			return 0, fmt.Errorf("%s's pool %s is overdrawn on day %d", c.Title, p.Name, m.day)
		}
	}
	return p.HoldingCost * float64(days), nil
}

// Verify plays the companies' policies side by side through every outcome of
// the final sample, checks each schedule, and averages the costs.
func (v *venture) Verify(mechanism model.Mechanism, members []model.Member) (deal model.Deal, err error) {
	var published policyPlan
	var forecasters []*forecaster
	for _, m := range members {
		forecasters = append(forecasters, m.(*forecaster))
		published.publish(m.(*forecaster))
	}
	const halves = 2
	outcomes, failures := mechanism.(*talks).finalSample(), make([]error, halves)
	costs := make([][]float64, len(outcomes))
	model.Together(halves, func(half int) {
		r := newRehearsal(forecasters)
		for k := half; k < len(outcomes) && failures[half] == nil; k += halves {
			costs[k], failures[half] = r.play(policy.Throw(forecasters[0].seed, outcomes[k]))
		}
	})
	if err := cmp.Or(failures...); err != nil {
		return deal, err
	}
	deal.Costs = make([]float64, len(members))
	for company := range deal.Costs {
		for _, outcome := range costs[1:] {
			deal.Costs[company] += outcome[company]
		}
		deal.Costs[company] /= float64(len(costs) - 1)
	}
	deal.Plan, err = json.Marshal(published)
	return deal, err
}

// rehearsal is the referee's simulation, with all the companies on one clock.
type rehearsal struct {
	settled problem
	runs    []*policy.Run
	// supplies lists every need of the data, and returns each pool's sources.
	supplies []supply
	returns  [][][]place
	pending  []handover
}

type supply struct {
	customer place
	sources  []place
	transit  int
}

func newRehearsal(forecasters []*forecaster) *rehearsal {
	type inlet struct{ company, number int }
	r, inlets := &rehearsal{}, make(map[string]inlet)
	for company, f := range forecasters {
		p := f.plant(&f.Deal)
		known := f.known(p.Shop)
		run, outlets := policy.NewRun(known, f.Deal.rule(known)), make([][]*link, len(p.Orders))
		for k, l := range p.inlets {
			inlets[l.Name] = inlet{company, k}
		}
		for k, l := range p.outlets {
			outlets[p.Outlets[k].Order] = append(outlets[p.Outlets[k].Order], l)
		}
		run.OnEnd = func(order, day int) {
			for _, l := range outlets[order] {
				if in, ok := inlets[l.Name]; ok {
					r.pending = append(r.pending, handover{r.runs[in.company], in.number, day + l.Transit})
				}
			}
		}
		r.runs, r.settled.companies = append(r.runs, run), append(r.settled.companies, f.data().settled())
	}
	places := r.settled.places()
	find := func(names []string) (found []place) {
		for _, name := range names {
			found = append(found, places[name])
		}
		return found
	}
	for company, c := range r.settled.companies {
		for i, o := range c.Orders {
			for _, n := range o.Needs {
				r.supplies = append(r.supplies, supply{place{company, i}, find(n.From), n.Transit})
			}
		}
		r.returns = append(r.returns, nil)
		for _, p := range c.Pools {
			r.returns[company] = append(r.returns[company], find(p.From))
		}
	}
	return r
}

// handover is a part on its way to an inlet.
type handover struct {
	to         *policy.Run
	inlet, day int
}

// play dispatches one outcome, and returns each company's cost.
func (r *rehearsal) play(dice policy.Dice) ([]float64, error) {
	for _, run := range r.runs {
		run.Begin(dice)
	}
	for {
		for _, h := range r.pending {
			h.to.Deliver(h.inlet, h.day)
		}
		r.pending = r.pending[:0]
		next := slices.MinFunc(r.runs, func(a, b *policy.Run) int { return a.Next() - b.Next() })
		if next.Next() == policy.Never {
			return r.check(dice)
		}
		next.Play()
	}
}

// check tests the schedules against the data alone, trusting no link.
func (r *rehearsal) check(dice policy.Dice) ([]float64, error) {
	companies, costs := r.settled.companies, make([]float64, len(r.runs))
	steps := func(at place) []shop.Step { return r.runs[at.company].Steps[at.order] }
	end := func(at place) int { return companies[at.company].end(at.order, steps(at)) }
	for i, c := range companies {
		c.settle(r.runs[i].Shop, dice)
		if err := c.check(r.runs[i].Steps); err != nil {
			return nil, err
		}
		costs[i] = c.cost(always, r.runs[i].Steps)
	}
	for _, s := range r.supplies {
		made, sources := steps(s.customer), 0
		for _, source := range s.sources {
			if len(steps(source)) == 0 || len(made) == 0 && !r.settled.order(source).Tentative {
				continue
			}
			if sources++; len(made) > 0 && end(source)+s.transit > made[0].Start {
				return nil, fmt.Errorf("%s starts on day %d, before %s arrives", companies[s.customer.company].fullName(s.customer.order), made[0].Start, companies[source.company].fullName(source.order))
			}
		}
		if sources != min(1, len(made)) {
			return nil, fmt.Errorf("%s has %d suppliers for one part", companies[s.customer.company].fullName(s.customer.order), sources)
		}
	}
	for i, c := range companies {
		for p, sources := range r.returns[i] {
			days := make([]int, len(sources))
			for k, source := range sources {
				days[k] = end(source) + c.Pools[p].Transit
			}
			held, err := c.holding(p, days, r.runs[i].Steps)
			if err != nil {
				return nil, err
			}
			costs[i] += held
		}
	}
	return costs, nil
}
