package room

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
)

// BenchmarkRound has 60 SSH clients play at 20 tables, with a facilitator and a
// projector looking on. It times each client from the last key at its table to
// the next round on its screen. The clients run in the same process as the room.
func BenchmarkRound(b *testing.B) {
	const tables, seats, rounds = 20, 3, 10
	for _, pace := range []struct {
		name string
		// apart is the time between one table's last key and the next table's.
		apart time.Duration
	}{{"within-a-second", time.Second / tables}, {"same-instant", 0}} {
		b.Run(pace.name, func(b *testing.B) {
			config := configFor(b, "bakery")
			config.Tables = tables
			s := serve(b, config)
			s.facilitator()
			s.projector()
			var people [tables][seats]*person
			for table := range tables {
				for seat := range seats {
					people[table][seat] = s.join(fmt.Sprint("P", table*seats+seat), table+1, seat)
				}
			}
			var waits []time.Duration
			for round := 0; b.Loop(); round++ {
				if round == rounds {
					// After a different move the rounds are solved again, not replayed from the journal.
					s.order("rewind all 0")
					s.order(fmt.Sprint("as all auctioneer set deadline ", 100+len(waits)/(tables*seats)))
					round = 0
				}
				var shown [tables][seats]time.Duration
				for _, table := range people {
					table[1].types(" ")
					table[2].types(" ")
				}
				for _, table := range people {
					table[0].sees("Only you are awaited")
				}
				var watching sync.WaitGroup
				for i, table := range people {
					pressed := time.Now()
					table[0].types(" ")
					for seat, p := range table {
						watching.Go(func() {
							p.sees(inRound(round + 1))
							shown[i][seat] = time.Since(pressed)
						})
					}
					time.Sleep(pace.apart)
				}
				watching.Wait()
				for _, table := range shown {
					waits = append(waits, table[:]...)
				}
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
