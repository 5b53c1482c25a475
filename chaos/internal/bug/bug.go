// Package bug plants bugs in a run, to show that the invariants can fail. Each
// alters messages as a faulty agent would have written them, which no fault does.
package bug

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A Bug returns the message to send in place of this one, or nil for none.
// Messages are shared, so it alters only copies.
type Bug func(protocol.Message) protocol.Message

// Planted has the bugs by name.
var Planted = map[string]Bug{
	// A buffer is told of twice its capacity.
	"overbook": on(func(m *protocol.Clear) { m.Capacity *= 2 }),
	// A restarted owner counts its first grant twice.
	"count_twice": onTally(func(from *protocol.Header, t *protocol.Tally) {
		if from.Epoch > 1 && len(t.Allocations) > 0 {
			t.Allocations = slices.Concat(t.Allocations[:1], t.Allocations)
		}
	}),
	// An owner leaves its setups out of its cost.
	"hide_setups": onTally(func(_ *protocol.Header, t *protocol.Tally) {
		t.Cost.Total, t.Cost.Setup = t.Cost.Total-t.Cost.Setup, 0
	}),
	// An owner rounds its first lot up by a unit, whatever the item's rules.
	"odd_lot": onTally(func(_ *protocol.Header, t *protocol.Tally) {
		if at := slices.IndexFunc(t.Production, func(lot int64) bool { return lot > 0 }); at >= 0 {
			t.Production = slices.Clone(t.Production)
			t.Production[at]++
		}
	}),
	// The search's better plan reaches its owners empty.
	"empty_booking": on(func(m *protocol.Open) {
		if m.Booking != nil && len(m.Booking.Production) > 0 {
			m.Booking = &protocol.Booking{}
		}
	}),
	// Owners are told that nothing was made in frozen periods.
	"forget_past": on(func(m *protocol.Open) {
		if m.Brief != nil {
			m.Brief = new(*m.Brief)
			m.Brief.Past = make([]int64, m.Brief.Frozen)
		}
	}),
	// A restarted buffer keeps its news to itself.
	"mute_buffer": on(func(m *protocol.Grants) {
		if m.Epoch > 1 {
			m.Grants = nil
		}
	}),
	// A buffer's news names a period that the plant lacks.
	"stray_grant": on(func(m *protocol.Grants) { m.Grants = []protocol.Grant{{Period: -1, Got: 1}} }),
	// An owner overstates its cheapest plan at the buffers' prices, and so the bound, by 5%.
	"high_bound": on(func(m *protocol.Report) {
		if m.Answer != nil && m.Answer.Unavoidable > 0 {
			m.Answer = new(*m.Answer)
			m.Answer.Proposals = slices.Clone(m.Answer.Proposals)
			m.Answer.Proposals[0].Cost *= 1.05
		}
	}),
	// Nobody asks for a lost parcel again.
	"no_resend": func(m protocol.Message) protocol.Message {
		if _, is := m.(*protocol.Resend); is {
			return nil
		}
		return m
	},
}

// on makes a bug that edits a copy of each message of one type.
func on[T any, M interface {
	*T
	protocol.Message
}](edit func(M)) Bug {
	return func(message protocol.Message) protocol.Message {
		m, is := message.(M)
		if !is {
			return message
		}
		m = new(*m)
		edit(m)
		return m
	}
}

func onTally(edit func(*protocol.Header, *protocol.Tally)) Bug {
	return on(func(m *protocol.Report) {
		if m.Tally != nil {
			m.Tally = new(*m.Tally)
			edit(&m.Header, m.Tally)
		}
	})
}
