package view

import "testing"

func TestNumbersAreShort(t *testing.T) {
	for x, want := range map[float64]string{0: "0", -1e-9: "0", 3.1: "3.1", 3.14159: "3.14", 10: "10", 99.99: "100", 2301.5: "2302", 0.00123: "0.00123", -22.25: "-22.2"} {
		if got := Number(x); got != want {
			t.Errorf("Number(%v) = %s, want %s", x, got, want)
		}
	}
}

func TestCleanLeavesATerminalNothingToObey(t *testing.T) {
	if got := Clean("a\x1b[2J\u009b\a\r\u202eb\tc\nd é"); got != "a[2Jb c\nd é" {
		t.Errorf("got %q", got)
	}
}

func TestInertDisarmsFormulas(t *testing.T) {
	for field, want := range map[string]string{"=1+1": "'=1+1", " @SUM(A1)": "' @SUM(A1)", "-2+3": "'-2+3", "a;＝b": "a;'＝b", "": "", "a=b": "a=b"} {
		if got := Inert(field); got != want {
			t.Errorf("Inert(%q) = %q, want %q", field, got, want)
		}
	}
}

func TestChangesAreMarkedByRowLabel(t *testing.T) {
	row := func(label, text string) Row { return Row{label, []Cell{{Text: text}}} }
	now := []Panel{{Title: "Bids", Grid: &Grid{Rows: []Row{row("new", "1"), row("same", "2"), row("moved", "3")}}}}
	MarkChanges(now, []Panel{{Title: "Bids", Grid: &Grid{Rows: []Row{row("moved", "4"), row("same", "2")}}}})
	for _, r := range now[0].Grid.Rows {
		if r.Cells[0].Changed != (r.Label == "moved") {
			t.Errorf("%s: changed is %v", r.Label, r.Cells[0].Changed)
		}
	}
}
