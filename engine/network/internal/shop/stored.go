package shop

import (
	"encoding/json"
	"errors"
	"strconv"
)

// MarshalJSON writes each order as option, start, option, start and so on,
// because a plant's schedule is stored every round.
func (s Schedule) MarshalJSON() ([]byte, error) {
	out := []byte{'['}
	for i, steps := range s {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, '[')
		for k, step := range steps {
			if k > 0 {
				out = append(out, ',')
			}
			out = append(strconv.AppendInt(out, int64(step.Option), 10), ',')
			out = strconv.AppendInt(out, int64(step.Start), 10)
		}
		out = append(out, ']')
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Schedule) UnmarshalJSON(data []byte) error {
	var orders [][]int
	if err := json.Unmarshal(data, &orders); err != nil {
		return err
	}
	*s = make(Schedule, len(orders))
	for i, numbers := range orders {
		if len(numbers)%2 != 0 {
			return errors.New("a stored step lacks its start")
		}
		for k := 0; k < len(numbers); k += 2 {
			(*s)[i] = append((*s)[i], Step{numbers[k], numbers[k+1]})
		}
	}
	return nil
}

// Of returns an order's steps, and none if the schedule is older than the order.
func (s Schedule) Of(order int) []Step {
	if order >= len(s) {
		return nil
	}
	return s[order]
}

// StoredPrices are prices at the precision that a warm start needs.
type StoredPrices [][]float32

// Store rounds the prices and drops the free times at the end of each row.
func (p Prices) Store() StoredPrices {
	stored := make(StoredPrices, len(p))
	for m, row := range p {
		for len(row) > 0 && row[len(row)-1] == 0 {
			row = row[:len(row)-1]
		}
		stored[m] = make([]float32, len(row))
		for t, price := range row {
			stored[m][t] = float32(min(price, 1e38))
		}
	}
	return stored
}

// Load returns the prices for a solver.
func (s StoredPrices) Load() Prices {
	p := make(Prices, len(s))
	for m, row := range s {
		p[m] = make([]float64, len(row))
		for t, price := range row {
			p[m][t] = float64(price)
		}
	}
	return p
}
