package service

import (
	"encoding/json"
	"slices"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// A Cost is as much of a plan's cost as the plant knows. Its JSON leaves the rest out, as a plan's does.
type Cost struct {
	lotsize.Cost
	// NoParts is set where firms tell only their totals, and NoTotal where they have not told those.
	NoParts, NoTotal bool
}

// CostOf returns what is known of a plan's cost.
func CostOf(plan *lotsize.Plan) Cost {
	return Cost{plan.Cost, len(plan.OmittedCosts) > 0, slices.Contains(plan.OmittedCosts, "total")}
}

// Known returns the total, or nil.
func (c Cost) Known() *float64 {
	if c.NoTotal {
		return nil
	}
	return &c.Total
}

// String gives the total, to follow "the cost is".
func (c Cost) String() string {
	if c.NoTotal {
		return "unknown until the firms answer"
	}
	return report.Money(c.Total)
}

// MarshalJSON implements [json.Marshaler].
func (c Cost) MarshalJSON() ([]byte, error) {
	if !c.NoParts {
		return json.Marshal(c.Cost)
	}
	return json.Marshal(struct {
		Total *float64 `json:"total,omitempty"`
	}{c.Known()})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Cost) UnmarshalJSON(data []byte) error {
	var stated struct{ Total, Production *float64 }
	if err := json.Unmarshal(data, &stated); err != nil {
		return err
	}
	*c = Cost{NoParts: stated.Production == nil, NoTotal: stated.Total == nil}
	return json.Unmarshal(data, &c.Cost)
}
