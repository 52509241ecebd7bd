package doc

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// Parse reads a TOML file and returns its root table. The name is used in
// messages. An error is a [Problems] with the one thing that stopped the reading.
func Parse(name string, data []byte) (*Table, error) {
	refuse := func(line int, message string) (*Table, error) {
		return nil, Problems{{Place: Place{File: name, Line: line}, Message: message}}
	}
	if len(data) > MaxFileBytes {
		return refuse(0, fmt.Sprintf("the file is larger than %d MB, which is the limit; split the scenario", MaxFileBytes>>20))
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	file := &source{file: name}
	root := &node{kind: KindTable, opened: true, at: position{source: file}}
	outline := outliner{text: text, at: position{source: file, line: 1}}
	if outline.document(root); outline.excess != "" {
		return refuse(int(outline.at.line), outline.excess)
	}
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		var syntax toml.ParseError
		if !errors.As(err, &syntax) {
			return refuse(0, err.Error())
		}
		return refuse(syntax.Position.Line, "this is not valid TOML: "+syntax.Message)
	}
	root.fill(values)
	return &Table{tree: &tree{root: root, values: outline.values}, node: root}, nil
}

// fill gives an outlined node the value that the TOML library read. The
// library has the last word on shape too: the outline only lends order and lines.
func (n *node) fill(value any) {
	switch v := value.(type) {
	case map[string]any:
		n.fillTable(v)
		return
	case []map[string]any:
		fillList(n, v)
		return
	case []any:
		fillList(n, v)
		return
	case string:
		n.kind, n.text = KindText, v
	case int64:
		n.kind, n.number = KindNumber, float64(v)
	case float64:
		n.kind, n.number = KindNumber, v
	case bool:
		if n.kind = KindBool; v {
			n.number = 1
		}
	default:
		n.kind = KindDate
	}
	n.kids = nil
}

func fillList[T any](n *node, values []T) {
	if n.kind != KindList || len(n.kids) != len(values) {
		n.kind, n.kids, n.extra = KindList, nil, nil
		for range values {
			n.add("", KindMissing, n.at)
		}
	}
	for i, value := range values {
		n.kids[i].fill(value)
	}
}

func (n *node) fillTable(values map[string]any) {
	stray := func(kid *node) bool { return values[kid.key] == nil }
	if n.kind != KindTable || len(n.kids) != len(values) || slices.ContainsFunc(n.kids, stray) {
		n.kind, n.kids, n.extra = KindTable, nil, nil
		for _, key := range slices.Sorted(maps.Keys(values)) {
			n.add(key, KindMissing, n.at)
		}
	}
	for _, kid := range n.kids {
		kid.fill(values[kid.key])
	}
}
