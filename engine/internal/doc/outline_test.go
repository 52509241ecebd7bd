package doc

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzOutline checks that the quick reading of plain files accepts only what
// the TOML library accepts, and gives the same values.
func FuzzOutline(f *testing.F) {
	for _, seed := range []string{
		sample, "a = 1\na = 2", "[t]\n[t]", "a = [1]\n[[a]]", "a = [1,,2]", "a = [1 2]", "a = {b = 1,}", "a = 01", "a = 1.",
		"a = 'x' b = 2", "[[a]]\n[a.b]\nc = true\n[[a]]\n[[a.b]]", "a.b = 1", `a = """x""""`, `a = "\u00e9"`, "a = {b = 1}\n[a.c]",
		"a = 1979-05-27", "[[a]\n", "a = [{b = -0.5}, {}] # c", "'a b' = '''\nx'''", "a = [", `"" = 1`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.HasPrefix(text, "\ufeff") {
			return // Parse has dealt with these
		}
		quick, quickErr := parseText("f", text, true)
		slow, slowErr := parseText("f", text, false)
		if (quickErr == nil) != (slowErr == nil) {
			t.Fatalf("quick: %v\nlibrary: %v", quickErr, slowErr)
		}
		if slowErr != nil {
			return
		}
		if a, b := quick.root.literal(), slow.root.literal(); a != b {
			t.Fatalf("quick: %s\nlibrary: %s", a, b)
		}
	})
}

func TestSyntaxErrorsNameTheirLineAndCause(t *testing.T) {
	for line, want := range map[string]string{
		"```toml":                   "code fence",
		"name = “Velo”":             "straight quotes",
		"cost\u00a0= 1":             "no-break",
		"cost = 1,5":                "decimal point",
		"cost = .5":                 "write a 0",
		"cost = 5 EUR":              "without a unit",
		"cost =":                    "give the key a value",
		"name = Velo":               "put text in quotes",
		"stakes = True":             "true or false",
		"name: Velo":                "equals sign",
		`file = "data\demand.csv"`:  "backslash",
		"needs = { Big wheel = 1 }": "quotes around a key",
		"needs = { Vélo = 1 }":      "quotes around a key",
		"first = 2":                 "each key once",
		`name = "Velo`:              "check the quotes",
		"item,period,demand":        "CSV file",
	} {
		_, err := Parse("s.toml", []byte("first = 1\n"+line+"\nlast = 1\n"))
		if err == nil || !strings.HasPrefix(err.Error(), "s.toml:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want line 2 and %q", line, err, want)
		}
	}
}
