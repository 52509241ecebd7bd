package lotsizing

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"parley/engine/internal/model"
	"parley/engine/view"
)

func (m *member) Panels(screen view.Screen) []view.Panel {
	if m.Bid == nil {
		return nil
	}
	switch screen {
	case view.Bids:
		return m.bidPanels(m.shop())
	case view.Plan:
		s := m.shop()
		return []view.Panel{m.lotPanel(s), m.costBars(s), m.loadBars(s), m.stockPanel(s), m.demandPanel(s), m.itemPanel(s)}
	}
	return nil
}

// bidPanels sets the company's bid, with any edits not yet sent, against its partners'.
func (m *member) bidPanels(s *shop) []view.Panel {
	var panels []view.Panel
	for l, e := range s.ends {
		rows := []view.Row{m.ownRow(s, l)}
		var apart []view.Row
		if m.Partners != nil {
			partner, theirs := e.partner(m.given.name), m.Partners[l]
			total, due := cumulate(theirs), cumulate(e.required)
			rows = append(rows, s.row(partner+" "+(1-e.side).bids(), func(t int) view.Cell {
				return quantity(theirs[t], s.whyBid(partner, e.link, 1-e.side, t, theirs[t], total[t], due[t]))
			}))
			var flows [2][]float64
			flows[e.side], flows[1-e.side] = m.Bid.Flows[l], theirs
			apart = []view.Row{s.apartRow("apart", e.link, flows[maker], flows[taker])}
		}
		if m.Kept != nil && slices.Contains(withTargets, m.method) {
			apart = append(apart, s.dealRow(e.link, m.Kept.Flows[l]))
		}
		title := fmt.Sprintf("%s buys %s from %s", e.taker, e.name, e.maker)
		if e.side == maker {
			title = fmt.Sprintf("%s sells %s to %s", e.maker, e.name, e.taker)
		}
		panels = append(panels, view.Panel{Title: title, Grid: s.grid(slices.Concat(rows, m.termRows(s, l), apart)...)})
	}
	return panels
}

func (m *member) ownRow(s *shop, l int) view.Row {
	e, flow := s.ends[l], m.Bid.Flows[l]
	stocks := s.stocks(e.item, m.Bid)
	return s.row(m.given.name+" "+e.side.bids(), func(t int) view.Cell {
		lot := view.Number(m.Bid.Lots[e.item][t])
		why := fmt.Sprintf("A lot of %s %s %s uses this much %s.", lot, e.user, s.during(t), e.part)
		switch {
		case e.side == maker:
			why = fmt.Sprintf("%s makes %s %s %s and keeps %s. Whatever it delivers, it need not store.",
				e.maker, lot, e.part, s.during(t), view.Number(stocks[t]))
		case flow[t] == 0:
			why = fmt.Sprintf("%s makes no %s %s, which saves a setup of %s.", e.taker, e.user, s.during(t), view.Number(s.items[e.item].setupCost))
		}
		return m.heldCell(hold{Row: l, Period: t}, e.name, why)
	})
}

// heldCell shows a flow or lot with the moves that edit and pin it.
func (m *member) heldCell(h hold, name, why string) view.Cell {
	c := quantity(h.in(m.Bid), why)
	if n := slices.IndexFunc(m.Holds, h.sameCell); n >= 0 {
		c.Tone, c.Pinned, c.Why = view.Strong, m.Holds[n].Pinned, "Set by hand for this round. "+why
		if c.Pinned {
			c.Why = "Pinned, in the deal too. " + why
		}
	}
	if slices.Contains(withBids, m.method) {
		verb := "bid"
		if h.Lot {
			verb = "lot"
		}
		editable(&c, verb, name, strconv.Itoa(h.Period+1))
	}
	return c
}

// termRows shows the targets and prices that the bid answers.
func (m *member) termRows(s *shop, l int) []view.Row {
	if m.Terms == nil {
		return nil
	}
	given, flow := m.Terms[l], m.Bid.Flows[l]
	var rows []view.Row
	if given.Penalty != nil {
		rows = append(rows, s.row("target", func(t int) view.Cell {
			return view.Cell{Text: view.Number(given.Target[t]), Why: "The flow that the auctioneer pushes both ends towards. It moves towards the bid of whoever reports the greater burden."}
		}), s.row("price to miss", func(t int) view.Cell {
			miss := math.Abs(flow[t] - given.Target[t])
			return quantity(roughly(given.Penalty[t]), fmt.Sprintf("The planner counts this for each unit off the target: %s for the %s now. It rises while the bid misses, but nobody pays it.",
				view.Number(miss*given.Penalty[t]), view.Number(miss)))
		}))
	}
	if given.Price != nil {
		rows = append(rows, s.row("price", func(t int) view.Cell {
			return quantity(roughlyIn(given.Price, t), fmt.Sprintf("The planner counts this for each unit that changes hands %s: %s in all. Nobody pays it.",
				s.during(t), view.Number(given.Price[t]*flow[t])))
		}))
	}
	return rows
}

func (m *member) lotPanel(s *shop) view.Panel {
	grid := s.grid()
	for i, it := range s.items {
		lots := m.Bid.Lots[i]
		grid.Rows = append(grid.Rows, s.row(it.name, func(t int) view.Cell {
			why := fmt.Sprintf("No lot %s, which saves a setup of %s.", s.during(t), view.Number(it.setupCost))
			if lots[t] > 0 {
				why = fmt.Sprintf("This lot costs a setup of %s and takes %s of the capacity of %s.",
					view.Number(it.setupCost), view.Number(it.setupTime+it.unitTime*lots[t]), view.Number(s.companies[0].capacity[t]))
				if it.leadTime > 0 {
					why += " It arrives " + s.during(t+it.leadTime) + "."
				}
			}
			return m.heldCell(hold{Lot: true, Row: i, Period: t}, it.name, why)
		}))
	}
	return view.Panel{Title: m.given.name + " makes", Grid: grid}
}

func (m *member) stockPanel(s *shop) view.Panel {
	grid := s.grid()
	for i, it := range s.items {
		stocks, size := s.stocks(i, m.Bid), sum(m.Bid.Lots[i])+it.stock
		grid.Rows = append(grid.Rows, s.row(it.name, func(t int) view.Cell {
			stock := tidy(stocks[t]-slack*size, size)
			return quantity(stock, fmt.Sprintf("Left at the end of %s. At %s a unit it costs %s.",
				s.when(t), view.Number(it.holdingCost), view.Number(stock*it.holdingCost)))
		}))
	}
	return view.Panel{Title: m.given.name + " keeps in stock", Grid: grid}
}

func (m *member) costBars(s *shop) view.Panel {
	var setups, holding float64
	for i := range s.items {
		itemSetups, itemHolding := s.itemCost(i, m.Bid)
		setups, holding = setups+itemSetups, holding+itemHolding
	}
	return view.Panel{Title: m.given.name + " pays for", Side: true, Bars: &view.Bars{Bars: []view.Bar{
		{Label: "setups", Value: setups, Text: view.Number(setups)},
		{Label: "stock", Value: holding, Text: view.Number(holding)},
	}}}
}

func (m *member) loadBars(s *shop) view.Panel {
	bars := &view.Bars{Full: 1}
	for t, load := range s.loads(m.Bid)[0] {
		bar := view.Bar{Label: s.when(t), Text: "shut"}
		if capacity := s.companies[0].capacity[t]; capacity > 0 {
			bar.Value, bar.Text = min(1, load/capacity), view.Percent(load/capacity)
		}
		if bar.Value > 1-tolerance {
			bar.Tone = view.Strong
		}
		bars.Bars = append(bars.Bars, bar)
	}
	return view.Panel{Title: m.given.name + "'s load", Side: true, Bars: bars}
}

// dataCell shows one of the company's numbers with the move that changes it.
func dataCell(x float64, why, key string, words ...string) view.Cell {
	c := quantity(x, why)
	c.Edit, c.Value = model.Line("change "+key, words...), model.Exact(x)
	return c
}

func (m *member) demandPanel(s *shop) view.Panel {
	grid := s.grid(s.row("capacity", func(t int) view.Cell {
		return dataCell(s.companies[0].capacity[t], "The time for setups and lots "+s.during(t)+".", "capacity", strconv.Itoa(t+1))
	}))
	for i, it := range s.items {
		if sum(it.demand)+sum(m.given.items[i].demand) > 0 {
			grid.Rows = append(grid.Rows, s.row(it.name, func(t int) view.Cell {
				return dataCell(it.demand[t], "What outside customers take "+s.during(t)+". It cannot be late.", "demand", it.name, strconv.Itoa(t+1))
			}))
		}
	}
	return view.Panel{Title: m.given.name + "'s capacity and demand", Grid: grid}
}

func (m *member) itemPanel(s *shop) view.Panel {
	grid := &view.Grid{}
	for _, k := range itemKeys {
		grid.Columns = append(grid.Columns, k.column)
	}
	for i, it := range s.items {
		row := view.Row{Label: it.name}
		for _, k := range itemKeys {
			x := *s.companies[0].number(change{Key: k.key, Item: i})
			row.Cells = append(row.Cells, dataCell(x, "This is "+k.meaning+". Only "+m.given.name+" knows it.", k.key, it.name))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return view.Panel{Title: m.given.name + "'s items", Grid: grid}
}
