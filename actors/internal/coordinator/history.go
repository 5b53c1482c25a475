package coordinator

import "slices"

// A history is all that the run under way has been given. When a node returns
// without its memory, the run is made again from it, step by step, and so ends the same.
type history struct {
	// start is the state that the run began from: at rest, or about to load. It is never written.
	start *state
	// landings has the orders since then, of which fed have been taken.
	landings []landing
	fed      int
	// steps counts from the start, and reached is the furthest that it has come.
	steps, reached int
}

// A landing is an order, and the step at whose end it was taken.
type landing struct {
	step  int
	order Order
}

// markStart makes the present state the one to go back to.
func (s *state) markStart() {
	if s.Rewinds {
		s.history = history{}
		s.history.start = s.clone()
	}
}

// receive takes new orders, and those that are due again. It reports whether they have the agents load.
func (s *state) receive(orders []Order) (loads bool) {
	h := &s.history
	rewind := slices.ContainsFunc(orders, func(o Order) bool { return o.Rewind })
	if h.start == nil {
		return s.reloadIf(s.take(orders) || rewind)
	}
	restoring := s.phase == loading{restoring: true}
	if !restoring {
		h.steps++
	}
	behind, urgent := restoring || h.steps < h.reached, false
	for _, order := range orders {
		// New orders wait until the run is back where it was.
		s.taken, h.landings = order.Seq, append(h.landings, landing{max(h.steps, h.reached), order})
		urgent = urgent || order.Reload || order.losesAgent()
	}
	switch {
	case rewind && h.repeatable():
		s.rewind()
		return true
	case rewind || behind && urgent:
		if restoring {
			s.restore()
		}
		s.feed(h.reached + h.steps)
		return s.reloadIf(true)
	}
	return !restoring && s.reloadIf(s.feed(h.steps))
}

func (s *state) reloadIf(needed bool) bool {
	if needed {
		s.reload()
	}
	return needed
}

// feed takes the orders that landed by the end of a step.
func (s *state) feed(step int) (reload bool) {
	for h := &s.history; h.fed < len(h.landings) && h.landings[h.fed].step <= step; h.fed++ {
		reload = s.take([]Order{h.landings[h.fed].order}) || reload
	}
	return reload
}

// first returns the orders that begin the run, if it starts from rest.
func (h *history) first() (orders []Order) {
	if h.start.phase != (resting{}) {
		return nil
	}
	orders = slices.Clone(h.start.pending)
	for _, l := range h.landings {
		if len(h.start.pending) == 0 && l.step == h.landings[0].step {
			orders = append(orders, l.order)
		}
	}
	return orders
}

// repeatable reports whether all the agents that the run has called are still there.
func (h *history) repeatable() bool {
	first, all := h.first(), slices.Clone(h.start.pending)
	for _, l := range h.landings {
		all = append(all, l.order)
	}
	for i, order := range all {
		if order.Reload || order.losesAgent() && (i >= len(first) || !order.onlyRemoves()) {
			return false
		}
	}
	return true
}

// rewind goes back to the start of the run.
func (s *state) rewind() {
	h := &s.history
	h.reached, h.steps = max(h.reached, h.steps), 0
	s.restore()
	phase, wasLoading := s.phase.(loading)
	if !wasLoading {
		phase.restoring = true
		for _, order := range h.first() {
			s.stopCalling(&order)
		}
	}
	s.called = [len(s.called)]int{}
	s.load(phase, true)
}

// restore takes up the start, but for the counts that tell new calls from old ones.
func (s *state) restore() {
	now := *s
	*s = *now.history.start.clone()
	s.history, s.step, s.taken, s.rules, s.results = now.history, now.step, now.taken, now.rules, now.results
	s.history.fed = 0
	s.rules.Run++
}

// repeatFromRest begins the run again, once the agents hold the plan that it began from.
func (s *state) repeatFromRest() {
	s.restore()
	if h := &s.history; len(s.pending) == 0 {
		h.steps = h.landings[0].step
		s.feed(h.steps)
	}
}
