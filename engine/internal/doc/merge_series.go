package doc

import (
	"slices"

	"parley/engine/internal/doc/grid"
)

// mergeSeries takes one period's value from a long table's row, or all of them from a wide one's.
func (m *merger) mergeSeries(row grid.Row, record *node) {
	column := m.sheet.Columns[0]
	series := record.child(column.key())
	switch {
	case series == nil:
		series = m.add(record, column.key(), KindList, m.at(row, -1))
		for range m.periods {
			m.add(series, "", KindMissing, series.at)
		}
		m.series = append(m.series, series)
	case series.at.source != m.source || len(m.header.periods) > 0:
		m.twice(row, -1, series)
		return
	}
	if len(m.header.periods) == 0 {
		if period, ok := m.ordinal(row, periodHeader, m.periods); ok {
			m.setPeriod(row, m.header.column(column.Header), series.kids[period-1])
		} else {
			series.bad = true
		}
		return
	}
	for i := range m.header.row.Cells {
		if period, ok := m.header.periods[i]; ok && (column.Type == FullSeries || !row.Cell(i).Empty()) {
			m.setPeriod(row, i, series.kids[period-1])
		}
	}
}

func (m *merger) setPeriod(row grid.Row, i int, value *node) {
	if value.kind != KindMissing {
		m.twice(row, i, value)
		return
	}
	x, ok := m.number(row, i, m.sheet.Columns[0].Header)
	value.kind, value.number, value.bad, value.at = KindNumber, x, !ok, m.at(row, i)
}

// closeSeries deals with the periods that no row gave. Unless all rows were
// placed, a gap has been reported already in another form.
func (m *merger) closeSeries(allPlaced bool) {
	column := m.sheet.Columns[0]
	for _, series := range m.series {
		gap := slices.IndexFunc(series.kids, func(n *node) bool { return n.kind == KindMissing })
		if gap >= 0 && column.Type == FullSeries && allPlaced && !series.bad {
			m.tree.report(series, series.at, absence{}, "%s has no row for period %d; give one for each of the %d periods", column.Header, gap+1, m.periods)
		}
		for _, value := range series.kids {
			value.kind = KindNumber
		}
	}
}
