package ground

import (
	"context"
	"encoding/json"

	"parley/engine/internal/bargain"
	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
)

// Sound plays a round of the sounding, and returns its plan with as many days as possible left as they stand.
func (g *Ground) Sound(ctx context.Context, messenger *model.Messenger, standing bargain.Terms) (bargain.Terms, error) {
	apart := &model.Messenger{Companies: messenger.Companies, Call: func(ctx context.Context, company int, sent json.RawMessage) (json.RawMessage, error) {
		return model.Ask[json.RawMessage](ctx, messenger, company, link.Sound{Kind: link.KindSound, Request: sent})
	}}
	planned, err := g.Sounding.Round(ctx, apart, g.Tender, g.Tender.Links.Dated(standing), g.rules.Seed)
	if planned == nil {
		return nil, err
	}
	terms := make(bargain.Terms, len(standing))
	for i, l := range planned {
		day := bargain.NoOrder
		if l.Wanted {
			day = min(max(int(standing[i][0]), l.Promised), l.Requested)
		}
		terms[i] = []float64{float64(day)}
	}
	agenda := g.agenda()
	_, err = model.AskAll[json.RawMessage](ctx, messenger, func(c int) link.Sound {
		found := link.Sound{Kind: link.KindSound, Terms: bargain.Terms{}}
		for _, l := range agenda.Of(c) {
			found.Terms = append(found.Terms, terms[l])
		}
		return found
	})
	return terms, err
}
