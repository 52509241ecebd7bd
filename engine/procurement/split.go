package procurement

import (
	"parley/engine/internal/doc"
	"parley/engine/internal/model"
)

// Split writes the manufacturer's file, which holds the orders and the
// suppliers' names, and for each supplier a file with its own bids alone.
func (p *problem) Split() (public []byte, private [][]byte) {
	var w doc.Writer
	w.Set("rebidding", doc.Bool(p.plant.rebidding))
	p.plant.writeOrders(&w)
	for _, c := range p.catalogues {
		w.Record("supplier")
		w.Set("name", doc.Str(c.name))
		var own doc.Writer
		c.write(&own)
		private = append(private, own.Bytes())
	}
	return w.Bytes(), private
}

func readPublic(root *doc.Table) model.Public {
	p := readOrders(root).plant
	p.rebidding = root.BoolOr("rebidding", false)
	names := doc.NewIndex("supplier")
	for _, t := range supplierTables(root) {
		p.suppliers = append(p.suppliers, readSupplierName(t.Get("name"), names))
	}
	return p
}

func readPrivate(root *doc.Table) model.Private {
	c := &catalogue{}
	for _, t := range root.SomeTables("supplier", 1) {
		c.name, c.briefing = readSupplierName(t.Get("name"), doc.NewIndex("supplier")), t.TextOr("briefing", "")
		for _, b := range t.Tables("bids") {
			c.bids = append(c.bids, readListing(b))
		}
	}
	return c
}

func (p *plant) writeOrders(w *doc.Writer) {
	for _, o := range p.orders {
		w.Record("order")
		w.Set("name", doc.Str(o.name))
		w.Set("duration", doc.Int(o.duration))
		w.Set("due", doc.Int(o.due))
		w.Set("late_cost", doc.Num(o.lateCost))
		if o.revenue > 0 {
			w.Set("revenue", doc.Num(o.revenue))
		}
		if len(o.components) > 0 {
			w.Set("components", doc.ListOf(o.components, doc.Str))
		}
	}
}

func (c *catalogue) write(w *doc.Writer) {
	w.Record("supplier")
	w.Set("name", doc.Str(c.name))
	if c.briefing != "" {
		w.Set("briefing", doc.Str(c.briefing))
	}
	bids := make([]doc.Literal, len(c.bids))
	for k, b := range c.bids {
		fields := []doc.Field{
			doc.F("order", doc.Str(b.order)), doc.F("component", doc.Str(b.component)),
			doc.F("day", doc.Int(b.day)), doc.F("price", doc.Num(b.price)),
		}
		if b.floor < b.price {
			fields = append(fields, doc.F("floor", doc.Num(b.floor)))
		}
		bids[k] = doc.Inline(fields...)
	}
	w.Set("bids", doc.Lines(bids...))
}
