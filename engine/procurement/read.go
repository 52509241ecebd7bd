package procurement

import (
	"slices"
	"strings"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
)

// maxOrders is ten times the largest problem that is benchmarked.
const maxOrders = 5000

// orderBook is a plant being read, with the places that later checks point to.
type orderBook struct {
	*plant
	index      *doc.Index
	components []doc.Entry // by part
}

func read(root *doc.Table) model.Problem {
	orders := readOrders(root)
	p := &problem{plant: orders.plant}
	names, bidFor := doc.NewIndex("supplier"), make([]bool, len(orders.parts))
	for _, t := range supplierTables(root) {
		c := &catalogue{name: readSupplierName(t.Get("name"), names), briefing: t.TextOr("briefing", "")}
		for _, b := range t.Tables("bids") {
			bid := readListing(b)
			if part, ok := orders.find(b, bid); ok {
				bidFor[part] = true
			}
			p.plant.rebidding = p.plant.rebidding || b.Has("floor")
			c.bids = append(c.bids, bid)
		}
		p.catalogues, p.plant.suppliers = append(p.catalogues, c), append(p.plant.suppliers, c.name)
	}
	for part, component := range orders.components {
		if !bidFor[part] {
			order, _ := orders.names(part)
			component.Problem("order %q has no bid for %q; add one to a supplier's bids, or take it out of components", order, component.Name)
		}
	}
	return p
}

func readOrders(root *doc.Table) orderBook {
	book := orderBook{plant: &plant{}, index: doc.NewIndex("order")}
	for _, t := range root.SomeTables("order", maxOrders) {
		o := order{
			name:     book.index.Add(t.Get("name")),
			duration: t.Int("duration", 1, doc.MaxHorizon),
			due:      t.Int("due", 0, doc.MaxHorizon),
			lateCost: t.Number("late_cost", doc.NonNegative),
			revenue:  t.NumberOr("revenue", 0, doc.NonNegative),
		}
		for _, component := range t.NameEntries("components") {
			o.components, book.components = append(o.components, component.Name), append(book.components, component)
		}
		book.add(o)
	}
	return book
}

// find returns the part that a bid is for, or reports that there is none.
func (book orderBook) find(t *doc.Table, bid listing) (int, bool) {
	j, ok := book.index.Find(bid.order, t.Get("order"))
	if !ok {
		return 0, false
	}
	o := &book.orders[j]
	c := slices.Index(o.components, bid.component)
	switch {
	case c >= 0:
		return o.firstPart + c, true
	case len(o.components) == 0:
		t.Problem("component", "order %q has no components; list %q in its components, or remove the bid", o.name, bid.component)
	default:
		t.Problem("component", "order %q has no component %q; %s", o.name, bid.component, doc.Hint(bid.component, o.components))
	}
	return 0, false
}

func supplierTables(root *doc.Table) []*doc.Table {
	tables := root.Tables("supplier")
	if len(tables) > doc.MaxCompanies {
		root.Problem("supplier", "there are %d suppliers; keep to %d or fewer", len(tables), doc.MaxCompanies)
	}
	return tables
}

func readSupplierName(v doc.Value, names *doc.Index) string {
	name := names.Add(v)
	if strings.EqualFold(name, "auctioneer") || strings.EqualFold(name, "observer") {
		v.Problem("%q is the name of a seat; give the supplier another", name)
	}
	return name
}

func readListing(t *doc.Table) listing {
	price := t.Get("price")
	bid := listing{partKey: partKey{t.Name("order"), t.Name("component")}, day: t.Int("day", 0, doc.MaxHorizon), price: price.Number(doc.NonNegative)}
	bid.floor = t.NumberOr("floor", bid.price, doc.NonNegative)
	if price.OK() && bid.floor > bid.price {
		t.Problem("floor", "the floor of %s is above the price of %s for %s; a floor is the least the supplier would take, so lower it or raise the price",
			model.Exact(bid.floor), model.Exact(bid.price), partName(bid.order, bid.component))
	}
	return bid
}
