package planner

import (
	"math"
	"slices"
)

// A path is the cheapest way found to a state at the end of a period: a stretch
// at one level that began after the state numbered from.
type path struct {
	cost float64
	from int32
}

type state struct {
	path
	level float64
}

// corner is a flow at which a cell's cost can be least.
type corner struct {
	flow, cost float64
	level      int
}

type corners struct {
	n    int
	at   [4]corner
	idle float64 // the cell's cost without flow
}

// ladder holds the levels one product can flow at. With the totals priced, a
// constant stretch is cheapest on a kink of one of its cells, so no other level matters.
type ladder struct {
	levels    []float64
	cells     []corners
	paths     []path // by level and run length, for the last period
	low, high int    // the levels whose paths are current
}

// program is the dynamic program for a problem whose totals are priced. A
// period's states are its idle states, by periods since the last run, and then
// each product's running states, by run length up to MinRun.
type program struct {
	*Problem
	idles, width int
	ladders      []ladder
	states       []state
	must         []int // the product that has to flow in each period
	entries      []path
	idleCost     float64
}

const (
	anything   = -1
	impossible = -2
)

var unreached = path{cost: math.Inf(1)}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// load prepares the program for a problem, reusing its memory.
func (g *program) load(p *Problem) {
	g.Problem = p
	g.idles = max(1, min(p.Changeover, p.Periods))
	g.width = g.idles + len(p.Products)*p.MinRun
	g.states = resize(g.states, (p.Periods+1)*g.width)
	g.entries = resize(g.entries, p.MinRun)
	g.ladders = resize(g.ladders, len(p.Products))
	g.must = resize(g.must, p.Periods)
	for t := range g.must {
		g.must[t] = anything
	}
	g.idleCost = 0
	for i := range p.Products {
		g.loadProduct(i)
	}
}

func (g *program) loadProduct(i int) {
	cells, l := g.Products[i].Cells, &g.ladders[i]
	l.levels, l.cells = l.levels[:0], resize(l.cells, g.Periods)
	var scratch [4]float64
	var low, high float64
	for t := range cells {
		if c := &cells[t]; c.open() {
			kinks := c.kinks(scratch[:0])
			if c.Low == low && c.High == high {
				kinks = kinks[2:] // the limits seldom vary: spare the sort their copies
			}
			low, high, l.levels = c.Low, c.High, append(l.levels, kinks...)
		}
	}
	slices.Sort(l.levels)
	l.levels = slices.Compact(l.levels)
	l.paths = resize(l.paths, len(l.levels)*g.MinRun)
	for t := range cells {
		c, k := &cells[t], &l.cells[t]
		k.n, k.idle = 0, c.at(0)
		g.idleCost += k.idle
		if c.Must && g.must[t] == anything {
			g.must[t] = i
		} else if c.Must {
			g.must[t] = impossible
		}
		if !c.open() {
			continue
		}
		for _, flow := range c.kinks(scratch[:0]) {
			k.at[k.n] = corner{flow, c.at(flow), search(l.levels, flow)}
			k.n++
		}
	}
}

// search is the index of a level. slices.BinarySearch would also order NaNs, at thrice the cost.
func search(levels []float64, flow float64) int {
	low, high := 0, len(levels)-1
	for low < high {
		if mid := (low + high) / 2; levels[mid] < flow {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}

// solve returns the least cost when each unit of product i earns reward[i], and
// writes flows of that cost. It is +Inf when no flows keep the rules on runs.
func (g *program) solve(reward []float64, flow [][]float64) float64 {
	for s := range g.width {
		g.states[s].path = unreached
	}
	g.states[g.idles-1].cost = g.idleCost
	for i := range g.ladders {
		g.ladders[i].low, g.ladders[i].high = 0, -1
	}
	for t := range g.Periods {
		g.stayIdle(t)
		for i := range g.Products {
			g.run(t, i, reward[i])
		}
	}
	best, last := unreached, g.Periods*g.width
	for s := range g.idles {
		g.consider(&best, last+s, 0)
	}
	for i := range g.Products {
		g.consider(&best, last+g.completed(i), 0)
	}
	if !math.IsInf(best.cost, 1) {
		g.trace(int(best.from), flow)
	}
	return best.cost
}

// completed is the state in which product i's run is long enough to end.
func (g *program) completed(i int) int { return g.idles + (i+1)*g.MinRun - 1 }

func (g *program) consider(best *path, from int, extra float64) {
	if cost := g.states[from].cost + extra; cost < best.cost {
		*best = path{cost, int32(from)}
	}
}

func (g *program) stayIdle(t int) {
	before, now := t*g.width, g.states[(t+1)*g.width:]
	for s := range g.idles {
		now[s].path = unreached
	}
	if g.must[t] != anything {
		return
	}
	g.consider(&now[g.idles-1].path, before+g.idles-1, 0)
	for s := 1; s < g.idles; s++ {
		g.consider(&now[s].path, before+s-1, 0)
	}
	for i := range g.Products {
		g.consider(&now[0].path, before+g.completed(i), g.Products[i].Change)
	}
}

// enter finds, for each run length, the cheapest way to begin a new stretch of product i in period t.
func (g *program) enter(t, i int) {
	before, change := t*g.width, g.Products[i].Change
	first := before + g.idles + i*g.MinRun
	for k := range g.entries {
		g.entries[k] = unreached
		if k > 0 {
			g.consider(&g.entries[k], first+k-1, change)
		}
	}
	g.consider(&g.entries[g.MinRun-1], first+g.MinRun-1, change)
	if t == 0 {
		change = 0
	}
	g.consider(&g.entries[0], before+g.idles-1, change)
	if g.Changeover == 0 {
		for j := range g.Products {
			if j != i {
				g.consider(&g.entries[0], before+g.completed(j), change+g.Products[j].Change)
			}
		}
	}
}

// run extends product i's running states to period t.
func (g *program) run(t, i int, reward float64) {
	l, cell := &g.ladders[i], &g.Products[i].Cells[t]
	k := &l.cells[t]
	now := g.states[(t+1)*g.width+g.idles+i*g.MinRun:][:g.MinRun]
	for s := range now {
		now[s].path = unreached
	}
	if k.n == 0 || g.must[t] != anything && g.must[t] != i {
		l.low, l.high = 0, -1
		return
	}
	g.enter(t, i)
	least, centre := math.Inf(1), 0
	for _, c := range k.at[:k.n] {
		if cost := c.cost - reward*c.flow; cost < least {
			least, centre = cost, c.level
		}
	}
	// A level dearer than the cell's best by two changes is never worth holding,
	// and by convexity those worth holding lie side by side.
	limit, fixed := least+2*g.Products[i].Change, cell.Fee-k.idle
	g.hold(l, centre, least+fixed, now)
	low, high := centre, centre
	for ; low > k.at[0].level; low-- {
		cost := cell.at(l.levels[low-1]) - reward*l.levels[low-1]
		if cost >= limit {
			break
		}
		g.hold(l, low-1, cost+fixed, now)
	}
	for ; high < k.at[1].level; high++ {
		cost := cell.at(l.levels[high+1]) - reward*l.levels[high+1]
		if cost >= limit {
			break
		}
		g.hold(l, high+1, cost+fixed, now)
	}
	l.low, l.high = low, high
}

// hold extends the paths at one level by a period that costs cost.
func (g *program) hold(l *ladder, level int, cost float64, now []state) {
	last := len(now) - 1
	paths, held := l.paths[level*len(now):][:len(now)], level >= l.low && level <= l.high
	for k := last; k >= 0; k-- {
		best := g.entries[k]
		if held {
			if k == last && paths[k].cost <= best.cost {
				best = paths[k]
			}
			if k > 0 && paths[k-1].cost <= best.cost {
				best = paths[k-1]
			}
		}
		best.cost += cost
		paths[k] = best
		if best.cost < now[k].cost {
			now[k] = state{best, l.levels[level]}
		}
	}
}

func (g *program) trace(at int, flow [][]float64) {
	for i := range flow {
		clear(flow[i])
	}
	for at >= g.width {
		s := g.states[at]
		if running := at%g.width - g.idles; running >= 0 {
			row := flow[running/g.MinRun]
			for t := int(s.from) / g.width; t < at/g.width; t++ {
				row[t] = s.level
			}
		}
		at = int(s.from)
	}
}
