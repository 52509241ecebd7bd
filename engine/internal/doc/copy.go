package doc

import "slices"

// Keys returns the table's keys in file order, without making them known ones.
func (t *Table) Keys() []string {
	keys := make([]string, len(t.node.kids))
	for i, kid := range t.node.kids {
		keys[i] = kid.key
	}
	return keys
}

// Literal returns an existing value for a [Writer], to copy it to another file.
func (v Value) Literal() Literal { return v.node.literal() }

// TOML writes the table as a file of its own, without its comments.
func (t *Table) TOML() []byte {
	var w Writer
	w.body(t.node, nil)
	return w.Bytes()
}

// body writes a table's plain keys and then, under headers, its lists of named records.
func (w *Writer) body(table *node, path []string) {
	for _, kid := range table.kids {
		if !kid.holdsNamedRecords() {
			w.Set(kid.key, kid.literal())
		}
	}
	for _, kid := range table.kids {
		if !kid.holdsNamedRecords() {
			continue
		}
		inner := append(slices.Clip(path), kid.key)
		for _, record := range kid.kids {
			w.Record(inner...)
			w.body(record, inner)
		}
	}
}

func (n *node) holdsNamedRecords() bool {
	return n.kind == KindList && len(n.kids) > 0 &&
		!slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.kind != KindTable || kid.child("name") == nil })
}

func (n *node) literal() Literal {
	switch n.kind {
	case KindNumber:
		return Num(n.number)
	case KindBool:
		return Bool(n.number == 1)
	case KindTable:
		fields := make([]Field, len(n.kids))
		for i, kid := range n.kids {
			fields[i] = F(kid.key, kid.literal())
		}
		return Inline(fields...)
	case KindList:
		elements := make([]Literal, len(n.kids))
		for i, kid := range n.kids {
			elements[i] = kid.literal()
		}
		if len(n.kids) > 1 && n.kids[0].kind == KindTable && (n.parent.parent == nil || n.parent.child("name") != nil) {
			return Lines(elements...)
		}
		return List(elements...)
	default:
		return Str(n.text)
	}
}
