package line

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

func TestCheckNamesEachBrokenRule(t *testing.T) {
	type flows = []float64
	none := make(flows, 6)
	for _, c := range []struct {
		want string
		plan Plan // suppliers A and B, then buyers C and D
	}{
		{"", Plan{{{5, 5, 0, 0, 0, 0}, none}, {none, {0, 0, 4, 4, 0, 0}}, {{5, 5, 0, 0, 0, 0}, none}, {none, {0, 0, 4, 4, 0, 0}}}},
		{"differ by 1 on day 1", Plan{{{5, 5, 0, 0, 0, 0}, none}, {none, none}, {{4, 6, 0, 0, 0, 0}, none}, {none, none}}},
		{"cannot carry 12", Plan{{{6, 6, 0, 0, 0, 0}, none}, {{6, 6, 0, 0, 0, 0}, none}, {{6, 6, 0, 0, 0, 0}, none}, {{6, 6, 0, 0, 0, 0}, none}}},
		{"another product on day 2", Plan{{{5, 5, 0, 0, 0, 0}, none}, {none, {0, 4, 4, 0, 0, 0}}, {{5, 5, 0, 0, 0, 0}, none}, {none, {0, 4, 4, 0, 0, 0}}}},
		{"outside the line's 2 to 10", Plan{{{1, 5, 0, 0, 0, 0}, none}, {none, none}, {none, none}, {none, none}}},
		{"two products on day 1", Plan{{{5, 5, 0, 0, 0, 0}, {5, 5, 0, 0, 0, 0}}, {none, none}, {none, none}, {none, none}}},
		{"from day 6 is shorter", Plan{{{0, 0, 0, 0, 0, 5}, none}, {none, none}, {none, none}, {none, none}}},
		{"must rest", Plan{{{5, 5, 0, 0, 0, 0}, {0, 0, 5, 5, 0, 0}}, {none, none}, {none, none}, {none, none}}},
	} {
		l := &Line{Periods: 6, MinRun: 2, Changeover: 1, Period: "day", Products: []Product{{"P", 2, 10}, {"Q", 2, 10}}}
		for i, grid := range c.plan {
			totals := make([]float64, 2)
			for p, row := range grid {
				for _, x := range row {
					totals[p] += x
				}
			}
			l.Companies = append(l.Companies, Company{Name: string(rune('A' + i)), Supplier: i < 2, Totals: totals})
		}
		if err := l.Check(c.plan); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		l.Companies[0].Totals[0]++
		if l.Check(c.plan) == nil {
			t.Errorf("%q: a missed total passed", c.want)
		}
	}
}

func TestAGridReadsAsPlainJSONDoes(t *testing.T) {
	for _, text := range []string{`null`, `[]`, `[[]]`, `[[0]]`, " [ [1, 999999999 ] ,\n[12345678901234567890123,-0.1e-7]]", `[[106.66666666666667,-3]]`} {
		var got Grid
		var want [][]float64
		if err := json.Unmarshal([]byte(text), &want); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte(text), &got); err != nil || !reflect.DeepEqual([][]float64(got), want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{`3`, `"]"`, `{}`, `[1]`, `[null]`, `[[[1]]]`, `[["1"]]`, `[[true]]`, `[[1e999]]`, `[[1],[1,2]]`} {
		if err := json.Unmarshal([]byte(text), new(Grid)); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}
