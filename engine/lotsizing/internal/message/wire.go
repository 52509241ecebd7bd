package message

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// A search sends tens of thousands of passes, and encoding/json would take three times as long as all the planning.
// So they are written and read here. Each is a JSON object of lists of numbers, with its keys in a fixed order.

const passKey, replyKey = "pass", "standing"

// The limits keep a stranger's message from costing much time or memory.
const mostProposals, mostSweeps = 1 << 20, 4

var errPass = errors.New("the message is no proper part of a pass")

// IsPass reports whether a request is a Pass rather than a Request.
func IsPass(request []byte) bool { return bytes.HasPrefix(request, []byte(`{"`+passKey+`":`)) }

// Encode writes the pass as JSON.
func (p *Pass) Encode() []byte {
	w := newWriter(len(p.Changes))
	w.open(passKey)
	if p.Number > 0 {
		w.numbers(float64(p.Number), flag(p.Keep), flag(p.Urgent), flag(p.Thrifty), p.Heat, p.Weight, p.Sweeps, float64(p.First))
	}
	w.proposals("take", p.Take)
	w.counters(p.Counters)
	w.changes(p.Changes)
	w.proposals("shortlist", p.Shortlist)
	return w.end()
}

// Decode reads what Encode wrote, into the pass's own memory.
func (p *Pass) Decode(data []byte) error {
	r := reader{rest: data}
	*p = Pass{Take: p.Take[:0], Counters: p.Counters[:0], Changes: p.Changes[:0], Shortlist: p.Shortlist[:0]}
	if r.open(passKey) && r.more() {
		p.Number, p.Keep, p.Urgent = r.index(math.MaxInt32), r.number() != 0, r.number() != 0
		p.Thrifty = r.number() != 0
		p.Heat, p.Weight, p.Sweeps, p.First = r.number(), r.number(), r.number(), r.index(mostProposals)
		r.bad = r.bad || r.more() || p.Heat <= 0 || p.Sweeps < 0 || p.Sweeps > mostSweeps
	}
	p.Take, p.Counters = r.proposals("take", p.Take), r.counters(p.Counters)
	p.Changes, p.Shortlist = r.changes(p.Changes), r.proposals("shortlist", p.Shortlist)
	return r.end()
}

// Encode writes the reply as JSON.
func (p *PassReply) Encode() []byte {
	w := newWriter(len(p.Changes) + len(p.Quotes)/2)
	w.open(replyKey)
	w.numbers(p.Cost, flag(p.Short), float64(p.Work), float64(p.Proposed))
	w.changes(p.Changes)
	if len(p.Quotes) > 0 {
		w.open("quotes")
		for _, q := range p.Quotes {
			w.whole(q.Proposal)
			w.whole(q.Steps)
		}
	}
	w.proposals("refused", p.Refused)
	w.counters(p.Counters)
	return w.end()
}

// Decode reads what Encode wrote, into the reply's own memory.
func (p *PassReply) Decode(data []byte) error {
	r := reader{rest: data}
	p.Reset()
	if !r.open(replyKey) {
		return errPass
	}
	p.Cost, p.Short, p.Work, p.Proposed = r.number(), r.number() != 0, r.index(math.MaxInt32), r.index(mostProposals)
	r.bad = r.bad || r.more()
	p.Changes = r.changes(p.Changes)
	for open := r.open("quotes"); open && r.more(); {
		p.Quotes = append(p.Quotes, Quote{r.index(mostProposals), Steps(r.number(), StepsInHeat)})
	}
	p.Refused, p.Counters = r.proposals("refused", p.Refused), r.counters(p.Counters)
	return r.end()
}

func flag(set bool) float64 {
	if set {
		return 1
	}
	return 0
}

// writer ends every number with a comma, and takes the last one back when it closes a list.
type writer struct{ data []byte }

func newWriter(changes int) writer { return writer{append(make([]byte, 0, 160+32*changes), '{')} }

func (w *writer) open(key string) {
	if len(w.data) > 1 {
		w.data = append(bytes.TrimSuffix(w.data, []byte{','}), ']', ',')
	}
	w.data = append(append(append(w.data, '"'), key...), '"', ':', '[')
}

func (w *writer) end() []byte { return append(bytes.TrimSuffix(w.data, []byte{','}), ']', '}') }

func (w *writer) whole(n int) {
	if n >= 0 && n < 10 {
		w.data = append(w.data, byte('0'+n), ',')
	} else {
		w.data = append(strconv.AppendInt(w.data, int64(n), 10), ',')
	}
}

func (w *writer) numbers(xs ...float64) {
	for _, x := range xs {
		if math.Abs(x) < 1e15 && x == math.Trunc(x) {
			w.whole(int(x))
		} else {
			w.data = append(strconv.AppendFloat(w.data, x, 'g', -1, 64), ',')
		}
	}
}

func (w *writer) proposals(key string, numbers []int) {
	if len(numbers) > 0 {
		w.open(key)
		for _, n := range numbers {
			w.whole(n)
		}
	}
}

func (w *writer) counters(counters []Counter) {
	if len(counters) > 0 {
		w.open("counters")
		for _, c := range counters {
			w.numbers(float64(c.Proposal), c.Part)
		}
	}
}

func (w *writer) changes(changes []Change) {
	if len(changes) > 0 {
		w.open("changes")
		for _, c := range changes {
			w.whole(c.Proposal)
			w.whole(c.Link)
			w.whole(c.From)
			w.whole(c.To)
			w.numbers(c.Quantity)
		}
	}
}

// reader notes a fault in bad, after which every list seems to have ended.
type reader struct {
	rest []byte
	bad  bool
}

// open enters the list under a key, if that comes next.
func (r *reader) open(key string) bool {
	end := len(key) + len(`,"":[`)
	if r.bad || len(r.rest) < end || string(r.rest[2:2+len(key)]) != key || string(r.rest[end-3:end]) != `":[` {
		return false
	}
	r.rest = r.rest[end:]
	return true
}

// more reports whether the list goes on, and leaves it if not.
func (r *reader) more() bool {
	if len(r.rest) > 0 && r.rest[0] == ']' {
		r.rest = r.rest[1:]
		return false
	}
	return !r.bad
}

func (r *reader) end() error {
	if r.bad || string(r.rest) != "}" {
		return errPass
	}
	return nil
}

func (r *reader) number() float64 {
	const mostDigits = 15
	end, whole, plain := 0, 0, true
	for ; end < len(r.rest) && r.rest[end] != ',' && r.rest[end] != ']'; end++ {
		if digit := r.rest[end] - '0'; digit < 10 {
			whole = 10*whole + int(digit)
		} else {
			plain = plain && end == 0 && r.rest[0] == '-'
		}
	}
	x := float64(whole)
	switch {
	case end == 0 || end == len(r.rest):
		r.bad = true
		return 0
	case !plain || end > mostDigits:
		var err error
		x, err = strconv.ParseFloat(string(r.rest[:end]), 64)
		r.bad = r.bad || err != nil || math.IsNaN(x) || math.Abs(x) > 1e100
	case r.rest[0] == '-':
		x = -x
	}
	if r.rest[end] == ',' {
		end++
	}
	r.rest = r.rest[end:]
	return x
}

// index reads a whole number from 0 to most.
func (r *reader) index(most float64) int {
	x := r.number()
	if !(x >= 0 && x <= most) {
		r.bad = true
		return 0
	}
	return int(x)
}

func (r *reader) proposals(key string, numbers []int) []int {
	for open := r.open(key); open && r.more(); {
		numbers = append(numbers, r.index(mostProposals))
	}
	return numbers
}

func (r *reader) counters(counters []Counter) []Counter {
	for open := r.open("counters"); open && r.more(); {
		c := Counter{r.index(mostProposals), r.number()}
		r.bad = r.bad || !(c.Part > 0 && c.Part <= 1)
		counters = append(counters, c)
	}
	return counters
}

func (r *reader) changes(changes []Change) []Change {
	for open := r.open("changes"); open && r.more(); {
		changes = append(changes, Change{r.index(mostProposals), r.index(math.MaxInt32), r.index(math.MaxInt32), r.index(math.MaxInt32), r.number()})
	}
	return changes
}
