package lotsizing

import (
	"fmt"
	"slices"
	"strconv"
)

// horizon is the periods that everyone plans for.
type horizon struct {
	periods int
	// unit is what the scenario calls a period: "week".
	unit string
}

// when names a period, counted from 0, for people: "week 3".
func (h horizon) when(t int) string { return h.unit + " " + strconv.Itoa(t+1) }

// during is when with its preposition: "in week 3", "on day 3".
func (h horizon) during(t int) string {
	if h.unit == "day" {
		return "on " + h.when(t)
	}
	return "in " + h.when(t)
}

// numbers lists the periods as people count them.
func (h horizon) numbers() []string {
	numbers := make([]string, h.periods)
	for t := range numbers {
		numbers[t] = strconv.Itoa(t + 1)
	}
	return numbers
}

// item is one product or part, known only to its maker.
type item struct {
	name                   string
	holdingCost, setupCost float64
	setupTime, unitTime    float64
	demand                 []float64
	needs                  []need
	stock                  float64
	leadTime               int
}

// need is how much of a part one unit of an item uses up (a in the paper).
type need struct {
	part     string
	quantity float64
}

// link is a part that one company makes for an item of another. Its flows are
// in units of the part.
type link struct {
	// name is the part's, or "part/user" where the part has several links.
	name         string
	part, user   string
	maker, taker string
}

// partner is the company at the other end.
func (l link) partner(company string) string {
	if l.maker == company {
		return l.taker
	}
	return l.maker
}

// company is all that one company knows.
type company struct {
	horizon
	name, briefing string
	capacity       []float64
	items          []item
	// links are its own, in the chain's order. Messages list them in this order.
	links []link
}

func (c *company) Name() string     { return c.name }
func (c *company) Briefing() string { return c.briefing }

func (c *company) itemNames() []string {
	names := make([]string, len(c.items))
	for i, it := range c.items {
		names[i] = it.name
	}
	return names
}

func linkNames(links []link) []string {
	names := make([]string, len(links))
	for l, k := range links {
		names[l] = k.name
	}
	return names
}

// chain is what everyone knows: who supplies whom with what.
type chain struct {
	horizon
	companies []string
	links     []link
	// ends gives each link's maker and taker as indices, by side.
	ends [][2]int
	// seats gives each company's links, in the order of its messages.
	seats [][]linkSide
}

// side is an end of a link.
type side int

const (
	maker side = iota
	taker
)

// linkSide is one company's end of a link of the chain.
type linkSide struct {
	link int
	side side
}

func newChain(h horizon, companies []string, links []link) *chain {
	ch := &chain{horizon: h, companies: companies, links: links, seats: make([][]linkSide, len(companies))}
	for l, k := range links {
		ends := [2]int{slices.Index(companies, k.maker), slices.Index(companies, k.taker)}
		ch.ends = append(ch.ends, ends)
		for s, c := range ends {
			ch.seats[c] = append(ch.seats[c], linkSide{l, side(s)})
		}
	}
	return ch
}

func (ch *chain) Companies() []string { return ch.companies }

// problem is a whole scenario.
type problem struct {
	chain     *chain
	companies []*company
}

// newProblem finds the links between checked companies and hands each its own.
func newProblem(h horizon, companies []*company) *problem {
	makers := map[string]string{}
	names := make([]string, len(companies))
	for c, co := range companies {
		names[c] = co.name
		for _, it := range co.items {
			makers[it.name] = co.name
		}
	}
	var links []link
	for _, co := range companies {
		for _, it := range co.items {
			for _, n := range it.needs {
				if makers[n.part] != co.name {
					links = append(links, link{part: n.part, user: it.name, maker: makers[n.part], taker: co.name})
				}
			}
		}
	}
	nameLinks(links)
	ch := newChain(h, names, links)
	for c, co := range companies {
		for _, end := range ch.seats[c] {
			co.links = append(co.links, links[end.link])
		}
	}
	return &problem{ch, companies}
}

// nameLinks gives each link the shortest name that tells it from the others.
func nameLinks(links []link) {
	users, taken := map[string]int{}, map[string]bool{}
	for _, k := range links {
		users[k.part]++
	}
	for l, k := range links {
		name := k.part
		if users[k.part] > 1 {
			name += "/" + k.user
		}
		links[l].name = name
		for n := 2; taken[links[l].name]; n++ {
			links[l].name = fmt.Sprintf("%s/%d", name, n)
		}
		taken[links[l].name] = true
	}
}
