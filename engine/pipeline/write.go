package pipeline

import (
	"io"

	"parley/engine/internal/doc"
	"parley/engine/pipeline/internal/line"
	"parley/engine/pipeline/internal/planner"
)

func writeLine(w *doc.Writer, l *line.Line) {
	w.Set("periods", doc.Int(l.Periods))
	w.Set("period_name", doc.Str(l.Period))
	w.Set("min_run", doc.Int(l.MinRun))
	w.Set("changeover", doc.Int(l.Changeover))
	for _, product := range l.Products {
		w.Record("product")
		w.Set("name", doc.Str(product.Name))
		w.Set("min_flow", doc.Num(product.Min))
		w.Set("max_flow", doc.Num(product.Max))
	}
}

// writeCompany writes a company's public keys and, given its data, the private ones too.
func writeCompany(w *doc.Writer, l *line.Line, c int, data *private) {
	company := &l.Companies[c]
	w.Record("company")
	w.Set("name", doc.Str(company.Name))
	w.Set("side", doc.Str(side(company)))
	if data != nil && data.briefing != "" {
		w.Set("briefing", doc.Str(data.briefing))
	}
	for p, product := range l.Products {
		if !company.Trades[p] {
			continue
		}
		w.Record("company", "product")
		w.Set("name", doc.Str(product.Name))
		w.Set("total", doc.Num(company.Totals[p]))
		if data != nil {
			w.Set(keyWish, doc.Series(data.wants[p].wish))
			w.Set(keyDeviation, doc.Series(data.wants[p].deviation))
			w.Set(keyUsage, doc.Series(data.wants[p].usage))
			w.Set(keyChange, doc.Num(data.wants[p].change))
		}
	}
}

func side(c *line.Company) string {
	if c.Supplier {
		return "supplier"
	}
	return "buyer"
}

// Split writes the line with everyone's totals, and the line with each company's own data.
func (p *problem) Split() (shared []byte, own [][]byte) {
	var w doc.Writer
	writeLine(&w, p.public.line)
	for c, data := range p.companies {
		writeCompany(&w, p.public.line, c, nil)
		var file doc.Writer
		writeLine(&file, data.line)
		writeCompany(&file, data.line, 0, data)
		own = append(own, file.Bytes())
	}
	return w.Bytes(), own
}

// pool is the mixed-integer model of the whole scenario (P0 in Nishi).
func (p *problem) pool() *line.Pool {
	frames := make([]*planner.Problem, len(p.companies))
	for c, data := range p.companies {
		frames[c] = data.frame()
	}
	return p.public.line.Pool(frames, nil)
}

// WriteLP writes the pooled model.
func (p *problem) WriteLP(w io.Writer) error {
	return p.pool().WriteLP(w, "A shared pipeline: flow_COMPANY_PRODUCT_PERIOD is the plan.")
}
