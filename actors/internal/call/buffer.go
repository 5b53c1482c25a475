package call

import "github.com/spillover-engine/spillover/actors/protocol"

// A ToBuffer is a [Clear], a [Quote] or a [Survey].
type ToBuffer interface {
	// Message returns the call as it travels.
	Message() protocol.Clear
}

// A Clear closes a round: the buffer takes its bids, and grants. The fields are
// those of [protocol.Clear].
type Clear struct {
	Expect   []int32
	Rules    protocol.Rules
	Capacity protocol.Amount
	Afresh   bool
	Drop     []int32
}

// A Quote asks the buffer for a price, and changes nothing.
type Quote struct {
	*protocol.Quote
	Capacity protocol.Amount
}

// A Survey asks the buffer who could give way, and changes nothing.
type Survey struct{}

// ReadClear returns the call that a message carries.
func ReadClear(m *protocol.Clear) ToBuffer {
	switch {
	case m.Quote != nil:
		return Quote{m.Quote, m.Capacity}
	case m.Survey:
		return Survey{}
	}
	return Clear{m.Expect, m.Rules, m.Capacity, m.Afresh, m.Drop}
}

// Message implements ToBuffer.
func (c Clear) Message() protocol.Clear {
	return protocol.Clear{Expect: c.Expect, Rules: c.Rules, Capacity: c.Capacity, Afresh: c.Afresh, Drop: c.Drop}
}

// Message implements ToBuffer.
func (c Quote) Message() protocol.Clear { return protocol.Clear{Capacity: c.Capacity, Quote: c.Quote} }

// Message implements ToBuffer.
func (Survey) Message() protocol.Clear { return protocol.Clear{Survey: true} }

// Answers reports whether a report is a whole answer to a call. One from another
// node may not be, and acting on it would crash the coordinator at every replay.
func Answers(report *protocol.Report, message protocol.Message, size Size) bool {
	switch m := message.(type) {
	case *protocol.Open:
		return ReadOpen(m).AnsweredBy(report, size)
	case *protocol.Clear:
		return m.Quote != nil || m.Survey || report.Cutoff != nil
	}
	return false
}
