// Package grid reads the cells of a CSV file or of a workbook's sheet, and the
// numbers in them however they are spelt.
package grid

import (
	"fmt"
	"strings"
	"unicode"
)

// The limits of one table.
const (
	MaxCells    = 2_000_000
	MaxColumns  = 2_100
	MaxUnzipped = 64 << 20
)

// Grid is a table's rows, without the empty ones.
type Grid struct {
	Rows []Row
	// Separator is a CSV file's, and 0 for a sheet.
	Separator rune
}

// Row is one row and its number in the file.
type Row struct {
	Line  int
	Cells []Cell
}

// Cell is a cell's text, without surrounding spaces.
type Cell struct {
	Text string
	Kind Kind
}

// Kind is what a workbook knows about a cell. In a CSV file all cells are Typed.
type Kind uint8

// The kinds of cell.
const (
	Typed      Kind = iota // text, which may spell a number
	Stored                 // a number, written with a decimal point
	Date                   // a number shown as a date or a time
	Uncomputed             // a formula whose result was not saved
)

// Cell returns the cell at an index, which is empty beyond the row's ends.
func (r Row) Cell(i int) Cell {
	if i < 0 || i >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[i]
}

// Empty reports whether the cell holds nothing.
func (c Cell) Empty() bool { return c.Text == "" && c.Kind != Uncomputed }

// Error is a reason why a file cannot be read, with its remedy.
type Error struct {
	Line    int // 0 for the file as a whole
	Message string
}

func (e Error) Error() string { return e.Message }

var errTooLarge = Error{Message: fmt.Sprintf(
	"the table has more than %d cells or %d columns, which is the limit; remove what the scenario does not need", MaxCells, MaxColumns)}

// add appends a row without its trailing empty cells, unless nothing is left.
func (g *Grid) add(line int, cells []Cell) {
	for len(cells) > 0 && cells[len(cells)-1].Empty() {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		g.Rows = append(g.Rows, Row{Line: line, Cells: cells})
	}
}

// trim also drops the NULs with which fixed-width exports pad their fields.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == 0 || r == '\u200b' || r == '\ufeff' })
}
