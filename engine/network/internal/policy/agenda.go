package policy

// happening is a kind of event in a Run.
type happening uint64

const (
	freed happening = iota
	refilled
	readied
	wake
)

// event packs a day, a happening and its machine, pool or order, so that events
// sort as numbers and the same way whenever they were announced.
type event uint64

const subjectBits = 28

func newEvent(day int, what happening, subject int) event {
	return event(day)<<32 | event(what)<<subjectBits | event(subject)
}

func (e event) day() int        { return int(e >> 32) }
func (e event) what() happening { return happening(uint32(e) >> subjectBits) }
func (e event) subject() int    { return int(e & (1<<subjectBits - 1)) }

// agenda is a binary heap. container/heap would allocate for each event.
type agenda []event

func (a *agenda) push(e event) {
	h := append(*a, e)
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2] > e; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *a = e, h
}

func (a *agenda) pop() event {
	h := *a
	first, e, n := h[0], h[len(h)-1], len(h)-1
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1] < h[child] {
			child++
		}
		if e <= h[child] {
			break
		}
		h[i], i = h[child], child
	}
	h[i], *a = e, h[:n]
	return first
}
