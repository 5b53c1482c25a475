package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// grow adds the buffers of new resources. They have no price yet.
func (s *state) grow(buffers int) {
	added := buffers - len(s.buffers)
	if added <= 0 {
		return
	}
	s.buffers, s.board = append(s.buffers, make([]buffer, added)...), slices.Concat(s.board, slices.Repeat([]*protocol.Cutoff{{}}, added))
	s.base.load, s.base.slack = append(s.base.load, make([]protocol.Amount, added)...), slices.Concat(s.base.slack, make([]protocol.Amount, added))
	if s.basis.Prices != nil {
		s.basis.Prices = slices.Concat(s.basis.Prices, make([]float64, added))
	}
}

func (s *state) setSupply(supply refine.Supply) {
	s.grow(len(supply.Capacity))
	s.noteOvertime(supply)
	for k, capacity := range supply.Capacity {
		old := s.buffers[k].capacity
		if capacity == old || s.buffers[k].lost {
			continue
		}
		b := &s.buffers[k]
		b.capacity, s.raised, s.freed = capacity, s.raised || capacity > old, s.freed || capacity > old
		if s.calm() {
			// The buffer hears of it with the plan that fits.
			s.reopen(int32(k))
			continue
		}
		if s.summonBuffer(int32(k)).cut = capacity < old; b.cut {
			// Liquids that bid in this round should not count on room that is going.
			cutoff := *s.board[k]
			cutoff.Room = max(cutoff.Room-(old-capacity), 0)
			s.board[k] = &cutoff
		}
	}
}

// noteOvertime takes new terms of overtime, and notes where they may give cause to move.
func (s *state) noteOvertime(now refine.Supply) {
	was := s.overtime
	if s.overtime = now; now.Overtime == nil {
		s.strained = nil
	}
	for k := 0; s.calm() && k < len(now.Overtime); k++ {
		switch {
		case now.Overtime[k] == 0:
		case k >= len(was.Overtime) || now.Capacity[k] != was.Capacity[k] || now.Overtime[k] != was.Overtime[k] || now.OvertimeCost[k] != was.OvertimeCost[k]:
			s.strained = append(slices.Clip(s.strained), k)
			s.freed = s.freed || k < len(was.Overtime) && now.OvertimeCost[k] < was.OvertimeCost[k]
		}
	}
}

// supply returns what the buffers have to give.
func (s *state) supply() refine.Supply {
	supply := s.overtime
	supply.Capacity, supply.Overtime = make([]protocol.Amount, len(s.buffers)), slices.Clone(supply.Overtime)
	for k := range s.buffers {
		if supply.Capacity[k] = s.buffers[k].capacity; supply.Overtime != nil {
			supply.Overtime[k] = min(supply.Overtime[k], supply.Capacity[k])
		}
	}
	return supply
}

// overtimeBill returns the cost of the overtime that the free lots of the latest tallies take.
func (s *state) overtimeBill() float64 {
	if s.overtime.Overtime == nil {
		return 0
	}
	supply := s.supply()
	left := slices.Clone(supply.Capacity)
	for i := range s.owners.Values {
		if o := &s.owners.Values[i]; o.terms != nil {
			o.forSearch(o.tally).AddLoads(left, int(s.frozen), -1)
		}
	}
	return supply.OvertimeBill(left)
}

// lose shuts a buffer for good, and tells the owners who could use it.
func (s *state) lose(k int32) {
	s.lost, s.buffers[k].lost, s.buffers[k].capacity, s.board[k] = append(slices.Clip(s.lost), k), true, 0, &protocol.Cutoff{}
	for i, id := range s.owners.IDs {
		if o := &s.owners.Values[i]; (o.terms == nil || o.use(k, s.horizon) > 0) && s.summon(id) != nil {
			o.next.brief, o.changed, o.value = true, true, nil
		}
	}
}
