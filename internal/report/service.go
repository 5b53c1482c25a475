package report

import "github.com/spillover-engine/spillover/lotsize"

// service splits demand, in units, by when its lot arrives. What initial stock
// or a receipt covers is never early.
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

// A delivery is the part of one period's demand that one source serves. Periods count from 1.
type delivery struct {
	due, arrives int
	// made is 0 for a receipt, and arrives is 0 too for initial stock.
	made, route int
	quantity    int64
	// bid holds the grant, in an auction.
	bid float64
}

// oldestFirst serves the earliest demand from what arrives first. That is how
// equation (1) counts stock and back orders, whichever liquid won a lot.
func oldestFirst(item *lotsize.Item, lots []int64) (served []delivery) {
	horizon := len(item.Demand)
	due, need := 0, int64(0)
	serve := func(source delivery, left int64) {
		for left > 0 && (need > 0 || due < horizon) {
			if need == 0 {
				need, due = owed(item, due), due+1
				continue
			}
			source.due, source.quantity = due, min(need, left)
			served = append(served, source)
			need, left = need-source.quantity, left-source.quantity
		}
	}
	serve(delivery{}, item.InitialStock)
	for t := range horizon {
		if len(item.Receipts) > 0 {
			serve(delivery{arrives: t + 1}, item.Receipts[t])
		}
		for at := t - item.LeadTime; t >= item.LeadTime && at < len(lots); at += horizon {
			serve(delivery{arrives: t + 1, made: at%horizon + 1, route: at / horizon}, lots[at])
		}
	}
	return served
}

// serviceByPeriod returns the fate of each period's demand.
func serviceByPeriod(item *lotsize.Item, served []delivery) []service {
	periods := make([]service, len(item.Demand))
	for t := range periods {
		periods[t].Unmet = owed(item, t)
	}
	for _, d := range served {
		s := &periods[d.due-1]
		s.Unmet -= d.quantity
		switch {
		case d.arrives > d.due:
			s.Late += d.quantity
		case d.arrives < d.due && d.made > 0:
			s.Early += d.quantity
		default:
			s.OnTime += d.quantity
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
