package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"parley/engine/internal/model"
	"parley/engine/pipeline/internal/line"
)

func (p *public) Companies() []string {
	names := make([]string, len(p.line.Companies))
	for c, company := range p.line.Companies {
		names[c] = company.Name
	}
	return names
}

func (p *public) DefaultMethod() string { return methodMarket }

func (p *public) Mechanism(rules *model.Rules) model.Mechanism {
	d := desk{line: p.line, rules: rules}
	switch rules.Method {
	case methodAugmented, methodPenalty:
		return &augmented{desk: d}
	case methodLagrangian:
		return &lagrangian{desk: d}
	case methodCentral:
		return &central{desk: d}
	}
	return &bazaar{desk: d}
}

func (d *private) Name() string     { return d.company().Name }
func (d *private) Briefing() string { return d.briefing }

func (d *private) Member(method string, _ uint64) model.Member {
	return &member{given: d, bids: method != methodCentral}
}

func (p *problem) Public() model.Public              { return p.public }
func (p *problem) Private(company int) model.Private { return p.companies[company] }
func (p *problem) Infeasible(context.Context) string { return p.public.line.Infeasible() }

func (p *problem) Current(members []model.Member) model.Problem {
	current := &problem{public: p.public}
	for _, m := range members {
		current.companies = append(current.companies, m.(*member).data())
	}
	return current
}

// planFile is a plan as results show it: flows by company, product and period.
type planFile struct {
	Flow map[string]map[string][]float64 `json:"flow"`
}

func newPlanFile(l *line.Line, plan line.Plan) planFile {
	file := planFile{make(map[string]map[string][]float64, len(plan))}
	for c, company := range l.Companies {
		flows := make(map[string][]float64)
		for p, product := range l.Products {
			if company.Trades[p] {
				flows[product.Name] = plan[c][p]
			}
		}
		file.Flow[company.Name] = flows
	}
	return file
}

// Verify takes the plan from what the members signed, not from the auctioneer's word.
func (p *problem) Verify(_ model.Mechanism, members []model.Member) (model.Deal, error) {
	plan := make(line.Plan, len(members))
	for c, m := range members {
		if plan[c] = m.(*member).Bid; !m.(*member).Signed {
			return model.Deal{}, fmt.Errorf("%s has not signed", p.companies[c].Name())
		}
	}
	if err := p.public.line.Check(plan); err != nil {
		return model.Deal{}, err
	}
	encoded, err := json.Marshal(newPlanFile(p.public.line, plan))
	return model.Deal{Plan: encoded, Costs: p.Current(members).(*problem).costs(plan)}, err
}

func (p *problem) costs(plan line.Plan) []float64 {
	costs := make([]float64, len(plan))
	for c, data := range p.companies {
		costs[c] = data.cost(plan[c])
	}
	return costs
}

var (
	errMalformed = errors.New("a message does not fit the line's products, periods and limits")
	errNoDeal    = errors.New("there is no deal")
)
