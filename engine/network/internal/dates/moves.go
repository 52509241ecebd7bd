package dates

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"parley/engine/internal/doc"
	"parley/engine/internal/model"
	"parley/engine/network/internal/link"
	"parley/engine/view"
)

// Apply makes an auctioneer's move. It holds for the whole part, so that it
// outlasts a change of source.
func (n *Negotiation) Apply(ctx context.Context, messenger *model.Messenger, move model.Move) (string, error) {
	exposed, err := n.expose(ctx, messenger, move.Read().Word("link"))
	if err != nil {
		return "", err
	}
	note, err := n.steer(move)
	if exposed {
		note += " That is a company's own part, so all such parts are links from now on, and the talks start afresh."
	}
	return note, err
}

// expose makes the companies' own parts links if the auctioneer names one, and reports whether it did.
func (n *Negotiation) expose(ctx context.Context, messenger *model.Messenger, name string) (bool, error) {
	named := func(l link.Link) bool { return strings.EqualFold(l.Name, name) }
	if n.Exposed || slices.ContainsFunc(n.Links, named) {
		return false, nil
	}
	// If it names nothing the move is refused, and the companies' new start is dropped with it.
	probe := n.cycle
	probe.Links, probe.Exposed = n.Links.Bare(), true
	if err := probe.begin(ctx, messenger, n.Now, false); err != nil || !slices.ContainsFunc(probe.Links, named) {
		return false, err
	}
	n.Exposed = true
	return true, n.Start(ctx, messenger, n.Now)
}

func (n *Negotiation) steer(move model.Move) (string, error) {
	args := move.Read()
	l := n.Links.Pick(args)
	day, price, held := int(l.Target), l.Price, link.Pinned
	switch move.Verb {
	case "target", "price":
		held = link.Once
	case "unpin target", "unpin price":
		held = link.Free
	}
	aboutTarget := move.Verb == "target" || move.Verb == "pin target" || move.Verb == "unpin target"
	if held == link.Once || held == link.Pinned && args.More() {
		if aboutTarget {
			day = args.Day("day", n.Pub.Clock.Days, 0, doc.MaxHorizon)
		} else {
			price = args.Number("price", 0, doc.MaxMagnitude)
		}
	}
	if err := args.Done(); err != nil {
		return "", err
	}
	if aboutTarget {
		return n.setTarget(l, day, held)
	}
	return n.setPrice(l, price, held)
}

func (n *Negotiation) setTarget(l *link.Link, day int, held link.Hold) (string, error) {
	switch latest := 2*max(l.Promised, l.Requested) + link.MaxPostponement; {
	case held == link.Free && l.TargetHeld == link.Free:
		return "", fmt.Errorf("the target of %s is not pinned", l.Name)
	case held == link.Free:
	case l.Contract != nil && l.Requested < n.Now:
		return "", n.Pub.Clock.Refuse("%s has been delivered, and %s started on day %d", l.Name, l.Order, l.Requested)
	case day <= n.Now+l.Transit:
		return "", n.Pub.Clock.Refuse("nothing can be made and reach %s by day %d", l.Customer, day)
	case day > latest:
		return "", n.Pub.Clock.Refuse("day %d is far past both bids for %s; choose day %d at the latest", day, l.Name, latest)
	}
	part := n.Links.RivalsOf(l)
	for i := range part {
		part[i].TargetHeld = held
		if held != link.Free {
			part[i].Target = float64(day)
		}
	}
	switch held {
	case link.Free:
		return fmt.Sprintf("The target of %s follows the bids again.", l.Name), nil
	case link.Once:
		return n.Pub.Clock.Say("Next round %s must deliver %s by day %d if it can, and %s waits until then.", l.Supplier, l.Name, day, l.Customer), nil
	}
	return n.Pub.Clock.Say("From now on %s must deliver %s by day %d, and %s waits until then. If it cannot, there is no deal.", l.Supplier, l.Name, day, l.Customer), nil
}

func (n *Negotiation) setPrice(l *link.Link, price float64, held link.Hold) (string, error) {
	if held == link.Free && l.PriceHeld == link.Free {
		return "", fmt.Errorf("the price of %s is not pinned", l.Name)
	}
	was, part := l.Price, n.Links.RivalsOf(l)
	for i := range part {
		part[i].Price, part[i].PriceHeld = price, held
		part[i].Temper()
	}
	switch held {
	case link.Free:
		return fmt.Sprintf("The price of %s moves again, from %s.", l.Name, view.Number(price)), nil
	case link.Once:
		return n.Pub.Clock.Say("Next round a day on %s is worth %s, not %s: that is what hurries %s and pays %s to wait.",
			l.Name, view.Number(price), view.Number(was), l.Supplier, l.Customer), nil
	}
	return n.Pub.Clock.Say("A day on %s is worth %s until you unpin it.", l.Name, view.Number(price)), nil
}

func (n *Negotiation) Words(seat model.Seat, placeholder string) []string {
	switch placeholder {
	case "LINK":
		return n.Seen(seat).Names()
	case "COMPANY":
		return n.Pub.Names
	}
	return nil
}

// seen are the links that a seat may know of.
func (n *Negotiation) Seen(seat model.Seat) link.Links {
	if seat.Role == model.Company {
		return n.Links.Of(n.Pub.Names[seat.Company])
	}
	return n.Links
}
