package mip

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteLP writes the model in CPLEX LP format, in the subset that both glpsol
// and cbc read. A row with two bounds becomes two rows, and Offset becomes a
// variable fixed at 1. Each line of comment is written first.
func (m *Model) WriteLP(w io.Writer, comment ...string) error {
	if stop, _ := m.screen(); stop == Invalid {
		return errors.New("the model holds a number that is not finite")
	}
	out := lpWriter{Writer: bufio.NewWriter(w), taken: map[string]bool{"cost": true}}
	for _, text := range comment {
		for line := range strings.Lines(text) {
			out.line(`\ ` + strings.Map(printable, strings.TrimRight(line, "\r\n")))
		}
	}
	for j, c := range m.cols {
		out.names = append(out.names, out.name(c.name, "x", j))
	}
	one := Var(len(m.cols))
	out.names = append(out.names, out.name("constant", "x", int(one)))

	out.line("Minimize")
	out.word("cost:")
	for j, c := range m.cols {
		out.term(Term{Var(j), c.cost}) // zeros too: they fix the order of the columns
	}
	out.term(Term{one, m.Offset})
	out.line("")
	out.line("Subject To")
	out.row(out.name("constant_is_one", "r", len(m.rows)), []Term{{one, 1}}, "=", 1)
	for i, r := range m.rows {
		out.constraint(i, r, one)
	}
	out.line("Bounds")
	for j, c := range m.cols {
		out.bounds(out.names[j], c)
	}
	header := "General"
	for j, c := range m.cols {
		if c.integer {
			if header != "" {
				out.line(header)
				header = ""
			}
			out.line(" " + out.names[j])
		}
	}
	out.line("End")
	return out.Flush()
}

// lpWriter leaves errors to Flush, which reports the first.
type lpWriter struct {
	*bufio.Writer
	names []string
	taken map[string]bool
	width int
}

func (w *lpWriter) line(text string) {
	_, _ = w.WriteString(text + "\n")
	w.width = 0
}

func (w *lpWriter) word(text string) {
	if w.width > 0 && w.width+len(text) > 100 {
		w.line("")
	}
	_, _ = w.WriteString(" " + text)
	w.width += len(text) + 1
}

func (w *lpWriter) term(t Term) {
	sign := "+ "
	if t.Coef < 0 {
		sign = "- "
	}
	w.word(sign + number(math.Abs(t.Coef)) + " " + w.names[t.Var])
}

func (w *lpWriter) constraint(i int, r constraint, one Var) {
	var terms []Term
	place := map[Var]int{}
	for _, t := range r.terms {
		if k, seen := place[t.Var]; seen {
			terms[k].Coef += t.Coef
		} else {
			place[t.Var], terms = len(terms), append(terms, t)
		}
	}
	if len(terms) == 0 {
		terms = []Term{{one, 0}}
	}
	if r.lo == r.hi {
		w.row(w.name(r.name, "r", i), terms, "=", r.lo)
		return
	}
	if r.lo > -Inf {
		w.row(w.name(r.name, "r", i), terms, ">=", r.lo)
	}
	if r.hi < Inf {
		w.row(w.name(r.name, "r", i), terms, "<=", r.hi)
	}
}

func (w *lpWriter) row(name string, terms []Term, sense string, rhs float64) {
	w.word(name + ":")
	for _, t := range terms {
		w.term(t)
	}
	w.word(sense + " " + number(rhs))
	w.line("")
}

func (w *lpWriter) bounds(name string, c column) {
	if c.integer { // glpsol refuses fractional bounds on an integer
		c.lo, c.hi = math.Ceil(c.lo-1e-9), math.Floor(c.hi+1e-9)
	}
	switch {
	case c.lo == c.hi:
		w.line(" " + name + " = " + number(c.lo))
	case c.lo == -Inf && c.hi == Inf:
		w.line(" " + name + " free")
	case c.hi < Inf:
		w.line(" " + number(c.lo) + " <= " + name + " <= " + number(c.hi))
	case c.lo != 0:
		w.line(" " + name + " >= " + number(c.lo))
	}
}

// name makes text a legal name that is not yet taken; prefix and index stand in for no text.
func (w *lpWriter) name(text, prefix string, index int) string {
	const longest = 80
	base := strings.Map(legal, text)
	base = base[:min(len(base), longest)]
	switch {
	case base == "":
		base = prefix + strconv.Itoa(index)
	case base[0] <= '9' || keywords[strings.ToLower(base)]:
		base = prefix + "_" + base
	}
	name := base
	for k := index; w.taken[name]; k++ {
		name = base + "_" + strconv.Itoa(k)
	}
	w.taken[name] = true
	return name
}

var keywords = func() map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(`min minimize minimum max maximize maximum subject such st bound bounds free
		inf infinity gen general generals int integer integers bin binary binaries semi semis sos end`) {
		set[word] = true
	}
	return set
}()

func legal(r rune) rune {
	if r >= '0' && r <= '9' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' {
		return r
	}
	return '_'
}

func printable(r rune) rune {
	if r < ' ' || r >= 0x7f && r < 0xa0 {
		return ' '
	}
	return r
}

func number(v float64) string {
	if v == 0 {
		return "0"
	}
	return strings.ToLower(strconv.FormatFloat(v, 'g', -1, 64))
}
