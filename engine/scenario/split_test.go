package scenario_test

import (
	"slices"
	"strings"
	"testing"

	"parley/engine"
	"parley/engine/scenario"
	"parley/examples"
)

func splitExample(t *testing.T, name string) (whole *engine.Scenario, public string, private [][]byte) {
	t.Helper()
	whole, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	shared, private, err := scenario.Split(whole)
	if err != nil {
		t.Fatal(err)
	}
	return whole, string(shared), private
}

func TestEveryExampleSplitsIntoFilesThatAreRead(t *testing.T) {
	for _, name := range examples.Names() {
		whole, public, private := splitExample(t, name)
		for i, file := range append(private, []byte(public)) {
			part, err := scenario.Parse("part.toml", file)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if party := whole.Seats()[i]; part.Party() != party || part.Title() != whole.Title() || part.Story() != whole.Story() ||
				!slices.Equal(part.Companies(), whole.Companies()) {
				t.Errorf("%s: the file of %s reads as that of %s, among %v", name, party, part.Party(), part.Companies())
			}
			if part.Party() == engine.Auctioneer && part.DefaultMethod() != whole.DefaultMethod() {
				t.Errorf("%s: the host's method is %s", name, part.DefaultMethod())
			}
			if _, err := engine.Start(t.Context(), part, engine.Options{}); err == nil {
				t.Errorf("%s: the file of %s plays alone", name, part.Party())
			}
		}
	}
}

func TestMistakesInASplitFileAreNamed(t *testing.T) {
	_, public, private := splitExample(t, "bakery")
	own := string(private[0])
	for _, c := range []struct{ file, old, new, says string }{
		{own, `companies = ["Crumb", `, `companies = [`, "companies lacks Crumb"},
		{own, `split = "private"`, `split = "privat"`, `"private"`},
		{own, "holding_cost = ", "holding_cost = -", "holding_cost"},
		{public, `name = "Crumb"`, "name = \"Crumb\"\ncapacity = 100", "capacity"},
	} {
		_, err := scenario.Parse("part.toml", []byte(strings.Replace(c.file, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.says) || !strings.HasPrefix(err.Error(), "part.toml:") {
			t.Errorf("%s gave %v", c.new, err)
		}
	}
}
