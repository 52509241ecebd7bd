// Package carry says which rounds a key or button asks for after a move that leaves with the next one.
package carry

import "parley/engine"

// Rounds returns the move that asks for them, or "" if there are none to ask for. game is as the verb has left it.
func Rounds(game *engine.Game, seat, verb string) string {
	switch {
	case !game.Bidding():
		return ""
	case verb != "done":
		return "step"
	case game.Decision(seat) != "":
		// Being done has ended a cycle, and a round would pass over the news that opens the next.
		return ""
	}
	return "go"
}
