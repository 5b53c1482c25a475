package invariant

var rules = Invariant{
	Name: "rules", Promise: "every plan keeps every rule of every item",
	plan: func(p *publication, broken complaint) {
		for i := range p.ledgers {
			p.ledgers[i].checkRules(broken)
		}
	},
}

func (l *ledger) checkRules(broken complaint) {
	for j, lots := range l.lots {
		for t, lot := range lots {
			if rule := l.forbids(t, lot); rule != "" && l.free(j, t) {
				broken("period %d makes %d of %s, against its %s", t+1, lot, l.name(j), rule)
			}
		}
	}
	if len(l.MaxStock) == 0 {
		return
	}
	if t, stock := l.overflow(l.ceilings()); t >= 0 {
		broken("period %d ends with %d of %q, against its max_stock", t+1, stock, l.Name)
	}
}

// forbids names a rule that a free lot in the period with index t would break, or returns "".
func (l *ledger) forbids(t int, lot int64) string {
	switch {
	case lot == 0:
		return ""
	case t+1 < l.FirstPeriod:
		return "first_period"
	case l.LastPeriod != 0 && t+1 > l.LastPeriod:
		return "last_period"
	case t+l.LeadTime >= len(l.Demand):
		return "lead_time"
	case lot < l.MinLot:
		return "min_lot"
	case l.MaxLot > 0 && lot > l.MaxLot:
		return "max_lot"
	case l.LotMultiple > 0 && lot%l.LotMultiple != 0:
		return "lot_multiple"
	}
	return ""
}

// ceilings returns the most stock that each period may end with, or nil if there is no limit.
func (l *ledger) ceilings() (most []int64) {
	if len(l.MaxStock) == 0 {
		return nil
	}
	for t, idle := range l.pinned().stocks {
		most = append(most, max(int64(l.MaxStock.At(t)), idle))
	}
	return most
}

// overflow returns the index of the first period that ends over its ceiling, or -1.
func (l *ledger) overflow(ceilings []int64) (t int, stock int64) {
	for t, stock := range l.stocks {
		if t < len(ceilings) && stock > ceilings[t] {
			return t, stock
		}
	}
	return -1, 0
}
