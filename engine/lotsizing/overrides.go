package lotsizing

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
	"parley/engine/view"
)

// spot is one target, or one price, of a link.
type spot struct {
	Price bool `json:"price,omitempty"`
	Link  int  `json:"link"`
	// Side matters where each end has a price of its own.
	Side   side `json:"side,omitempty"`
	Period int  `json:"period"`
}

// override is the auctioneer's value for the next round or, if Pinned, for all to come.
type override struct {
	spot
	Value  float64 `json:"value"`
	Pinned bool    `json:"pinned,omitempty"`
}

type overrides []override

func (os overrides) at(s spot) (override, bool) {
	if n := slices.IndexFunc(os, func(o override) bool { return o.spot == s }); n >= 0 {
		return os[n], true
	}
	return override{}, false
}

func (os overrides) pinned() overrides {
	return slices.DeleteFunc(os, func(o override) bool { return !o.Pinned })
}

// desk makes and shows the auctioneer's moves for a method with targets or prices.
type desk struct {
	*book
	overrides *overrides
	// sided is set where each end of a link has its own price, which cannot be negative.
	sided bool
	dial  func(spot) *float64
}

// apply makes one of the moves target and price, with their pin and unpin
// forms. It returns the override that it has set, if any.
func (d desk) apply(move model.Move) (note string, set *override, err error) {
	action, _, _ := strings.Cut(move.Verb, " ")
	args := move.Read()
	at := d.readSpot(args, strings.HasSuffix(move.Verb, "price"))
	if len(d.chain.links) == 0 {
		return "", nil, errors.New("there is no link between companies in this scenario")
	}
	o := override{spot: at, Value: *d.dial(at), Pinned: action == "pin"}
	if action != "unpin" && (action != "pin" || args.More()) {
		o.Value = d.readValue(args, at)
	}
	if err := args.Done(); err != nil {
		return "", nil, err
	}
	old, had := d.overrides.at(at)
	*d.overrides = slices.DeleteFunc(*d.overrides, func(o override) bool { return o.spot == at })
	if action == "unpin" {
		if !had {
			return "", nil, fmt.Errorf("%s is not pinned", d.name(at))
		}
		return fmt.Sprintf("You free %s; it moves with the bids again.", d.name(at)), nil, nil
	}
	if most := sum(d.Required[at.Link][at.Period:]); !at.Price && o.Value > most*(1+slack) {
		k := d.chain.links[at.Link]
		return "", nil, fmt.Errorf("%s needs only %s %s from %s on", k.taker, view.Number(most), k.part, d.chain.when(at.Period))
	}
	o.Pinned = o.Pinned || old.Pinned
	note = fmt.Sprintf("For the next round %s is %s, not %s.", d.name(at), view.Number(o.Value), view.Number(*d.dial(at)))
	if o.Pinned {
		note = fmt.Sprintf("You pin %s at %s.", d.name(at), view.Number(o.Value))
	}
	*d.overrides, *d.dial(at) = append(*d.overrides, o), o.Value
	return note, &o, nil
}

func (d desk) readSpot(args *model.Args, price bool) spot {
	at := spot{Price: price, Link: args.Pick("link", linkNames(d.chain.links))}
	if price && d.sided && len(d.chain.links) > 0 {
		k := d.chain.links[at.Link]
		at.Side = side(args.Pick("company on that link", []string{k.maker, k.taker}))
	}
	at.Period = args.Whole(d.chain.unit, 1, d.chain.periods) - 1
	return at
}

func (d desk) readValue(args *model.Args, at spot) float64 {
	switch {
	case !at.Price:
		return args.Number("quantity", 0, mostMade)
	case d.sided:
		return args.Number("price", 0, doc.MaxMagnitude)
	}
	return args.Number("price", -doc.MaxMagnitude, doc.MaxMagnitude)
}

func (d desk) name(at spot) string {
	what := "the target for"
	if at.Price && d.sided {
		what = d.chain.companies[d.chain.ends[at.Link][at.Side]] + "'s price on"
	} else if at.Price {
		what = "the price of"
	}
	return fmt.Sprintf("%s %s %s", what, d.chain.links[at.Link].name, d.chain.during(at.Period))
}

// cell shows a target or price, with the auctioneer's moves on it.
func (d desk) cell(seat model.Seat, at spot, why string) view.Cell {
	o, overridden := d.overrides.at(at)
	c := view.Cell{Text: view.Number(*d.dial(at)), Why: why, Pinned: o.Pinned}
	if at.Price && !overridden {
		c.Text = view.Number(roughly(*d.dial(at)))
	}
	if overridden {
		c.Tone, c.Why = view.Strong, "The auctioneer has set this for the next round."
		if o.Pinned {
			c.Why = "The auctioneer has pinned this, so the bids no longer move it."
		}
	}
	if seat.Role != model.Auctioneer {
		return c
	}
	verb, words := "target", []string{d.chain.links[at.Link].name}
	if at.Price {
		verb = "price"
		if d.sided {
			words = append(words, d.chain.companies[d.chain.ends[at.Link][at.Side]])
		}
	}
	editable(&c, verb, append(words, fmt.Sprint(at.Period+1))...)
	return c
}

// editable gives a cell the move that sets it and the one that pins or frees it.
func editable(c *view.Cell, verb string, words ...string) {
	c.Edit, c.Value, c.Pin = model.Line(verb, words...), c.Text, model.Line("pin "+verb, words...)
	if c.Pinned {
		c.Pin = model.Line("unpin "+verb, words...)
	}
}

// Words completes the placeholders of the auctioneer's moves.
func (b *book) Words(_ model.Seat, placeholder string) []string {
	switch placeholder {
	case "LINK":
		return linkNames(b.chain.links)
	case "COMPANY":
		return b.chain.companies
	case "PERIOD":
		return b.chain.numbers()
	}
	return nil
}
