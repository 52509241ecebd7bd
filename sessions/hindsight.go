package sessions

import (
	"context"
	"strings"
	"sync"

	"parley/engine"
)

type hindsightMemo struct {
	sync.Mutex
	known *engine.Hindsight
}

// Hindsight is Game.Hindsight, worked out once for everyone who looks at an ending.
func (m Moment) Hindsight(ctx context.Context) (engine.Hindsight, error) {
	ending := m.at
	for ending.parent != nil && keepsEnding(ending.Line) {
		ending = ending.parent
	}
	memo := &ending.hindsight
	memo.Lock()
	defer memo.Unlock()
	if memo.known == nil {
		h, err := m.Game.Hindsight(ctx)
		if err != nil {
			return h, err
		}
		memo.known = &h
	}
	return *memo.known, nil
}

// keepsEnding tells the moves that leave a finished negotiation and its data as they are.
func keepsEnding(line string) bool {
	verb, _, _ := strings.Cut(line, " ")
	return verb == "reveal" || verb == "seat" || verb == "advance"
}
