package mip

// status places a variable, or a row's slack, in a basis.
type status byte

const (
	basic   status = 'B'
	atLower status = 'L'
	atUpper status = 'U'
	atZero  status = 'Z' // free and not basic
)

// Basis is a warm start as plain data, one letter a variable or row: B for
// basic; L, U or Z for resting at the lower bound, the upper bound or zero.
type Basis struct {
	Vars string `json:"vars,omitempty"`
	Rows string `json:"rows,omitempty"`
}

// Basis returns the basis of the last relaxation solved (after Solve, the root's).
func (m *Model) Basis() Basis {
	return Basis{Vars: string(m.colStatus), Rows: string(m.rowStatus)}
}

// SetBasis sets the next warm start. Any value is safe: missing variables rest
// at a bound, missing rows are slack, and a singular basis is repaired.
func (m *Model) SetBasis(b Basis) {
	m.colStatus, m.rowStatus = []status(b.Vars), []status(b.Rows)
}

// mirror turns a row's status into its slack's and back: the slack is minus the activity.
func (st status) mirror() status {
	switch st {
	case atLower:
		return atUpper
	case atUpper:
		return atLower
	}
	return st
}

func (s *simplex) loadBasis(m *Model) {
	for j := range s.n {
		s.status[j] = atLower
	}
	copy(s.status[:s.n], m.colStatus)
	for i := range s.m {
		s.status[s.n+i] = basic
		if i < len(m.rowStatus) {
			s.status[s.n+i] = m.rowStatus[i].mirror()
		}
	}
	s.factored = false
}

func (s *simplex) saveBasis(m *Model) {
	m.colStatus = append(m.colStatus[:0], s.status[:s.n]...)
	m.rowStatus = m.rowStatus[:0]
	for _, st := range s.status[s.n:] {
		m.rowStatus = append(m.rowStatus, st.mirror())
	}
}
