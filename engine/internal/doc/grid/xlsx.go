package grid

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Workbook is an open .xlsx file.
type Workbook struct {
	file  *excelize.File
	dates map[int]bool // by style
}

// IsWorkbook reports whether data is a zip archive or an older Office file, whatever its name.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || isOldOffice(data)
}

func isOldOffice(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

var errDamaged = Error{Message: "this is not an .xlsx workbook, or it is damaged; open it and save it again as .xlsx or CSV"}

// survive turns the library's panics on damaged files into an error.
func survive(err *error) {
	if recover() != nil {
		*err = errDamaged
	}
}

// OpenWorkbook reads a workbook, wholly in memory.
func OpenWorkbook(data []byte) (_ *Workbook, err error) {
	defer survive(&err)
	if isOldOffice(data) {
		return nil, Error{Message: "this is an old .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV"}
	}
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	// With equal limits the library never spills to temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnzipped, UnzipXMLSizeLimit: MaxUnzipped})
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errDamaged
	}
	return &Workbook{file: file, dates: make(map[int]bool)}, nil
}

// Sheets lists the sheets' names.
func (w *Workbook) Sheets() []string { return w.file.GetSheetList() }

// Read returns a sheet's stored values, not their rounded display. A cell
// merged down several rows counts in each of them.
func (w *Workbook) Read(sheet string) (_ Grid, err error) {
	defer survive(&err)
	layout, err := w.survey(sheet)
	if err != nil {
		return Grid{}, err
	}
	texts, err := w.file.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil || len(texts) < layout.lastRow {
		return Grid{}, errDamaged
	}
	rows := make([][]Cell, len(texts))
	for r, row := range texts {
		rows[r] = make([]Cell, len(row))
		for c, text := range row {
			rows[r][c].Text = trim(text)
		}
	}
	for _, m := range layout.marks {
		if int(m.row) <= len(rows) && int(m.column) <= len(rows[m.row-1]) {
			cell := &rows[m.row-1][m.column-1]
			if cell.Kind = m.kind; m.word != "" {
				cell.Text = m.word
			}
		}
	}
	if err := fillMerged(rows, layout.merged); err != nil {
		return Grid{}, err
	}
	var g Grid
	for r, cells := range rows {
		g.add(r+1, cells)
	}
	return g, nil
}

func fillMerged(rows [][]Cell, ranges []string) error {
	visited := 0
	for _, ref := range ranges {
		from, to, _ := strings.Cut(ref, ":")
		column, top, err := excelize.CellNameToCoordinates(from)
		_, bottom, endErr := excelize.CellNameToCoordinates(to)
		if err != nil || endErr != nil || top > len(rows) || column > len(rows[top-1]) {
			continue
		}
		for r := top; r < min(bottom, len(rows)); r++ {
			if visited++; visited > MaxCells {
				return errTooLarge
			}
			if column <= len(rows[r]) {
				rows[r][column-1] = rows[top-1][column-1]
			}
		}
	}
	return nil
}

var (
	formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general)`)
	formatDate    = regexp.MustCompile(`(?i)[dmyhs]`)
)

// showsDate reports whether a style displays its number as a date or a time.
func (w *Workbook) showsDate(id int) bool {
	date, known := w.dates[id]
	if known {
		return date
	}
	if style, err := w.file.GetStyle(id); err == nil {
		n := style.NumFmt
		date = n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58
		if style.CustomNumFmt != nil {
			date = formatDate.MatchString(formatLiteral.ReplaceAllString(*style.CustomNumFmt, ""))
		}
	}
	w.dates[id] = date
	return date
}

var errTooLargeUnzipped = Error{Message: fmt.Sprintf(
	"the workbook is larger than %d MB once unpacked, which is the limit; copy the table to a workbook of its own, or save it as CSV", MaxUnzipped>>20)}
