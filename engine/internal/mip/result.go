package mip

// Stop is the reason a solve ended.
type Stop string

// The reasons for stopping. Only Optimal, Infeasible, Unbounded and CutOff settle the problem.
const (
	Optimal        Stop = "optimal"         // within Options.Gap
	Infeasible     Stop = "infeasible"      // by a certificate checked against the matrix
	Unbounded      Stop = "unbounded"       // the relaxation is
	CutOff         Stop = "cut off"         // no solution is cheaper than Options.Cutoff
	NodeLimit      Stop = "node limit"      // Options.Nodes ran out
	IterationLimit Stop = "iteration limit" // the pivots ran out
	Cancelled      Stop = "cancelled"       // the context ended
	Numerical      Stop = "numerical trouble"
	Invalid        Stop = "invalid model" // it holds a NaN, or an infinite cost or coefficient
)

// LPResult is the outcome of SolveLP. The slices are nil unless Stop is Optimal.
type LPResult struct {
	Stop      Stop
	Objective float64
	X         []float64
	// Dual is the objective's change for each unit added to a row's bounds.
	Dual []float64
	// ReducedCost is each variable's cost less its column priced at Dual.
	ReducedCost []float64
	Iterations  int
}

// Options limit and guide Solve. The zero value searches to a proven optimum.
type Options struct {
	// Nodes and Iterations limit the nodes solved and the pivots in all; 0 is no limit.
	Nodes, Iterations int
	// Gap is the relative distance from the bound at which a solution counts as optimal (at least 1e-9).
	Gap float64
	// Start suggests a solution. Only its integer variables are read; it is ignored if they cannot be completed.
	Start []float64
	// Cutoff, if set, discards solutions that are not cheaper than it.
	Cutoff *float64
}

// Result is the outcome of Solve.
type Result struct {
	Stop Stop
	// X is the best solution, or nil. It passed Check, and its integers are exact.
	X []float64
	// Objective is the cost of X, or Inf without one.
	Objective float64
	// Bound is proven: no solution is cheaper. It is -Inf when nothing is known and Inf when Infeasible.
	Bound             float64
	Nodes, Iterations int
}

// Found reports whether there is a solution, optimal or not.
func (r Result) Found() bool { return r.X != nil }
