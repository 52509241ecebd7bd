// Package doc reads scenario files into a tree in which every value knows its
// place, and gives the models a cursor that checks as it reads.
//
// A read never fails. It records the problem, returns a safe value within the
// range asked for and lets the reader go on, so one run finds every mistake:
//
//	root, err := doc.Parse("bikes.toml", data) // syntax errors only
//	periods := root.Int("periods", 1, doc.MaxPeriods)
//	companies, items := doc.NewIndex("company"), doc.NewIndex("item")
//	var needs []doc.Entry
//	for _, c := range root.SomeTables("company", doc.MaxCompanies) {
//		name := companies.Add(c.Get("name")) // a name, and unique
//		capacity := c.Series("capacity", periods, doc.NonNegative)
//		for _, it := range c.Tables("item") {
//			name := items.Add(it.Get("name"))
//			unitTime := it.NumberOr("unit_time", 1, doc.Positive)
//			needs = append(needs, it.Entries("needs")...) // in file order
//		}
//	}
//	for _, need := range needs {
//		part, ok := items.Find(need.Name, need.Value) // or "did you mean"
//		quantity := need.Number(doc.Positive)
//	}
//	if root.OK() { // checks across values, once the values themselves are sound
//		root.Problem("periods", "periods is %d, shorter than a run; raise it", periods)
//	}
//	err = root.Err() // every problem, and every key that nobody asked for
//
// Ask for every key a table may have, even after a problem: a key that was
// never asked for is reported as unknown. A message says what is wrong and,
// after a semicolon, what to do; the file, line and enclosing tables are added.
//
// A key with several shapes is tested first:
//
//	if v := order.Get("due"); v.Kind() == doc.KindList {
//		for _, outcome := range v.List() { ... outcome.Table().Number("odds", doc.Fraction) }
//	} else if v.Exists() {
//		due = v.Int(0, doc.MaxHorizon)
//	}
//
// [Writer] writes TOML. A tree and its cursors are for one goroutine.
package doc
