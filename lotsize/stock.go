package lotsize

func (it *Item) received(t int) int64 {
	if len(it.Receipts) == 0 {
		return 0
	}
	return it.Receipts[t]
}

// arriving returns what joins the stock in the period with index t.
func (it *Item) arriving(lots []int64, t int) int64 {
	units := it.received(t)
	for at := t - it.LeadTime; t >= it.LeadTime && at < len(lots); at += len(it.Demand) {
		units += lots[at]
	}
	return units
}

// Stock returns the stock at the end of each period, which is negative for a backlog.
// The lots are as [Item.Lots] gives them.
func (it *Item) Stock(lots []int64) []int64 {
	stocks, stock := make([]int64, len(it.Demand)), it.InitialStock
	for t, demand := range it.Demand {
		stock += it.arriving(lots, t) - demand
		stocks[t] = stock
	}
	return stocks
}

// NetDemand returns the demand left to make: initial stock and receipts are netted
// off the earliest demand from their period on, and an initial backlog joins the first
// period. Receipts also serve earlier demand for which no lot can arrive sooner than
// they do. Each positive entry is a liquid.
func (it *Item) NetDemand() []int64 {
	net := make([]int64, len(it.Demand))
	stock, owed := it.InitialStock, 0
	first, end := it.Window()
	soonest := first + it.LeadTime
	if first == end {
		soonest = len(net)
	}
	serveOwed := func(before int) {
		for ; owed < before && stock > 0; owed++ {
			served := min(stock, net[owed])
			if stock, net[owed] = stock-served, net[owed]-served; net[owed] > 0 {
				return
			}
		}
	}
	for t, demand := range it.Demand {
		if stock += it.received(t); t <= soonest {
			serveOwed(t)
		}
		net[t] = max(demand-stock, 0)
		stock = max(stock-demand, 0)
	}
	serveOwed(min(soonest, len(net)))
	return net
}
