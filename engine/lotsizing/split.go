package lotsizing

import (
	"slices"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
)

// Split writes the chain as the public file. A company's file has its own
// table as in a scenario, and its links.
func (p *problem) Split() (public []byte, private [][]byte) {
	var w doc.Writer
	p.chain.write(&w)
	for _, name := range p.chain.companies {
		w.Record("company")
		w.Set("name", doc.Str(name))
	}
	writeLinks(&w, p.chain.links)
	for _, c := range p.companies {
		var own doc.Writer
		c.horizon.write(&own)
		c.write(&own)
		writeLinks(&own, c.links)
		private = append(private, own.Bytes())
	}
	return w.Bytes(), private
}

func (h horizon) write(w *doc.Writer) {
	w.Set("periods", doc.Int(h.periods))
	if h.unit != "period" {
		w.Set("period_name", doc.Str(h.unit))
	}
}

func (c *company) write(w *doc.Writer) {
	w.Record("company")
	w.Set("name", doc.Str(c.name))
	if c.briefing != "" {
		w.Set("briefing", doc.Str(c.briefing))
	}
	w.Set("capacity", doc.Series(c.capacity))
	for _, it := range c.items {
		it.write(w)
	}
}

func (it item) write(w *doc.Writer) {
	unless := func(usual float64, key string, x float64) {
		if x != usual {
			w.Set(key, doc.Num(x))
		}
	}
	w.Record("company", "item")
	w.Set("name", doc.Str(it.name))
	w.Set("holding_cost", doc.Num(it.holdingCost))
	w.Set("setup_cost", doc.Num(it.setupCost))
	unless(0, "setup_time", it.setupTime)
	unless(1, "unit_time", it.unitTime)
	unless(0, "stock", it.stock)
	unless(0, "lead_time", float64(it.leadTime))
	if sum(it.demand) > 0 {
		w.Set("demand", doc.Series(it.demand))
	}
	var needs []doc.Field
	for _, n := range it.needs {
		needs = append(needs, doc.F(n.part, doc.Num(n.quantity)))
	}
	if needs != nil {
		w.Set("needs", doc.Inline(needs...))
	}
}

func writeLinks(w *doc.Writer, links []link) {
	for _, k := range links {
		w.Record("link")
		w.Set("name", doc.Str(k.name))
		w.Set("part", doc.Str(k.part))
		w.Set("maker", doc.Str(k.maker))
		w.Set("user", doc.Str(k.user))
		w.Set("taker", doc.Str(k.taker))
	}
}

// readLinks reads the links and has each checked further.
func readLinks(root *doc.Table, check func(*doc.Table, link)) []link {
	var links []link
	names := doc.NewIndex("link")
	for _, t := range root.Tables("link") {
		k := link{name: names.Add(t.Get("name")), part: t.Name("part"), user: t.Name("user"), maker: t.Name("maker"), taker: t.Name("taker")}
		if k.maker == k.taker {
			t.Problem("taker", "a link joins two companies; name another taker than %s", k.maker)
		}
		check(t, k)
		links = append(links, k)
	}
	return links
}

func readPublic(root *doc.Table) model.Public {
	r := newReader(root)
	for _, t := range root.SomeTables("company", doc.MaxCompanies) {
		r.companies.Add(t.Get("name"))
	}
	links := readLinks(root, func(t *doc.Table, k link) {
		r.companies.Find(k.maker, t.Get("maker"))
		r.companies.Find(k.taker, t.Get("taker"))
	})
	if !root.OK() {
		return nil
	}
	return newChain(r.horizon, r.companies.Names(), links)
}

func readPrivate(root *doc.Table) model.Private {
	r := newReader(root)
	tables := root.SomeTables("company", 1)
	if len(tables) == 0 {
		root.Skip()
		return nil
	}
	c := r.company(tables[0])
	c.links = readLinks(root, func(t *doc.Table, k link) {
		switch c.name {
		case k.maker:
			r.items.Find(k.part, t.Get("part"))
		case k.taker:
			user, known := r.items.Find(k.user, t.Get("user"))
			if known && !slices.ContainsFunc(c.items[user].needs, func(n need) bool { return n.part == k.part }) {
				t.Problem("part", "%s does not need %s; add it to the item's needs", k.user, k.part)
			}
		default:
			t.Problem("maker", "%s is at neither end of this link; remove it", c.name)
		}
	})
	for i, needs := range r.needs {
		for _, n := range needs {
			_, own := r.items.Lookup(n.Name)
			if !own && !slices.ContainsFunc(c.links, func(k link) bool { return k.part == n.Name && k.user == c.items[i].name }) {
				n.Problem("no link brings %s; split the whole scenario again to add one", n.Name)
			}
		}
	}
	r.checkItems(root)
	return c
}
