package web

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"parley/engine"
	"parley/examples"
)

func TestAnExampleOfEachModelIsPlayedOnPages(t *testing.T) {
	t.Parallel()
	models := map[string]bool{}
	for _, name := range examples.Names() {
		room := roomFor(t, name)
		if models[room.Scenario.Model()] || len(room.Scenario.Source()) > 20_000 {
			continue
		}
		models[room.Scenario.Model()] = true
		t.Run(name, func(t *testing.T) {
			s := serve(t, room, Config{})
			ann, cy := s.join("Ann", 1, room.Scenario.Companies()[0]), s.join("Cy", 1, engine.Auctioneer)
			ann.tour().does("ready", "step")
			cy.tour().does("ready", "step").sees("round 1")
			ann.sees("round 1").tour()
			s.order("next now")
			for _, p := range []*page{ann, cy} {
				p.sees("game 2", "You play").tour().sees("Download my debrief of game 1").neverSaw("ZgotmplZ", "NaN", "style=", "src=")
			}
		})
	}
}

func TestAValueIsPreviewedAndSentAsItWasMeant(t *testing.T) {
	t.Parallel()
	s := serve(t, roomFor(t, "bakery"), Config{})
	ann := s.join("Ann", 1, "Crumb").does("tab", "Bids").sees(`value="bid Flour 1"`)
	before := s.game(1)
	bid := func(typed string) []field { return []field{{"text", "bid Flour 1"}, {"word", typed}} }
	ann.send(request{Preview: true, Fields: bid("６５")})
	ann.sees(`class="quiet" role="status">`, "You take 65 Flour")
	if s.game(1) != before {
		t.Error("a preview was played")
	}
	ann.send(request{Do: "move", Fields: bid("1,250")})
	ann.sees("could be 1250 or 1.250")
	ann.send(request{Do: "move", Fields: bid("62,5")})
	ann.sees(`value="62.5"`)
}

func TestBeingDoneOnAPagePlaysOnToTheDeal(t *testing.T) {
	t.Parallel()
	s := serve(t, roomFor(t, "brewery"), Config{})
	s.join("Ann", 1, "Tankard").does("send", "done").sees("Deal:")
}

func TestDataIsChangedOnlyOnPurpose(t *testing.T) {
	t.Parallel()
	ann := serve(t, roomFor(t, "bakery"), Config{}).join("Ann", 1, "Crumb")
	ann.does("tab", "Plan").sees("capacity").neverSaw(`value="change`)
	ann.does("tab", "Moves").sees(`id="move-change-capacity" class="panel" data-do="move" data-preview data-confirm`)
}

func TestASeatIsTakenBackWithItsPassAndItsDebriefTakenAway(t *testing.T) {
	t.Parallel()
	s := serve(t, roomFor(t, "bakery"), Config{})
	first := s.open(hello{Code: s.code}, nil).does("name", "Ann").does("sit", "").sees("Ann as Crumb")
	pass := s.desk.Survey(1).People.Grid.Rows[0].Cells[2].Text
	second := s.open(hello{Code: s.code}, nil).does("name", "ann").sees("already has a seat")
	if second.try("pass", "guess") {
		t.Error("a wrong pass was taken")
	}
	second.does("pass", pass).does("move", "walk").sees("Download my debrief", `name="code" value="`+s.code)
	if last := first.ends(); !last.Farewell {
		t.Errorf("the older page would fight for the seat: %+v", last)
	}
	for typed, status := range map[[2]string]int{{s.code, pass}: http.StatusOK, {s.code, "guess"}: http.StatusForbidden, {"", pass}: http.StatusForbidden} {
		response := must(http.PostForm(s.base+"debrief", url.Values{"name": {"Ann"}, "code": {typed[0]}, "pass": {typed[1]}, "game": {"1"}}))
		body := string(must(io.ReadAll(response.Body)))
		_ = response.Body.Close()
		if response.StatusCode != status || strings.Contains(body, "as Crumb knows it") != (status == http.StatusOK) {
			t.Errorf("the code and pass %s gave %s", typed, response.Status)
		}
	}
	s.shut()
	if last := second.ends(); last.Farewell || last.AskCode {
		t.Errorf("the page would not come back after a restart: %+v", last)
	}
}

// BenchmarkRound has 200 pages play at 70 tables, with a desk and a projector
// looking on. It times each from the last Ready at its table to the next round
// on its page. The pages' side of each socket runs in the room's process.
func BenchmarkRound(b *testing.B) {
	const tables, people, rounds = 70, 200, 10
	for _, pace := range []struct {
		name string
		// apart is the time between one table's last Ready and the next table's.
		apart time.Duration
	}{{"within-a-second", time.Second / tables}, {"same-instant", 0}} {
		b.Run(pace.name, func(b *testing.B) {
			room := roomFor(b, "bakery")
			room.Tables = tables
			s := serve(b, room, Config{})
			s.open(hello{Role: "desk", Code: s.secret}, nil)
			s.open(hello{Role: "projector", Code: s.code}, nil)
			var seated [tables][]*page
			for i := range people {
				p := s.join(fmt.Sprint("P", i), i%tables+1, room.Scenario.Seats()[i/tables]).does("tab", []string{"Bids", "Overview"}[i%2])
				p.await("", func() bool { p.forgets = true; return true })
				seated[i%tables] = append(seated[i%tables], p)
			}
			var mu sync.Mutex
			var waits []time.Duration
			for round := 0; b.Loop(); round++ {
				if round == rounds {
					s.order("next now")
					round = 0
					for i := range people {
						seated[i%tables][i/tables].sees("round 0").does("tab", []string{"Bids", "Overview"}[i%2])
					}
				}
				for _, table := range seated {
					for _, p := range table[1:] {
						p.does("ready", "step")
					}
				}
				var watching sync.WaitGroup
				begun := time.Now()
				for i, table := range seated {
					// The clock runs from when the press is due, so a late one counts against the room.
					pressed := begun.Add(time.Duration(i) * pace.apart)
					time.Sleep(time.Until(pressed))
					table[0].send(request{Do: "ready", Fields: []field{{"text", "step"}}})
					for _, p := range table {
						watching.Go(func() {
							p.sees(fmt.Sprintf(">round %d of", round+1))
							mu.Lock()
							defer mu.Unlock()
							waits = append(waits, time.Since(pressed))
						})
					}
				}
				watching.Wait()
			}
			slices.Sort(waits)
			for unit, share := range map[string]int{"median-ms": 50, "p95-ms": 95, "worst-ms": 100} {
				b.ReportMetric(waits[(len(waits)-1)*share/100].Seconds()*1000, unit)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
		})
	}
}
