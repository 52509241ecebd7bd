package style

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func named(name string) Style { return Of(name, "", 1, "A") }

func TestNoStyleTakesOrAsksALoss(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(400) {
		s := Of(Hidden, "", seed, "A")
		var r Regard
		var h Haggle
		worth := 400*dice.Float64() - 200
		for turn := range 8 {
			o := Offer{Worth: worth, Money: 600*dice.Float64() - 300, Late: float64(turn) / 7, Brisk: seed%2 == 0}
			switch reply := s.Answer(&r, &h, o); {
			case reply.Act == Accept && o.Net() < 0:
				t.Fatalf("%s takes %+v", s.Name, o)
			case reply.Act == Counter && (reply.Money <= o.Money || worth+reply.Money < 0):
				t.Fatalf("%s answers %+v by asking %v", s.Name, o, reply.Money)
			}
		}
	}
}

func TestSoftTakesHalfOfWhatTermsGainIt(t *testing.T) {
	for _, o := range []Offer{{Worth: 300, Money: -150}, {Worth: -100, Money: 100}} {
		if !named(Soft).Content(Regard{}, Haggle{}, o) || named(Tough).Content(Regard{}, Haggle{}, o) {
			t.Errorf("%+v should suit soft and not tough", o)
		}
	}
}

func TestACompanyStandsByItsOwnPrice(t *testing.T) {
	for _, name := range Names() {
		var r Regard
		var h Haggle
		asked := named(name).Answer(&r, &h, Offer{Worth: -100, Money: 60}).Money
		if !named(name).Content(r, h, Offer{Worth: -100, Money: asked}) {
			t.Errorf("%s refuses the %v that it asked", name, asked)
		}
	}
}

func TestCreepingRaisesThePriceAndThenEndsTheTalk(t *testing.T) {
	var r Regard
	var h Haggle
	var replies []Reply
	for money := 10.0; money < 60; money += 10 {
		replies = append(replies, named(Fair).Answer(&r, &h, Offer{Worth: -100, Money: money}))
	}
	if replies[1].Money <= replies[0].Money || replies[1].Mood != Hardened || replies[4].Act != Leave {
		t.Errorf("the replies are %+v", replies)
	}
}

func TestTheThreatToLeaveComesOnceAndIsMeant(t *testing.T) {
	for seed := range uint64(50) {
		s := Of(Hidden, "", seed, "A")
		var r Regard
		var h Haggle
		var moods []Mood
		for !s.Left(r) {
			moods = append(moods, s.Answer(&r, &h, Offer{Worth: -100, Money: 10}).Mood)
		}
		if slices.Index(moods, Warning) != len(moods)-2 {
			t.Fatalf("%s with seed %d goes through the moods %v", s.Name, seed, moods)
		}
	}
}

func TestMirrorConcedesAsMuchAsTheOtherSide(t *testing.T) {
	r := Regard{Rapport: 20}
	var h Haggle
	first := named(Mirror).Answer(&r, &h, Offer{Worth: 400, Money: -390})
	second := named(Mirror).Answer(&r, &h, Offer{Worth: 400, Money: -315})
	if given := first.Money - second.Money; given < 74 || given > 76 {
		t.Errorf("for 75 it went from %v to %v", first.Money, second.Money)
	}
}

func TestTheParameterOverridesTheScenarioAndHiddenVaries(t *testing.T) {
	if Of(Own, Tough, 1, "A").Name != Tough || Of(Soft, Tough, 1, "A").Name != Soft || Of(Own, "", 1, "A").Name != Fair {
		t.Error("the wrong style is chosen")
	}
	if !slices.Equal(Parameter().Choices, append([]string{Own}, Names()...)) {
		t.Errorf("the parameter takes %v", Parameter().Choices)
	}
	names, thresholds := map[string]bool{}, map[float64]bool{}
	for seed := range uint64(20) {
		s := Of(Hidden, "", seed, "A")
		names[s.Name], thresholds[s.floor] = true, true
	}
	if len(names) != 4 || len(thresholds) != 20 {
		t.Errorf("20 seeds give %d styles and %d floors", len(names), len(thresholds))
	}
}
