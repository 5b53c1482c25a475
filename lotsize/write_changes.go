package lotsize

import "maps"

// MarshalJSON returns the change as it stands in a changes file.
func (c Change) MarshalJSON() ([]byte, error) {
	return marshal(func(e *encoder) {
		e.raw(`{"kind": `).text(string(c.Kind))
		if c.NewItem != nil {
			e.key("item").item(c.NewItem)
		} else if c.Item != "" {
			e.key("item").text(c.Item)
		}
		if c.NewResource != nil {
			e.key("resource").resource(c.NewResource)
		}
		if c.NewRoute != nil {
			e.key("route").route(*c.NewRoute)
		}
		for _, field := range [][2]string{{"resource", c.Resource}, {"route", c.Route}, {"cost", c.Cost}, {"rule", c.Rule}} {
			if field[1] != "" {
				e.key(field[0]).text(field[1])
			}
		}
		if c.Clear {
			e.key("clear").raw("true")
		}
		e.period("period", c.Period, c.PeriodLabel)
		e.period("through", c.Through, c.ThroughLabel)
		for k, amount := range []*float64{c.Set, c.Scale, c.Add} {
			if amount != nil {
				e.key(amountFields[k]).real(*amount)
			}
		}
		if c.Quantity != nil {
			e.key("quantity").whole(*c.Quantity)
		}
		if c.Append != nil {
			encodeList(e.key("append"), *c.Append, e.newPeriod)
		}
		e.raw("}")
	})
}

func (e *encoder) newPeriod(period NewPeriod) {
	fields := map[string]any{}
	for _, byName := range []map[string]map[string]float64{period.Costs, period.Rules, period.Resources} {
		for name, values := range byName {
			fields[name] = values
		}
	}
	for name, values := range period.Resources {
		if all, ok := values[""]; ok && len(values) == 1 {
			fields[name] = all
		}
	}
	if period.Label != "" {
		fields["label"] = period.Label
	}
	if named := period.Resources["capacity"]; period.Capacity != nil && len(named) > 0 {
		named = maps.Clone(named)
		named[""], fields["capacity"] = *period.Capacity, named
	} else if period.Capacity != nil {
		fields["capacity"] = period.Capacity
	}
	if period.Demand != nil {
		fields["demand"] = period.Demand
	}
	e.tagged(fields)
}

func (e *encoder) period(key string, period int, label string) {
	if label != "" {
		e.key(key).text(label)
	} else if period != 0 {
		e.key(key).whole(int64(period))
	}
}
