package lotsize

// A Plan says how many units of each item to make in each period.
type Plan struct {
	Strategy string `json:"strategy"`
	Status   Status `json:"status"`
	// Periods has the problem's labels, if it has any.
	Periods []string `json:"periods,omitempty"`
	// Resources has the names of the problem's resources, if it has any.
	Resources []string `json:"resources,omitempty"`
	Cost      Cost     `json:"cost"`
	// HeuristicCost is the paper's Z, for the paper strategy. It charges a
	// setup for every unit, so it is no plan's cost.
	HeuristicCost *float64 `json:"heuristic_cost,omitempty"`
	// LowerBound is set when it was proved that no plan costs less.
	LowerBound *float64 `json:"lower_bound,omitempty"`
	// Gap comes with LowerBound: (total - bound) / total.
	Gap *float64 `json:"gap,omitempty"`
	// AvoidableGap is the gap once the production cost that no plan can avoid
	// is taken off both the total and the bound.
	AvoidableGap *float64 `json:"avoidable_gap,omitempty"`

	// Items keep the problem's order.
	Items  []ItemPlan `json:"items"`
	Stats  Stats      `json:"stats"`
	Replan *Replan    `json:"replan,omitempty"`
	// Lost lists the agents lost for good, which make a plan degraded.
	Lost []Loss `json:"lost,omitempty"`
	// Prices are the buffers' prices for a unit of capacity behind LowerBound:
	// one a period for the first resource, then for the second, and so on.
	Prices []float64 `json:"prices,omitempty"`

	// Unpriced lists the places in Prices, counted from 1, that had no capacity when they were found.
	Unpriced []int `json:"unpriced,omitempty"`
	// OmittedCosts names the parts of Cost that the plan's file left out, such
	// as "total" or "lost_sales". They read as 0, and [Check] passes over them.
	OmittedCosts []string `json:"-"`
	// ExtraCosts names those of "shortfall" and "overtime" that the problem has. Its file states them even at 0.
	ExtraCosts []string `json:"-"`

	// Fingerprint identifies the problem that a stored plan was made for. It
	// is worked out from Problem when the plan is written.
	Fingerprint string `json:"fingerprint,omitempty"`
	// Problem is the problem that a running engine made the plan for. It is
	// not stored, and is nil in a plan read from a file.
	Problem *Problem `json:"-"`
}

// Status says how the run that made a plan ended.
type Status string

// The statuses of a plan. Every one of them is feasible.
const (
	// Converged marks a run that came to rest.
	Converged Status = "converged"
	// Stopped marks the best plan of a run that was cut short or is under way.
	Stopped Status = "stopped"
	// Degraded marks a plan made without an agent that was lost for good.
	Degraded Status = "degraded"
)

// An ItemPlan is one item's part of a plan.
type ItemPlan struct {
	Name       string  `json:"name"`
	Production []int64 `json:"production"`
	// Routes has the lots of an item with routes, in the problem's order. Production is their sum.
	Routes []RoutePlan `json:"routes,omitempty"`
	// Unmet is the demand still owed after the last period.
	Unmet int64 `json:"unmet"`
	// UnmetOmitted marks an Unmet that the plan's file left out.
	UnmetOmitted bool `json:"-"`
	// Allocations say which demand each lot was granted to, sorted by Due,
	// Made and Route. A replan resumes from them; without them it serves the
	// earliest demand from the earliest lot. Units that serve no demand have
	// no allocation.
	Allocations []Allocation `json:"allocations,omitempty"`
}

// A RoutePlan is what an item makes on one route.
type RoutePlan struct {
	Name       string  `json:"name"`
	Production []int64 `json:"production"`
}

// An Allocation is what one buffer granted to one liquid.
type Allocation struct {
	// Due is the period of the demand, and Made the period of production.
	Due, Made int32
	Quantity  int64
	// Priority is the bid that holds the grant. It is 0 in a pinned lot or a
	// frozen period, where no bid is needed.
	Priority float64
	// Route is an index in the item's routes.
	Route int32 `json:",omitempty"`
}

// Stats measure the run that made a plan.
type Stats struct {
	Rounds   int     `json:"rounds"`
	Messages int64   `json:"messages"`
	Restarts int64   `json:"restarts"`
	Seconds  float64 `json:"seconds"`
}

// Replan counts the agents and the lots that a replan touched.
type Replan struct {
	// Agents is all liquids, those that the change removed included.
	Agents int `json:"agents"`
	// Affected is those that received any message.
	Affected int `json:"affected"`
	// Changed is those whose allocation differs.
	Changed int `json:"changed"`
	// Lots is the old plan's lots above 0. LotsMoved is the lots whose quantity
	// differs, to or from 0 too, but for those of new items and new periods.
	Lots      int `json:"lots"`
	LotsMoved int `json:"lots_moved"`
	// OwnersWoken and BuffersWoken are those that received any message.
	OwnersWoken  int `json:"owners_woken"`
	BuffersWoken int `json:"buffers_woken"`
	// MoveCost is what the refined strategy weighed against each move.
	MoveCost *float64 `json:"move_cost,omitempty"`
	// FullGap is the proven gap of the last plan in which every owner could move.
	// Drifted is set when the gap has since grown well past it.
	FullGap *float64 `json:"full_gap,omitempty"`
	Drifted bool     `json:"drifted,omitempty"`
}

// A Loss is an agent that ran out of restarts. A lost buffer is a period with
// no capacity; the demand of a lost liquid or owner goes unmet.
type Loss struct {
	// Role is liquid, buffer or owner.
	Role     string `json:"role"`
	Item     string `json:"item,omitempty"`
	Period   int    `json:"period,omitempty"`
	Resource string `json:"resource,omitempty"`
	Reason   string `json:"reason"`
}
