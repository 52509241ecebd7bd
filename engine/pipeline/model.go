// Package pipeline is the model of suppliers and buyers on one shared line, after
// Nishi, "Distributed Supply Chain Planning for Multiple Companies with Limited
// Local Information" (2009).
package pipeline

import (
	"parley/engine/internal/model"
)

const name = "pipeline"

// The methods.
const (
	methodMarket     = "market"
	methodAugmented  = "augmented"
	methodPenalty    = "penalty"
	methodLagrangian = "lagrangian"
	methodCentral    = "central"
)

// Model describes the pipeline model to the engine.
func Model() *model.Model {
	return &model.Model{
		Name:    name,
		Summary: "suppliers and buyers agree on what flows when through one shared line",
		Auctioneer: "You run the line. What the suppliers put in must equal what the buyers take out, period by period, " +
			"and only one product can flow at a time. You see every bid, but not why it was made. " +
			"Prices rise where buyers want more than is offered, and a growing penalty on every unit of imbalance pulls the bids together. " +
			"Step a few rounds and watch Bids. Where they stay apart, set a target flow or a price there. " +
			"Your score is what the deal saves against the fallback.",
		Company: "You must move your totals through a line that you share with the others, and every unit away from your wish costs you. " +
			"Each round your planner bids a flow for every period, weighing your costs against the prices and the penalty for imbalance; " +
			"those two only steer the bids, and nobody pays them. " +
			"On Bids, press enter to change a bid for one round, or p to pin it: no deal may then differ from it. " +
			"Your score is what you save against the fallback, plus any side payment.",
		Methods:     methods(),
		Verbs:       verbs(),
		Read:        read,
		ReadPublic:  readPublic,
		ReadPrivate: readPrivate,
		Generate:    generate,
		Options:     options,
		Template:    template,
		Sheets:      sheets,
		Tabulate:    tabulate,
	}
}

func methods() []model.Method {
	const offers = "flows, pinned flows, and one total cost for each bid or proposed plan"
	return []model.Method{{
		Name: methodMarket, Parameters: marketParameters,
		Summary:   "prices and line rents, then passes under a rising penalty; keeps the best deal and a bound",
		Discloses: offers + "; a least cost at given prices, for the bound",
	}, {
		Name: methodAugmented, Parameters: augmentedParameters,
		Summary:   "prices and a rising penalty on imbalance, until the bids agree (Nishi's ALDC)",
		Discloses: offers,
	}, {
		Name: methodPenalty, Parameters: penaltyParameters,
		Summary:   "a rising penalty on imbalance, without prices",
		Discloses: offers,
	}, {
		Name: methodLagrangian, Parameters: lagrangianParameters,
		Summary:   "prices alone, with each round's bids repaired into a plan; gives a bound",
		Discloses: offers + "; a least cost at given prices, for the bound",
	}, {
		Name: methodCentral, Parameters: centralParameters, Pooled: true, Optimum: true,
		Summary:   "the best plan and bound found with everyone's data in one place",
		Discloses: "everything",
	}}
}

// The moves.
const (
	verbBid         = "bid"
	verbPinBid      = "pin bid"
	verbUnpinBid    = "unpin bid"
	verbAdvice      = "advice"
	verbChange      = "change"
	verbTarget      = "target"
	verbPinTarget   = "pin target"
	verbUnpinTarget = "unpin target"
	verbPrice       = "price"
	verbPinPrice    = "pin price"
	verbUnpinPrice  = "unpin price"
	verbPenalty     = "penalty"
)

func verbs() []model.Verb {
	negotiated := []string{methodMarket, methodAugmented, methodPenalty, methodLagrangian}
	priced := []string{methodMarket, methodAugmented, methodLagrangian}
	penalised := []string{methodMarket, methodAugmented, methodPenalty}
	company := func(name, args, help string) model.Verb {
		return model.Verb{Name: name, Args: args, Help: help, Roles: model.Company, Methods: negotiated}
	}
	auctioneer := func(methods []string, name, args, help string) model.Verb {
		return model.Verb{Name: name, Args: args, Help: help, Roles: model.Auctioneer, Methods: methods}
	}
	return []model.Verb{
		company(verbBid, "PRODUCT PERIOD FLOW", "bid this flow in the next round; your planner re-plans the rest"),
		company(verbPinBid, "PRODUCT PERIOD [FLOW]", "insist on a flow in every bid and in the deal"),
		company(verbUnpinBid, "[PRODUCT] [PERIOD]", "free one pinned flow, a product's, or all"),
		company(verbAdvice, "", "drop your edits and take your planner's bid; pins stay"),
		{
			Name: verbChange, Args: "KEY PRODUCT PERIOD VALUE", Roles: model.Company, Reopens: true,
			Help: "change your wish or one of your costs, in one period or in all",
		},
		auctioneer(negotiated, verbTarget, "PRODUCT PERIOD FLOW", "ask for this flow through the line in the next round"),
		auctioneer(negotiated, verbPinTarget, "PRODUCT PERIOD [FLOW]", "require a flow through the line in every round and in the deal"),
		auctioneer(negotiated, verbUnpinTarget, "[PRODUCT] [PERIOD]", "drop one target, a product's, or all"),
		auctioneer(priced, verbPrice, "PRODUCT PERIOD PRICE", "set a price for the next round"),
		auctioneer(priced, verbPinPrice, "PRODUCT PERIOD [PRICE]", "hold a price in every round"),
		auctioneer(priced, verbUnpinPrice, "[PRODUCT] [PERIOD]", "free one price, a product's, or all"),
		auctioneer(penalised, verbPenalty, "RATE", "set the penalty on a unit of imbalance; it rises on from there"),
	}
}
