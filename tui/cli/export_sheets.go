package cli

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"github.com/charmbracelet/x/ansi"
	"github.com/xuri/excelize/v2"

	"parley/engine/view"
)

// byteOrderMark makes Excel read a CSV file as UTF-8.
const byteOrderMark = "\ufeff"

func encodeCSV(table view.Table) []byte {
	records := [][]string{make([]string, len(table.Columns))}
	for i, column := range table.Columns {
		records[0][i] = view.Inert(column)
	}
	for _, row := range table.Rows {
		record := make([]string, len(row))
		for i, field := range row {
			if record[i] = view.Inert(field.Text); field.IsNumber {
				record[i] = strconv.FormatFloat(field.Number, 'f', -1, 64)
			}
		}
		records = append(records, record)
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(records) // a buffer takes every write
	return out.Bytes()
}

// encodeWorkbook writes one sheet a table.
func encodeWorkbook(tables []view.Table) ([]byte, error) {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	const textFormat = 49 // keeps a name text even when its cell is edited
	heading, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	text, err := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return nil, err
	}
	for i, table := range tables {
		if i == 0 {
			err = file.SetSheetName(file.GetSheetName(0), table.Name)
		} else {
			_, err = file.NewSheet(table.Name)
		}
		if err != nil {
			return nil, err
		}
		if err := writeSheet(file, table, heading, text); err != nil {
			return nil, err
		}
	}
	out, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

func writeSheet(file *excelize.File, table view.Table, headingStyle, textStyle int) error {
	sheet, err := file.NewStreamWriter(table.Name)
	if err != nil {
		return err
	}
	cells := make([]any, len(table.Columns))
	for i, column := range table.Columns {
		cells[i] = excelize.Cell{StyleID: headingStyle, Value: column}
		if err := sheet.SetColWidth(i+1, i+1, columnWidth(table, i)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	if err := sheet.SetRow("A1", cells); err != nil {
		return err
	}
	for r, row := range table.Rows {
		clear(cells)
		for i, field := range row {
			if field.IsNumber {
				cells[i] = field.Number
			} else if field.Text != "" {
				cells[i] = excelize.Cell{StyleID: textStyle, Value: field.Text}
			}
		}
		if err := sheet.SetRow("A"+strconv.Itoa(r+2), cells); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

func columnWidth(table view.Table, column int) float64 {
	width := max(8, ansi.StringWidth(table.Columns[column]))
	for _, row := range table.Rows {
		width = max(width, ansi.StringWidth(row[column].Text))
	}
	return float64(min(width, 50) + 2)
}
