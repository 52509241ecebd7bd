package doc

// Sheet describes a long table that a scenario may keep in a CSV or .xlsx
// file. Its rows are merged into the tree before the model reads it, so a
// model's reader is the same with or without sheets.
type Sheet struct {
	Name  string // its key under [tables], such as "demand"
	About string // what a row is
}
