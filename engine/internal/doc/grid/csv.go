package grid

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// HeaderRows is how many rows may stand above a header, itself included.
const HeaderRows = 30

// ReadCSV reads text whose lines end in \n. The separator is the one that a
// first line `sep=;` names, or else the one under which an early row scores best as a header.
func ReadCSV(text string, score func(Row) int) (Grid, error) {
	separator := findSeparator(text, score)
	if strings.Count(text, string(separator))+strings.Count(text, "\n") > MaxCells {
		return Grid{}, errTooLarge
	}
	g, err := readRows(text, separator, false)
	var syntax *csv.ParseError
	if !errors.As(err, &syntax) {
		return g, err
	}
	// A stray quote, as in 26" wheel, stands for itself. But one that is never
	// closed would swallow the rows below it, so no cell may then span lines.
	g, err = readRows(text, separator, true)
	for _, row := range g.Rows {
		if slices.ContainsFunc(row.Cells, func(c Cell) bool { return strings.Contains(c.Text, "\n") }) {
			return Grid{}, Error{row.Line, `a quote opens here and is not closed where its cell ends; close it, and write "" for a quote within a cell`}
		}
	}
	return g, err
}

func readRows(text string, separator rune, lazy bool) (Grid, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.LazyQuotes = separator, lazy
	reader.FieldsPerRecord, reader.ReuseRecord = -1, true
	reader.TrimLeadingSpace = separator != '\t'
	g := Grid{Separator: separator}
	for {
		fields, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF):
			return g, nil
		case err != nil:
			return g, err
		case len(fields) > MaxColumns:
			return g, errTooLarge
		case strings.HasPrefix(fields[0], "```"): // the fence around a table copied from a web page
			continue
		}
		cells := make([]Cell, len(fields))
		for i, field := range fields {
			cells[i].Text = unguard(trim(field))
		}
		line, _ := reader.FieldPos(0)
		g.add(line, cells)
	}
}

// unguard drops the apostrophe that keeps a spreadsheet from taking text for a formula.
func unguard(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1])) {
		return text[1:]
	}
	return text
}

func findSeparator(text string, score func(Row) int) rune {
	const separators = ",;\t|"
	first, _, _ := strings.Cut(text, "\n")
	if named, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok {
		if r, size := utf8.DecodeRuneInString(named); size == len(named) && strings.ContainsRune(separators, r) {
			return r
		}
	}
	head := text[:min(len(text), 64<<10)]
	best, bestScore := ',', 0
	for _, separator := range separators {
		g, _ := readRows(head, separator, true) // the rows before an error are enough to judge by
		for _, row := range g.Rows[:min(len(g.Rows), HeaderRows)] {
			if s := score(row); s > bestScore {
				best, bestScore = separator, s
			}
		}
	}
	return best
}
