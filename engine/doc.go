// Package engine plays negotiations: seats, moves, rounds, views, fairness and
// the outcome, for any model.
//
// It is a state machine. A Game never changes; Play returns the next one. The
// engine does no I/O and reads no clock, so the same scenario, seed and moves
// give the same game on any number of cores.
//
//	s, err := scenario.Load("bakery")
//	g, err := engine.Start(ctx, s, engine.Options{Seat: engine.Auctioneer})
//	g, note, err := g.Play(ctx, engine.Move{Seat: engine.Auctioneer, Words: []string{"step"}})
package engine
