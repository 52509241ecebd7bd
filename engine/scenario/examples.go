package scenario

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/BurntSushi/toml"

	"parley/examples"
)

// Example describes a built-in scenario.
type Example struct {
	Name, Model, Title, Story string
	// Source is its file, for Parse.
	Source []byte
}

// Examples lists the built-in scenarios model by model, and the smallest of each
// first, since that is the one to start with.
func Examples() ([]Example, error) {
	var all []Example
	for _, name := range examples.Names() {
		e := Example{Name: name}
		e.Source, _ = examples.Source(name)
		// The picker's first frame waits for this, so the tables are left unread.
		top, _, _ := bytes.Cut(e.Source, []byte("\n["))
		if err := toml.Unmarshal(top, &e); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		all = append(all, e)
	}
	order := modelNames()
	slices.SortStableFunc(all, func(a, b Example) int {
		return cmp.Or(slices.Index(order, a.Model)-slices.Index(order, b.Model), len(a.Source)-len(b.Source))
	})
	return all, nil
}
