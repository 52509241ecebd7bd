// Package lotsizing negotiates who makes what, and when, in a chain of
// companies with setups, stocks and limited capacity. It follows Ertogral and
// Wu, "Auction-theoretic coordination of production planning in the supply
// chain" (IIE Transactions 32, 2000).
//
// A shop is what gets planned in one piece, and its planner answers a task. A
// member wraps one company's shop in messages. Every mechanism keeps those
// messages in a book, and ends with a closing exchange or a pooled plan.
package lotsizing

import (
	"slices"

	"parley/engine/internal/model"
)

// Model describes lot sizing to the engine.
func Model() *model.Model {
	return &model.Model{
		Name:    "lotsizing",
		Summary: "who makes what, and when, in a chain of companies with setups and stocks",
		Auctioneer: "Find deliveries that every supplier and customer can agree on, at the least total cost. " +
			"Big, rare lots save setups but fill the stores, and each company wants the rhythm that suits itself. " +
			"On Bids you see what each end of a link wants. Step a few rounds and watch them draw together, " +
			"then steer: change a target or a price with enter, or pin it with p.",
		Company: "Each lot costs you a setup, and whatever you keep costs you every period. " +
			"On Bids your planner proposes when to take or deliver each part, beside what your partner wants. " +
			"Step to send that bid, or first change a number with enter, or pin it with p; you see the cost before you commit. " +
			"The round's prices only steer your planner: nobody pays them.",
		Methods:     methods,
		Verbs:       slices.Concat(companyVerbs, changeVerbs(), auctioneerVerbs),
		Read:        read,
		ReadPublic:  readPublic,
		ReadPrivate: readPrivate,
		Generate:    generate,
		Options:     generatorOptions,
		Template:    template,
		Sheets:      sheets,
		Tabulate:    tabulate,
	}
}

const everything = "all data, to the centre"

var methods = []model.Method{
	marketMethod,
	{
		Name: "auction", Parameters: auctionParameters,
		Summary:   "each end of a link pays a rising price for missing a target, which moves towards the greater burden",
		Discloses: "flows on its links, its total cost and its burden",
	},
	{
		Name: "lagrangian", Parameters: lagrangianParameters,
		Summary:   "one price for each link and period rises where more is asked than offered; it proves a bound",
		Discloses: "flows on its links, its total cost, its burden and a bound on its cost at the prices",
	},
	{
		Name: "imposed", Parameters: auctionParameters, Pooled: true, Discloses: everything,
		Summary: "the auction, after which a centre chooses the cheapest lots for its setups",
	},
	{
		Name: "fairest", Parameters: fairestParameters, Pooled: true, Discloses: everything,
		Summary: "a centre makes the burdens as even as it can, whatever that costs",
	},
	{
		Name: "central", Parameters: centralParameters, Pooled: true, Optimum: true, Discloses: everything,
		Summary: "a centre finds the cheapest plan, whoever carries it",
	},
}

func pooled(method string) bool {
	return slices.ContainsFunc(methods, func(m model.Method) bool { return m.Name == method && m.Pooled })
}

func (ch *chain) DefaultMethod() string { return marketName }

func (ch *chain) Mechanism(rules *model.Rules) model.Mechanism {
	b := book{chain: ch, rules: rules}
	switch rules.Method {
	case marketName:
		return newMarketplace(b)
	case "lagrangian":
		return &lagrangian{book: b}
	case "imposed":
		return &imposed{auction{book: b}}
	case "fairest":
		return &fairest{central{book: b}}
	case "central":
		return &central{book: b}
	}
	return &auction{book: b}
}
