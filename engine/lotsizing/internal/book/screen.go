package book

import (
	"fmt"
	"slices"

	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/message"
)

func screen(ch *chain.Chain, c int, k message.Kind, reply message.Answer) error {
	if settled, err := screenMarket(ch, c, k, reply); settled {
		return err
	}
	silent := slices.Contains([]message.Kind{message.TellPartners, message.TellFallback, message.TellKeep, message.TellBest, message.AskLots, message.AskQuoter, message.AskSoonest}, k)
	if silent || reply.Stuck && (k == message.AskOpening || k == message.AskDraft || k == message.AskFill) {
		return nil
	}
	links := len(ch.Seats[c])
	misheld := func(cells []message.Cell) bool { return message.Misfits(ch.Horizon, message.Conditions{Fixed: cells}) }
	lacksLeast := k == message.AskRequirements && ch.Elastic && !ch.Fits(reply.Least, links)
	if lacksLeast || !ch.Fits(reply.Flows, links) || reply.Held != nil && len(reply.Held) != links || slices.ContainsFunc(reply.Held, misheld) {
		return fmt.Errorf("the answer of %s does not fit its links and periods", ch.Companies[c])
	}
	return nil
}

// screenMarket checks the answers to the market's own requests. It is false for other kinds.
func screenMarket(ch *chain.Chain, c int, k message.Kind, reply message.Answer) (settled bool, err error) {
	if k != message.AskBound {
		return k == message.AskCan || reply.Stuck && k == message.AskConfirm, nil
	}
	rows, misfit := slices.Concat(reply.Ahead, reply.Rents), func(row []float32) bool { return row != nil && len(row) != ch.Periods }
	if max(len(reply.Ahead), len(reply.Rents)) > len(ch.Seats[c]) || slices.ContainsFunc(rows, misfit) {
		return true, fmt.Errorf("the bound of %s does not fit its links and periods", ch.Companies[c])
	}
	return true, nil
}
