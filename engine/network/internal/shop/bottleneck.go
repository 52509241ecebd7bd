package shop

// bottleneck is a bound from the work that each job must put through one machine type: none of it starts before the
// least head, and the least tail follows the last of it. Prices miss this where one order closes many others.
func (l *layout) bottleneck() float64 {
	if len(l.rivals) > 0 {
		return 0
	}
	type load struct{ head, work, tail int }
	bound, loads := 0.0, make([]load, len(l.Machines))
	for _, j := range l.jobs {
		root := &l.Orders[j.root]
		if root.Optional || root.Fee != 0 {
			return 0
		}
		for m := range loads {
			loads[m] = load{head: never, tail: never}
		}
		for _, t := range l.tasks[j.from:j.to] {
			if on := &loads[t.options[0].Machine]; len(t.options) == 1 {
				*on = load{min(on.head, t.head), on.work + t.shortest, min(on.tail, t.tail)}
			}
		}
		end := 0
		for m, on := range loads {
			if count := l.Machines[m].Count; on.work > 0 && count > 0 {
				end = max(end, on.head+(on.work+count-1)/count+on.tail)
			}
		}
		bound += root.EndCost(end, l.Squared)
	}
	return bound
}
