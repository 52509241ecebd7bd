package bargain_test

import (
	"math"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/internal/gametest"
	"parley/engine/view"
)

func options(seat string, settings ...string) engine.Options {
	o := engine.Options{Method: "bargain", Seat: seat, Seed: 1}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		if name == "method" {
			o.Method = value
		} else {
			o.Parameters = append(o.Parameters, engine.Setting{Name: name, Value: value})
		}
	}
	return o
}

func start(t testing.TB, example, seat string, settings ...string) *player {
	return &player{Player: gametest.Start(t, gametest.Example(t, example), options(seat, settings...))}
}

// do makes moves that are separated by semicolons, and returns the last one's note.
func (p *player) do(moves string) (note string) {
	for move := range strings.SplitSeq(moves, "; ") {
		note = p.Do(move)
	}
	return note
}

// as makes a move from another seat, which must succeed.
func (p *player) as(t *testing.T, seat, moves string) {
	t.Helper()
	for move := range strings.SplitSeq(moves, "; ") {
		if _, err := p.Try(seat, move); err != nil {
			t.Fatalf("%s as %s: %v", move, seat, err)
		}
	}
}

func (p *player) refuses(t *testing.T, move, cause string) {
	t.Helper()
	if _, err := p.Try(p.Seat(), move); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s gives %v, not a refusal with %q", move, err, cause)
	}
}

func (p *player) shows(t *testing.T, seat string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(p.Shown(seat), text) {
			t.Errorf("%s is not shown %q", seat, text)
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

const everyOtherDay = "bid Flour 1 55; bid Flour 2 0; bid Flour 3 75; bid Flour 4 0; bid Flour 5 70; bid Flour 6 0"

func TestTheBakeryTakesItsFlourEveryOtherDayForNinety(t *testing.T) {
	p := start(t, "bakery", "Crumb", "style=soft")
	if note := p.do(everyOtherDay); !strings.Contains(note, "worth -60") {
		t.Errorf("the draft's note is %q", note)
	}
	p.do("offer Millstone -90; step; done")
	if o := p.Outcome(); o.Status != engine.Agreed || !near(*o.Cost, 1410) || o.Companies[0].Payment != 90 || !near(*o.Companies[0].Score, 30) {
		t.Errorf("it ends as %+v", o)
	}
}

func TestAskingMoreThanTheTermsGainIsNeverAccepted(t *testing.T) {
	for _, style := range []string{"fair", "soft", "tough", "mirror", "hidden"} {
		p := start(t, "bakery", "Crumb", "style="+style)
		for p.do(everyOtherDay); !p.Ended(); p.Steps(1) {
			p.do("offer Millstone -400")
		}
		if o := p.Outcome(); *o.Cost != *o.Fallback || o.Companies[0].Payment != 0 {
			t.Errorf("against %s it ends as %+v", style, o)
		}
		p.shows(t, "Crumb", `"leaves"`)
	}
}

func TestCreepingUpHasAPrice(t *testing.T) {
	price := func(offers string) float64 {
		p := start(t, "bakery", "Crumb")
		p.do(everyOtherDay + "; " + offers)
		return p.offer().money
	}
	if frank, crept := price("offer Millstone -300; step"), price("offer Millstone -340; step; counter -330; step; counter -320; step"); crept >= frank {
		t.Errorf("the mill offers %v after creeping, and %v at once", crept, frank)
	}
}

func TestAMoveThatCannotBeMadeIsRefusedWithItsCause(t *testing.T) {
	p := start(t, "brewery", "Tankard")
	p.refuses(t, "offer", "nothing to offer")
	p.refuses(t, "accept", "no offer")
	p.refuses(t, "counter 5", "no offer")
	p.refuses(t, "advice 1", "ask for advice first")
	p.refuses(t, "bid Malt 1 5", "20 Malt is needed by week 1")
	p.refuses(t, "bid Malt 1 240", "capacity")
	p.refuses(t, "bid Barley 1 50", `no link "Barley"`)
	p.do("bid Malt 6 55")
	p.refuses(t, "offer Oakfield 10", "Oakfield has no part in this offer")
	p.refuses(t, "offer Tankard 10", "you are Tankard")
	p.refuses(t, "offer Kilnworth 10 Kilnworth 5", "named twice")
	p.refuses(t, "offer Kilnworth 1e300", "the amount must be from")
	p.refuses(t, "offer Kilnworth NaN", "must be a number")
	p.refuses(t, "overstate 10", "no move")

	line := start(t, "frost-week", "Dairy")
	line.refuses(t, "bid Gas 1 2", "the line carries Gas at 5 to 100")
	yard := start(t, "shipyard", "Brasswell")
	yard.refuses(t, "bid Brasswell/screw 2", "no schedule was found that delivers Brasswell/screw by day 2")
}

func TestAPreviewTellsNothingOfTheAnswer(t *testing.T) {
	var previews []string
	for _, style := range []string{"soft", "tough"} {
		p := start(t, "bakery", "Crumb", "style="+style)
		p.do(everyOtherDay)
		preview, err := p.Preview(t.Context(), engine.Move{Seat: "Crumb", Words: []string{"offer", "Millstone", "-150"}})
		if err != nil {
			t.Fatal(err)
		}
		previews = append(previews, preview)
	}
	if previews[0] != previews[1] || !strings.Contains(previews[0], "+90") {
		t.Errorf("the previews are %q", previews)
	}
}

// people seats a person in every company.
func people(t *testing.T, example string) *player {
	p := start(t, example, engine.Observer)
	for _, company := range p.Scenario().Companies() {
		p.as(t, company, "autopilot off")
	}
	return p
}

func (p *player) scores() (scores []float64) {
	for _, company := range p.Scenario().Companies() {
		score, _ := p.Standing(company)
		scores = append(scores, math.Round(*score))
	}
	return scores
}

func TestYesIfTakesEffectForAllOrForNone(t *testing.T) {
	for _, answer := range []string{"accept", "reject", "autopilot off"} {
		p := people(t, "brewery")
		p.as(t, "Oakfield", "bid Barley 6 55; offer Kilnworth 500; step")
		if _, err := p.Try("Kilnworth", "accept"); err == nil || !strings.Contains(err.Error(), "could not fill") {
			t.Fatalf("the middle accepts alone, with %v", err)
		}
		p.as(t, "Kilnworth", "load; offer Tankard 200; step")
		if shown := p.Shown("Tankard"); strings.Contains(shown, "Barley") || strings.Contains(shown, "500") {
			t.Errorf("the brewery is shown the farm's part: %s", shown)
		}
		p.as(t, "Tankard", answer+"; step")
		want := []float64{0, 0, 0}
		if answer == "accept" {
			want = []float64{105, 260, 150}
		}
		if got := p.scores(); got[0] != want[0] || got[1] != want[1] || got[2] != want[2] {
			t.Errorf("after %s the scores are %v, not %v", answer, got, want)
		}
	}
}

func TestAnOfferLapsesWhenItsLinksChangeOrNobodyAnswers(t *testing.T) {
	p := people(t, "bakery")
	p.as(t, "Crumb", "bid Flour 2 0; offer Millstone -10")
	p.as(t, "Millstone", "bid Flour 4 0; offer Crumb 50; step; accept")
	if _, err := p.Try("Crumb", "accept"); err == nil {
		t.Error("an offer on a link that has since changed is still open")
	}
	p.as(t, "Crumb", "bid Flour 6 0; offer Millstone -30; step; step")
	if _, err := p.Try("Millstone", "accept"); err == nil {
		t.Error("an offer that was left unanswered is still open")
	}
	if p.as(t, "Crumb", "done"); p.Ended() {
		t.Error("the game ends while a person is not done")
	}
	if p.as(t, "Millstone", "done"); !p.Ended() || p.Outcome().Companies[0].Payment != 10 {
		t.Errorf("it ends as %+v", p.Outcome())
	}
}

func TestADraftOnASharedLineIsBalancedByThoseNamed(t *testing.T) {
	p := people(t, "frost-week")
	p.as(t, "Glasshouse", "bid Gas 3 45; bid Gas 1 10; offer Brickworks 300; step")
	if len(p.Numbers("Dairy").Offers) != 0 {
		t.Error("a company that need not move is sent the offer")
	}
	p.as(t, "Brickworks", "accept")
	if got := p.scores(); got[0] != 0 || got[1] != 210 || got[2] != 0 || got[3] != 210 {
		t.Errorf("the scores are %v", got)
	}
}

func TestTheMediatorPutsOneProposalToAllAndSeesNoBooks(t *testing.T) {
	p := start(t, "bakery", engine.Auctioneer, "style=tough")
	p.refuses(t, "offer", "standing deal")
	p.do(everyOtherDay)
	p.refuses(t, "offer Crumb 100", "must sum to 0")
	p.do("offer Crumb 150 Millstone -150; step")
	if shown := p.Shown(engine.Auctioneer); strings.Contains(shown, "1665") || strings.Contains(shown, "1410") || strings.Contains(shown, "1065") {
		t.Errorf("the mediator is shown costs: %s", shown)
	}
	if note := p.do("suggest"); !strings.Contains(note, "Your proposal is") {
		t.Errorf("the suggestion is %q", note)
	}
	p.do("close")
	if o := p.Outcome(); !near(*p.Score(engine.Auctioneer), 255) || o.Companies[0].Payment != 150 {
		t.Errorf("it ends as %+v", o)
	}
}

func TestTheResultPlotsTheOffersAndNamesAHiddenStyleOnlyBehindTheCurtain(t *testing.T) {
	p := start(t, "bakery", "Crumb", "style=hidden")
	p.do("bid Flour 2 0; offer Millstone -85; step; accept; done")
	h, err := p.Hindsight(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	find := func(title string) *view.Panel {
		for _, panel := range p.Result("Crumb", h) {
			if strings.HasPrefix(panel.Title, title) {
				return &panel
			}
		}
		return nil
	}
	plot := find("Every offer")
	if plot == nil || !strings.Contains(plot.Note, "was left on the table") || plot.Chart.Series[0].Y[0] != 255 {
		t.Fatalf("the plot is %+v", plot)
	}
	for _, series := range plot.Chart.Series[1:] {
		if series.Name == "yours" && (series.X[0] != 85 || series.Y[0] != 2.5) {
			t.Errorf("the offer of 85 is at %v, %v", series.X, series.Y)
		}
	}
	hidden := find("How the engine played")
	if p.do("reveal"); hidden != nil || find("How the engine played") == nil {
		t.Error("the style is not named exactly when the curtain is lifted")
	}
}

func TestANetworkBargainsOnceInEachCycle(t *testing.T) {
	p := start(t, "shipyard", engine.Observer, "style=fair", "deadline=4")
	p.Finish()
	first := p.Outcome()
	p.do("down Brasswell furnace 5 14")
	p.shows(t, "Keelson", "It is day 5")
	second := p.Finish()
	if second.Status != engine.Agreed || second.Rounds <= first.Rounds || *second.Cost <= *first.Cost {
		t.Errorf("the cycles end as %+v and %+v", first, second)
	}
	scheduled := gametest.Solve(t, gametest.Example(t, "rush-pumps"), options("", "deadline=6"))
	if scheduled.Status != engine.Agreed {
		t.Errorf("with the scenario's events it ends as %+v", scheduled)
	}
}

func TestUncertaintyIsRefusedWithTheReason(t *testing.T) {
	if err := gametest.Example(t, "overhaul").Check(options("")); err == nil || !strings.Contains(err.Error(), "under uncertainty") {
		t.Errorf("it gives %v", err)
	}
}

func TestAPriceMethodsDealIsHaggledOver(t *testing.T) {
	arrive := func(style string) *player {
		p := start(t, "bakery", "Crumb", "method=market", "payments=bargained", "style="+style)
		if p.Steps(100); p.offer() == nil || !near(p.offer().net, 127.5) {
			t.Fatalf("the deal arrives as %+v", p.offer())
		}
		return p
	}
	for moves, want := range map[string]float64{"accept": 127.5, "counter -200; step": 140, "reject; done": 0, "walk": 0, "step; step; step; step; step": 0} {
		p := arrive("fair")
		p.do(moves)
		if !p.Ended() || !near(*p.Score("Crumb"), want) || p.Status().Deal() != (want > 0) || p.Method() != "market" {
			t.Errorf("after %s it is %+v", moves, p.Outcome())
		}
	}
	for _, style := range []string{"fair", "tough"} {
		o := gametest.Conforms(t, gametest.Example(t, "bakery"), options("", "method=market", "payments=bargained", "style="+style))
		if o.Status != engine.Agreed || !near(*o.Cost, 1410) {
			t.Errorf("between %s companies it ends as %+v", style, o)
		}
	}
}
