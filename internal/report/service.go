package report

import "github.com/spillover-engine/spillover/lotsize"

// service splits demand, in units, by when it is made. What initial stock covers
// is on time.
type service struct{ OnTime, Early, Late, Unmet int64 }

func (s service) total() int64 { return s.OnTime + s.Early + s.Late + s.Unmet }

// A share is one of the four fates of demand.
type share struct {
	Name, Class string
	Units       int64
	Fraction    float64
}

func (s service) shares() []share {
	shares := []share{
		{Name: "on time", Class: "ontime", Units: s.OnTime},
		{Name: "early", Class: "early", Units: s.Early},
		{Name: "late", Class: "late", Units: s.Late},
		{Name: "unmet", Class: "unmet", Units: s.Unmet},
	}
	for i := range shares {
		shares[i].Fraction = ratio(shares[i].Units, s.total())
	}
	return shares
}

// owed returns what falls due in the period with index t: an initial backlog
// joins the first.
func owed(item *lotsize.Item, t int) int64 {
	if t == 0 {
		return item.Demand[0] + max(-item.InitialStock, 0)
	}
	return item.Demand[t]
}

// oldestFirst serves the earliest demand from the earliest lot. That is how
// equation (1) counts stock and back orders, whichever liquid won a lot.
func oldestFirst(item *lotsize.Item, production []int64) []lotsize.Allocation {
	var served []lotsize.Allocation
	made, left := 0, int64(0)
	for t, need := range item.NetDemand() {
		for need > 0 {
			for left == 0 {
				if made == len(production) {
					return served
				}
				left, made = production[made], made+1
			}
			units := min(need, left)
			served = append(served, lotsize.Allocation{Due: int32(t + 1), Made: int32(made), Quantity: units})
			need, left = need-units, left-units
		}
	}
	return served
}

// serviceByPeriod returns the fate of each period's demand.
func serviceByPeriod(item *lotsize.Item, served []lotsize.Allocation) []service {
	periods := make([]service, len(item.Demand))
	for t, net := range item.NetDemand() {
		periods[t] = service{OnTime: owed(item, t) - net, Unmet: net}
	}
	for _, a := range served {
		s := &periods[a.Due-1]
		s.Unmet -= a.Quantity
		switch {
		case a.Made < a.Due:
			s.Early += a.Quantity
		case a.Made > a.Due:
			s.Late += a.Quantity
		default:
			s.OnTime += a.Quantity
		}
	}
	return periods
}

func sumService(periods []service) (all service) {
	for _, s := range periods {
		all = service{all.OnTime + s.OnTime, all.Early + s.Early, all.Late + s.Late, all.Unmet + s.Unmet}
	}
	return all
}

// LateUnits returns the units of demand that a plan makes late.
func LateUnits(p *lotsize.Problem, plan *lotsize.Plan) int64 { return measure(p, plan).Service.Late }
