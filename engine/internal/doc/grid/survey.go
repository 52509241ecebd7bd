package grid

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// checkArchive refuses, before the library builds anything, a workbook that
// would unpack or decode to more memory than we allow.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errDamaged
	}
	var size uint64
	elements := 0
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxUnzipped+1); size > MaxUnzipped {
			return errTooLargeUnzipped
		}
		// Sheets are streamed and pictures are left alone; the other parts are decoded whole.
		if name := strings.ToLower(part.Name); strings.Contains(name, "worksheets/") || strings.Contains(name, "media/") {
			continue
		}
		reader, err := part.Open()
		if err != nil {
			return errDamaged
		}
		content, err := io.ReadAll(reader)
		if err != nil {
			return errDamaged
		}
		if elements += bytes.Count(content, []byte("<")) - bytes.Count(content, []byte("</")); elements > MaxCells/2 {
			return errTooLarge
		}
	}
	return nil
}

// layout is what the library's row reader leaves out of a sheet. Its other
// ways to these facts hold the whole sheet as a dense grid, of any size.
type layout struct {
	marks   []mark
	merged  []string
	lastRow int // with a stored number
}

// mark is a cell that does not hold text.
type mark struct {
	row, column int32
	kind        Kind
	word        string // replaces the 0 or 1 of a truth value
}

// cellXML is the state of the cell being surveyed.
type cellXML struct {
	row, column    int
	kind           string
	style          int
	formula, value bool
}

func (w *Workbook) survey(sheet string) (layout, error) {
	content := w.sheetPart(sheet)
	if content == nil {
		return layout{}, errDamaged
	}
	var (
		l            layout
		cell         cellXML
		inValue      bool
		area, widest int
	)
	decoder := xml.NewDecoder(bytes.NewReader(content))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return l, nil
		} else if err != nil {
			return layout{}, errDamaged
		}
		switch t := token.(type) {
		case xml.StartElement:
			inValue = t.Name.Local == "v" || t.Name.Local == "t"
			if t.Name.Local == "row" {
				widest = 0
			}
			if !l.start(t, &cell) {
				return layout{}, errDamaged
			}
		case xml.CharData:
			cell.value = cell.value || inValue
		case xml.EndElement:
			if inValue = false; t.Name.Local != "c" || !cell.value && !cell.formula {
				continue
			}
			area += max(cell.column-widest, 1)
			if widest = max(widest, cell.column); area > MaxCells || widest > MaxColumns {
				return layout{}, errTooLarge
			}
			l.note(cell, w)
		}
	}
}

// start takes in an opening tag, and reports whether it makes sense.
func (l *layout) start(tag xml.StartElement, cell *cellXML) bool {
	switch tag.Name.Local {
	case "row":
		row, err := strconv.Atoi(attribute(tag, "r"))
		if err != nil {
			row = cell.row + 1
		}
		ordered := row > cell.row
		*cell = cellXML{row: row}
		return ordered && row <= excelize.TotalRows
	case "c":
		column, _, err := excelize.CellNameToCoordinates(attribute(tag, "r"))
		if err != nil {
			column = cell.column + 1
		}
		style, _ := strconv.Atoi(attribute(tag, "s")) // absent for the default style
		ordered := column > cell.column
		*cell = cellXML{row: cell.row, column: column, kind: attribute(tag, "t"), style: style}
		return ordered && cell.row > 0
	case "f":
		cell.formula = true
	case "mergeCell":
		l.merged = append(l.merged, attribute(tag, "ref"))
	}
	return true
}

func (l *layout) note(cell cellXML, w *Workbook) {
	m := mark{row: int32(cell.row), column: int32(cell.column)}
	numeric := cell.kind == "" || cell.kind == "n"
	switch {
	case cell.formula && !cell.value && cell.kind != "str":
		m.kind = Uncomputed
	case cell.kind == "b":
		m.word = "TRUE or FALSE"
	case cell.kind == "d" || numeric && w.showsDate(cell.style):
		m.kind = Date
	case numeric:
		m.kind, l.lastRow = Stored, cell.row
	default:
		return
	}
	l.marks = append(l.marks, m)
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// sheetPart returns a sheet's XML, or nil.
func (w *Workbook) sheetPart(sheet string) []byte {
	part := func(name string) []byte {
		stored, _ := w.file.Pkg.Load(name)
		content, _ := stored.([]byte)
		return content
	}
	var relations struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if xml.Unmarshal(part("xl/_rels/workbook.xml.rels"), &relations) != nil {
		return nil
	}
	for _, s := range w.file.WorkBook.Sheets.Sheet {
		for _, r := range relations.Relationship {
			if s.Name != sheet || r.ID != s.ID {
				continue
			}
			if name, absolute := strings.CutPrefix(r.Target, "/"); absolute {
				return part(name)
			}
			return part(path.Join("xl", r.Target))
		}
	}
	return nil
}
