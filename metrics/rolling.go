package metrics

import "sync/atomic"

// rollingMetrics are absent until a history has been played, since hindsight needs its end.
type rollingMetrics struct{ last atomic.Pointer[rolled] }

type rolled struct{ realised, hindsight, fillRate float64 }

func newRollingMetrics(m *catalog) *rollingMetrics {
	r := &rollingMetrics{}
	realised := m.gauge("rolling_realised_cost", "What a finished rolling experiment cost.")
	hindsight := m.gauge("rolling_hindsight_cost", "What it would have cost with its history known.")
	fill := m.gauge("rolling_fill_ratio", "The share of its demand that was met on time.")
	m.onScrape(func(s scrape) {
		if last := r.last.Load(); last != nil {
			s.put(realised, last.realised)
			s.put(hindsight, last.hindsight)
			s.put(fill, last.fillRate)
		}
	})
	return r
}

// Rolled records what came of a rolling experiment.
func (c *Collector) Rolled(realisedCost, hindsightCost, fillRate float64) {
	c.rolling.last.Store(&rolled{realisedCost, hindsightCost, fillRate})
}
