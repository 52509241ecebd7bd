package bargain_test

import (
	"context"
	"encoding/json"
	"strings"
	"sync"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/scenario"
)

// machines is a game across machines without the wire: a host, and each company's own game.
type machines struct {
	t         *testing.T
	host      *engine.Game
	companies []*engine.Game

	lock     sync.Mutex
	attempts map[int]*engine.Attempt
}

// apart splits an example, with a person in its first company.
func apart(t *testing.T, example string, o engine.Options) *machines {
	public, private, err := scenario.Split(gametest.Example(t, example))
	if err != nil {
		t.Fatal(err)
	}
	m := &machines{t: t}
	for c, part := range private {
		g, err := engine.Join(gametest.Parse(t, string(part)), o.Method, o.Seed, c == 0)
		if err != nil {
			t.Fatal(err)
		}
		m.companies = append(m.companies, g)
	}
	m.settle(engine.Start(m.context(), gametest.Parse(t, string(public)), o))
	return m
}

func (m *machines) context() context.Context {
	m.attempts = map[int]*engine.Attempt{}
	return engine.WithCourier(m.t.Context(), func(ctx context.Context, c int, request json.RawMessage) (reply json.RawMessage, err error) {
		m.lock.Lock()
		defer m.lock.Unlock()
		if m.attempts[c] == nil {
			if m.attempts[c], err = m.companies[c].Attempt(); err != nil {
				return nil, err
			}
		}
		reply, after, err := m.attempts[c].Answer(ctx, request)
		if after != nil {
			m.companies[c] = after
		}
		return reply, err
	})
}

// settle takes the host's next game, and has every company hear of it.
func (m *machines) settle(host *engine.Game, err error) {
	m.t.Helper()
	for c := 0; err == nil && c < len(m.companies); c++ {
		var bulletin json.RawMessage
		if bulletin, err = host.Bulletin(c, true); err == nil {
			m.companies[c], err = m.companies[c].Hear(bulletin)
		}
	}
	if m.host = host; err != nil {
		m.t.Fatal(err)
	}
}

// do makes the person's moves, and the host's steps.
func (m *machines) do(moves string) {
	m.t.Helper()
	for line := range strings.SplitSeq(moves, "; ") {
		move := engine.Move{Seat: engine.Auctioneer, Words: strings.Fields(line)}
		if line != "step" {
			move.Seat = m.companies[0].Seat()
			next, _, err := m.companies[0].Play(m.t.Context(), move)
			if err != nil {
				m.t.Fatalf("%s: %v", line, err)
			}
			if m.companies[0], move.Words = next, []string{next.Referral()}; next.Referral() == "" {
				continue
			}
		}
		host, _, err := m.host.Play(m.context(), move)
		m.settle(host, err)
	}
}

func TestABargainAcrossMachinesEndsAsOnOneAndTellsTheHostNoCostUntilThen(t *testing.T) {
	m := apart(t, "bakery", options(engine.Auctioneer, "style=soft"))
	m.do(everyOtherDay + "; offer Millstone -90; step")
	if score, _ := m.companies[0].Standing("Crumb"); !near(*score, 30) {
		t.Errorf("the bakery's own machine scores it %v", *score)
	}
	for _, cost := range []string{":660", ":750", ":1065"} {
		if strings.Contains(string(m.host.State()), cost) {
			t.Errorf("the host holds the cost %s", cost)
		}
	}
	m.do("done")
	if o := m.host.Outcome(); o.Status != engine.Agreed || !near(*o.Cost, 1410) || !near(*m.companies[0].Score("Crumb"), 30) {
		t.Errorf("it ends as %+v", o)
	}
}

func TestEveryModelBargainsAcrossMachines(t *testing.T) {
	for _, example := range made {
		m := apart(t, example, options(engine.Auctioneer, "deadline=3"))
		m.do("advice; advice 1; offer; step; autopilot on; step; step")
		if o := m.host.Outcome(); o.Status != engine.Agreed || !m.companies[0].Ended() {
			t.Errorf("%s ends as %+v", example, o)
		}
	}
}

func TestASoundingAcrossMachinesFindsWhatItDoesOnOne(t *testing.T) {
	o := options(engine.Auctioneer, "deadline=3")
	m := apart(t, "winches", o)
	m.do("autopilot on; step; step; step")
	if apart, alone := m.host.Outcome(), gametest.Solve(t, gametest.Example(t, "winches"), o); *alone.Score <= 0 || !near(*apart.Cost, *alone.Cost) {
		t.Errorf("it costs %v across machines and %v on one, which saves %v", *apart.Cost, *alone.Cost, *alone.Score)
	}
}

func TestPaymentsAreHaggledOverAcrossMachines(t *testing.T) {
	m := apart(t, "bakery", options(engine.Auctioneer, "method=market", "payments=bargained"))
	for len(m.host.Deciding()) == 0 {
		m.do("step")
	}
	m.do("counter -200; step")
	if o := m.host.Outcome(); o.Status != engine.Agreed || !near(*m.companies[0].Score("Crumb"), 140) {
		t.Errorf("it ends as %+v", o)
	}
}
