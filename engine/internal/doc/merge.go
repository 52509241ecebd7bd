package doc

import (
	"fmt"
	"strings"

	"parley/engine/internal/doc/grid"
)

// merger puts one table's rows into the tree.
type merger struct {
	tree   *tree
	sheet  Sheet
	source *source
	// blind is set when an earlier table failed, so that names may be missing through no fault of this one.
	blind bool

	grid    grid.Grid
	header  header
	periods int
	decimal byte
	warned  bool // of an ambiguous number

	registers map[registerKey]*register
	numbered  []*node // the lists that Numbered steps filled
	series    []*node // the series that this table made
}

func (m *merger) at(row grid.Row, column int) position {
	return position{source: m.source, line: int32(row.Line), column: int32(column + 1)}
}

// problem reports a mistake in a cell or, with column -1, in a row.
func (m *merger) problem(row grid.Row, column int, format string, args ...any) {
	m.tree.report(nil, m.at(row, column), absence{}, format, args...)
}

// refuse reports why the table cannot be used, and returns false.
func (m *merger) refuse(line int, format string, args ...any) bool {
	m.problem(grid.Row{Line: line}, -1, format, args...)
	return false
}

func (m *merger) note(line, column int, format string, args ...any) {
	m.tree.note(m.at(grid.Row{Line: line}, column-1), fmt.Sprintf(format, args...))
}

// merge reports whether the table as a whole made sense; single cells may still have had problems.
func (m *merger) merge(decimal byte) bool {
	if m.sheet.series() {
		periods := (&Table{tree: m.tree, node: m.tree.root}).Get("periods")
		if m.periods = periods.Int(1, MaxPeriods); !periods.OK() {
			return false
		}
	}
	if !m.readHeader() {
		return false
	}
	m.dropRepeatedHeaders()
	if m.decimal = decimal; !m.checkWidths() || decimal == 0 && !m.chooseDecimal() || !m.checkUnits() || !m.dropTotals() {
		return false
	}
	m.noteUnheaded()
	m.registers = make(map[registerKey]*register)
	whole := true
	for _, row := range m.grid.Rows {
		if m.tree.values > MaxValues {
			m.closeSeries(false)
			return m.refuse(row.Line, "%s", tooManyValues)
		}
		record := m.locate(row)
		switch {
		case record == nil:
			whole = false
		case m.sheet.series():
			m.mergeSeries(row, record)
		default:
			for _, column := range m.sheet.Columns {
				m.mergeCell(row, record, column)
			}
		}
	}
	m.orderNumbered()
	m.closeSeries(whole)
	if !whole {
		for _, column := range m.sheet.Columns {
			m.tree.excused = append(m.tree.excused, column.key())
		}
	}
	// A lost row of values misleads no later check, but a lost record does.
	return whole || m.sheet.Path[len(m.sheet.Path)-1].By == Existing
}

func (m *merger) add(parent *node, key string, kind Kind, at position) *node {
	m.tree.values++
	return parent.add(key, kind, at)
}

// container returns the list or table at key, which it adds if need be, or nil after a problem.
func (m *merger) container(parent *node, key string, kind Kind, row grid.Row) *node {
	n := parent.child(key)
	if n == nil {
		return m.add(parent, key, kind, m.at(row, -1))
	}
	if n.kind != kind {
		m.tree.report(parent, n.at, absence{}, "%s is %s, so the rows of %s cannot be added to it; remove it", n.label(), n.describe(), m.source.file)
		return nil
	}
	return n
}

func (m *merger) mergeCell(row grid.Row, record *node, column Column) {
	i := m.header.column(column.Header)
	if row.Cell(i).Empty() && !column.Required {
		return
	}
	parent, key := record, column.key()
	if column.Under != "" {
		name, ok := m.name(row, column.Under)
		if parent, key = m.container(record, key, KindTable, row), name; !ok || parent == nil {
			return
		}
	}
	value := m.read(row, i, column)
	if earlier := parent.child(key); earlier != nil {
		// The rows of one record's entries may each repeat its plain values.
		repeats := column.Under == "" && earlier.at.source == m.source && m.sheet.hasEntries() && earlier.number == value.number
		if !repeats && !value.bad {
			m.twice(row, i, earlier)
		}
		return
	}
	n := m.add(parent, key, value.kind, m.at(row, i))
	n.keyColumn = int32(m.header.column(column.Under) + 1)
	n.text, n.number, n.bad = value.text, value.number, value.bad
	if value.kind == KindTable {
		m.mergeOdds(n, row, i, column.Header)
	}
	if column.Type == NameList && !n.bad {
		n.kind = KindList
		for name := range strings.FieldsFuncSeq(value.text, func(r rune) bool { return strings.ContainsRune(",;|\n，、", r) }) {
			if name = strings.TrimSpace(name); name != "" && m.tree.values <= MaxValues {
				m.add(n, "", KindText, n.at).text = name
			}
		}
	}
}

func (s Sheet) hasEntries() bool { return s.Columns[0].Under != "" }

// read returns a cell as a node that is in no tree yet.
func (m *merger) read(row grid.Row, i int, column Column) node {
	switch column.Type {
	case OneName:
		name, ok := m.name(row, column.Header)
		return node{kind: KindText, text: name, bad: !ok}
	case NameList:
		return node{kind: KindText, text: row.Cell(i).Text, bad: m.unusable(row, i, column.Header)}
	default:
		if column.Odds && holdsOdds(row.Cell(i)) {
			return node{kind: KindTable}
		}
		x, ok := m.number(row, i, column.Header)
		return node{kind: KindNumber, number: x, bad: !ok}
	}
}

func (m *merger) twice(row grid.Row, i int, earlier *node) {
	if m.tree.full() {
		m.tree.dropped++
		return
	}
	m.tree.report(earlier.parent, m.at(row, i), absence{}, "%s is already given at %s; keep one of the two", earlier.label(), earlier.at.place())
}
