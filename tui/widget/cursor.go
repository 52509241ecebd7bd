package widget

import "parley/engine/view"

// Cursor is a place on a Board. It stays valid when the board is rebuilt: a
// place that is gone stands for the nearest one.
type Cursor struct {
	Box, Row, Column int
}

func (b *Board) clamp(c Cursor) Cursor {
	if len(b.boxes) == 0 {
		return Cursor{}
	}
	c.Box = max(0, min(c.Box, len(b.boxes)-1))
	c.Row = max(0, min(c.Row, b.boxes[c.Box].rows()-1))
	return c
}

// columnsAt is how many cells the cursor's row has.
func (b *Board) columnsAt(c Cursor) int {
	if len(b.boxes) == 0 || b.boxes[c.Box].rows() == 0 {
		return 0
	}
	return b.boxes[c.Box].columns(c.Row)
}

// Cell returns the cell under the cursor. Where that has no explanation of its
// own, it has the panel's note.
func (b *Board) Cell(c Cursor) view.Cell {
	var cell view.Cell
	c = b.clamp(c)
	if n := b.columnsAt(c); n > 0 {
		cell = b.boxes[c.Box].cell(c.Row, min(c.Column, n-1))
	}
	if cell.Why == "" && len(b.boxes) > 0 {
		cell.Why = b.boxes[c.Box].noteText
	}
	return cell
}

// Down moves by rows, up if negative. From a box's edge it enters the next box.
func (b *Board) Down(c Cursor, rows int) Cursor {
	if c = b.clamp(c); len(b.boxes) == 0 {
		return c
	}
	switch {
	case rows > 0 && c.Row >= b.boxes[c.Box].rows()-1 && c.Box+1 < len(b.boxes):
		c.Box, c.Row = c.Box+1, 0
	case rows < 0 && c.Row == 0 && c.Box > 0:
		c.Box, c.Row = c.Box-1, b.boxes[c.Box-1].rows()
	default:
		c.Row += rows
	}
	return b.clamp(c)
}

// Right moves by columns, left if negative.
func (b *Board) Right(c Cursor, columns int) Cursor {
	c = b.clamp(c)
	if n := b.columnsAt(c); n > 0 {
		c.Column = max(0, min(min(c.Column, n-1)+columns, n-1))
	}
	return c
}

// Next moves by boxes, round and round.
func (b *Board) Next(c Cursor, boxes int) Cursor {
	if n := len(b.boxes); n > 0 {
		c = b.clamp(c)
		c.Box, c.Row = ((c.Box+boxes)%n+n)%n, 0
	}
	return c
}

// Start is the first cell that can be edited, or else the first of all.
func (b *Board) Start() Cursor {
	for i, box := range b.boxes {
		table, ok := box.figure.(*grid)
		if !ok || box.side {
			continue
		}
		for r, row := range table.Rows {
			for c, cell := range row.Cells {
				if cell.Edit != "" {
					return Cursor{i, r, c}
				}
			}
		}
	}
	return Cursor{}
}
