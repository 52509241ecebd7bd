package patch

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// document writes random JSON from few enough keys and values that two of them overlap.
func document(r *rand.Rand, depth int) string {
	scalars := []string{`1`, `-2.5e-7`, `null`, `true`, `"a,b:]}"`, `"q\"\\"`, `"a rather long string, worth keeping"`}
	kind := r.IntN(4)
	if depth == 0 || kind == 0 {
		return scalars[r.IntN(len(scalars))]
	}
	var parts []string
	for _, key := range []string{`"a"`, `"0"`, `"x\":"`, `"é"`} {
		if r.IntN(5) == 0 {
			continue
		}
		if value := document(r, depth-1); kind == 1 {
			parts = append(parts, value)
		} else {
			parts = append(parts, key+":"+value)
		}
	}
	if kind == 1 {
		return "[" + strings.Join(parts, ",") + "]"
	}
	return "{" + strings.Join(parts, ",") + "}"
}

func sameJSON(t *testing.T, a, b []byte) bool {
	t.Helper()
	var x, y any // any document at all
	if err := json.Unmarshal(a, &x); err != nil {
		t.Fatalf("%s: %v", a, err)
	}
	if err := json.Unmarshal(b, &y); err != nil {
		t.Fatalf("%s: %v", b, err)
	}
	return reflect.DeepEqual(x, y)
}

func TestApplyUndoesDiff(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		from, to := []byte(document(r, 3)), []byte(document(r, 3))
		patch := Diff(from, to)
		got, err := Apply(from, patch)
		if err != nil || !sameJSON(t, got, to) {
			t.Fatalf("%s\nwith %s\ngave %s, %v\nnot %s", from, patch, got, err, to)
		}
	}
}

func TestGrowingAListStoresOnlyWhatIsNew(t *testing.T) {
	list := strings.Repeat("12.5,", 100)
	patch := Diff(fmt.Appendf(nil, `{"offers":[%s1]}`, list), fmt.Appendf(nil, `{"offers":[%s1,[7]]}`, list))
	if want := `{"offers":{"101":[[7]]}}`; string(patch) != want {
		t.Errorf("got %s, want %s", patch, want)
	}
}

func TestMisfitPatchesAreRefused(t *testing.T) {
	for _, patch := range []string{`{"a":{"b":1}}`, `{"list":{"7":1}}`, `{"a":[1,2]}`, `[]`, `{"a":`, ``} {
		if got, err := Apply([]byte(`{"a":1,"list":[1]}`), []byte(patch)); err == nil {
			t.Errorf("%s gave %s", patch, got)
		}
	}
}
