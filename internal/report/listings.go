package report

import "slices"

// A listing is a table that both the summary and the page show, with the weightiest rows first.
type listing struct {
	Title, Note string
	Heads       []string
	Rows        [][]string
	// Omitted counts the rows left out, each of which is a Noun.
	Omitted int
	Noun    string
}

// of fills in at most so many of n rows, from those whose weight is positive.
func (l listing) of(n, most int, weight func(int) float64, row func(int) []string) listing {
	order := ranked(n, weight)
	for _, i := range first(order, most) {
		l.Rows = append(l.Rows, row(i))
	}
	l.Omitted = len(order) - len(l.Rows)
	return l
}

// listings returns those of forced stock, shortfall and overtime that have a row.
func (f *figures) listings(most int) []listing {
	return slices.DeleteFunc([]listing{f.forcedStock(most), f.underSafety(most), f.overtime(most)}, func(l listing) bool { return l.Rows == nil })
}

func (f *figures) forcedStock(most int) listing {
	type forced struct {
		lots, units int64
		holding     float64
	}
	p := f.Problem
	all := make([]forced, len(p.Items))
	for i := range p.Items {
		item := &p.Items[i]
		for _, lot := range roundedLots(item, item.Lots(&f.Plan.Items[i]), p.Frozen) {
			all[i].lots, all[i].units = all[i].lots+1, all[i].units+lot.Forced
			for t := lot.Period - 1 + item.LeadTime; t < lot.Through; t++ {
				all[i].holding += float64(lot.Forced) * item.HoldingCost.At(t)
			}
		}
	}
	return listing{
		Title: "Stock that lot rules force", Noun: "item", Heads: []string{"", "lots rounded up", "units added", "holding cost"},
		Note: "These units wait for the next lot only because of min_lot or lot_multiple.",
	}.of(len(all), most, func(i int) float64 { return all[i].holding + 1e-9*float64(all[i].units) }, func(i int) []string {
		return []string{Printable(p.Items[i].Name), Whole(all[i].lots), Whole(all[i].units), Money(all[i].holding)}
	})
}

func (f *figures) underSafety(most int) listing {
	p := f.Problem
	periods, worst := make([]int, len(p.Items)), make([]Shortfall, len(p.Items))
	for i := range p.Items {
		for _, s := range shortfalls(&p.Items[i], p.Items[i].Lots(&f.Plan.Items[i])) {
			if periods[i]++; s.Short > worst[i].Short {
				worst[i] = s
			}
		}
	}
	return listing{Title: "Shortfall under safety stock", Noun: "item", Heads: []string{"", "periods", "most short", "in"}}.
		of(len(worst), most, func(i int) float64 { return float64(worst[i].Short) }, func(i int) []string {
			s := worst[i]
			return []string{Printable(p.Items[i].Name), Whole(periods[i]), Whole(s.Short) + " of " + Whole(s.Short+s.OnHand), periodName(p, s.Period)}
		})
}

func (f *figures) overtime(most int) listing {
	p := f.Problem
	cost := func(r int) float64 { return f.Loads[r].overtimeCost(p, 0, p.Horizon()) }
	return listing{Title: "Overtime", Noun: "resource", Heads: []string{"", "periods", "used", "cost"}}.
		of(len(f.Loads), most, func(r int) float64 { return cost(r) + 1e-9*sum(f.Loads[r].Overtime) }, func(r int) []string {
			l, periods, offered := f.Loads[r], 0, 0.0
			for t, used := range l.Overtime {
				if offered += p.AllResources()[l.index].Overtime.At(t); used > 0 {
					periods++
				}
			}
			return []string{l.title(), Whole(periods), Number(sum(l.Overtime)) + " of " + Number(offered), Money(cost(r))}
		})
}

// dearestRoom lists the resources and periods in which one more unit is estimated to save most.
func (f *figures) dearestRoom(most int) listing {
	p, horizon := f.Problem, f.Problem.Horizon()
	if len(p.Resources) == 0 || f.Tightest().Saving == nil {
		return listing{}
	}
	saving := func(k int) float64 { return f.Loads[k/horizon].Saving[k%horizon] }
	l := listing{Title: "Where one more unit saves most", Note: estimateNote, Heads: []string{"", "in", "load", "estimated saving"}}.
		of(len(f.Loads)*horizon, most, func(k int) float64 { return saving(k) - 0.005 }, func(k int) []string {
			l, t := f.Loads[k/horizon], k%horizon
			return []string{l.title(), periodName(p, t+1), Number(l.Load[t]) + " of " + Number(l.Capacity[t]), Money(saving(k))}
		})
	l.Omitted = 0
	return l
}
