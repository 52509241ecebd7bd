package doc

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const sample = `periods = 3.0
story = """
two [lines] # of "text"
"""

[[company]]
name = " Velo "
capacity = 330

[[company.item]]
name = "Bike"
demand = [
  1, 2, # spring
  3,
]
needs = { Wheel = 2, "Frame" = 1 }

[[company]]
name = "Weldco"
capacity = [1, 2, 3]
item = [{ name = "Frame" }, { name = "Wheel" }]
`

// readSample reads the sample's keys as a model would, and returns what it saw.
func readSample(text string) (seen string, err error) {
	root, err := Parse("s.toml", []byte(text))
	if err != nil {
		return "", err
	}
	root.TextOr("story", "")
	root.BoolOr("stakes", false)
	periods := root.Int("periods", 1, MaxPeriods)
	companies, items := NewIndex("company"), NewIndex("item")
	var needs []Entry
	for _, c := range root.SomeTables("company", 2) {
		seen += fmt.Sprint(companies.Add(c.Get("name")), c.Series("capacity", periods, NonNegative))
		for _, it := range c.Tables("item") {
			seen += fmt.Sprint(items.Add(it.Get("name")), it.SeriesOr("demand", periods, 0, NonNegative))
			needs = append(needs, it.Entries("needs")...)
		}
	}
	for _, need := range needs {
		part, _ := items.Find(need.Name, need.Value)
		seen += fmt.Sprintf(" %d×%g", part, need.Number(Positive))
	}
	return seen, root.Err()
}

func TestReadsValuesInFileOrder(t *testing.T) {
	const want = "Velo[330 330 330]Bike[1 2 3]Weldco[1 2 3]Frame[0 0 0]Wheel[0 0 0] 2×2 1×1"
	root, err := Parse("s.toml", []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{sample, string(root.TOML())} {
		if got, err := readSample(text); got != want || err != nil {
			t.Errorf("read %q, %v from\n%s", got, err, text)
		}
	}
}

func TestEachMistakeIsOneProblemAtItsLine(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"capacity = 330", "capcity = 330", `s.toml:8: company "Velo": unknown key "capcity"; did you mean "capacity"?`},
		{"capacity = 330", "capacity = 330\nCapacity = 1", `s.toml:9: company "Velo": unknown key "Capacity"; capacity is already set`},
		{"capacity = 330", "", `s.toml:6: company "Velo": capacity is missing; add it`},
		{"capacity = 330", "capacity = nan", `s.toml:8: company "Velo": capacity is nan; use a number from 0 to 1e+12`},
		{"capacity = 330", "capacity = 330\nstakes = true", `s.toml:9: company "Velo": unknown key "stakes"; move it to the top`},
		{"  3,", "  -3,", `s.toml:14: company "Velo", item "Bike": demand value 3 is -3;`},
		{"  3,", "", `s.toml:12: company "Velo", item "Bike": demand has 2 values for 3 periods;`},
		{"3.0", "3.5", `s.toml:1: periods is 3.5; use a whole number from 1 to 2000`},
		{"periods", "period", `s.toml:1: unknown key "period"; did you mean "periods"?`},
		{"Wheel = 2", "Whele = 2", `s.toml:16: company "Velo", item "Bike": unknown item "Whele"; did you mean "Wheel"?`},
		{"Wheel = 2", `Wheel = "2"`, `needs.Wheel is the text "2"; use a number above 0, up to 1e+12, without quotes`},
		{"Weldco", "Velo", `s.toml:19: company "Velo": the company name "Velo" is already used at s.toml:7;`},
		{"Weldco", `a\u001b[2J`, `name is the text "a\x1b[2J"; use a name on one line`},
		{"3.0", strings.Repeat("[", 1e6), `s.toml:1: tables and lists are nested more than 16 deep`},
		{"capacity = 330", "capacity = ", `s.toml:8: this is not valid TOML`},
	} {
		_, err := readSample(strings.Replace(sample, c.from, c.to, 1))
		if got := fmt.Sprint(err); !strings.Contains(got, c.want) || strings.Contains(got, "\n") {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestWriterKeepsAnyTextAndNumber(t *testing.T) {
	const text = "a \"b\" \\ 株式会社\nc"
	numbers := []float64{0.1, 1e-9, 1e12, 123456789.125, 0}
	var w Writer
	w.Comment("two\nlines")
	w.Record("a b", "c")
	w.Set("é", Inline(F("text", Str(text)), F("numbers", Series(numbers))))
	root, err := Parse("w.toml", w.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	got := root.Table("a b").Tables("c")[0].Table("é")
	if got.Text("text") != text || !slices.Equal(got.Series("numbers", 5, Signed), numbers) || root.Err() != nil {
		t.Errorf("%v in\n%s", root.Err(), w.Bytes())
	}
}

func TestSuggest(t *testing.T) {
	choices := []string{"due", "holding_cost", "setup_cost", "setup_time", "step"}
	for word, want := range map[string]string{
		"Holding Cost": "holding_cost", "holding": "holding_cost", "setup_tme": "setup_time",
		"deu": "due", "stpe": "step", "colour": "", "x": "",
	} {
		if got := Suggest(word, choices); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}

// BenchmarkParse reads 650 kB of orders with ten operations each.
func BenchmarkParse(b *testing.B) {
	var w Writer
	w.Record("company")
	operation := Inline(F("on", Inline(F("lathe", Int(3)), F("mill", Int(14)))))
	for i := 0; len(w.Bytes()) < 650_000; i++ {
		w.Record("company", "order")
		w.Set("name", Str(fmt.Sprint("order", i)))
		w.Set("operations", Lines(slices.Repeat([]Literal{operation}, 10)...))
	}
	for b.Loop() {
		if _, err := Parse("plant.toml", w.Bytes()); err != nil {
			b.Fatal(err)
		}
	}
}
