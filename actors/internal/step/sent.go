package step

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// An Addressed is a request for a buffer, or a grant for an owner.
type Addressed[I any] struct {
	To   int32
	Item I
}

// Pack makes one parcel for each receiver, of items that are in the receivers' order.
func Pack[I, T any](items []Addressed[I], wrap func([]I) T) (receivers []int32, parcels []T) {
	bare, count := make([]I, len(items)), 0
	for i := range items {
		if bare[i] = items[i].Item; i == 0 || items[i].To != items[i-1].To {
			count++
		}
	}
	receivers, parcels = make([]int32, 0, count), make([]T, 0, count)
	for start, end := 0, 1; end <= len(items); end++ {
		if end == len(items) || items[end].To != items[start].To {
			receivers, parcels = append(receivers, items[start].To), append(parcels, wrap(bare[start:end]))
			start = end
		}
	}
	return receivers, parcels
}

// Sent is what an owner or a buffer sent in its last step, kept for repeating.
type Sent[T any, P interface {
	*T
	protocol.Message
}] struct {
	Step uint64
	// Parcels are in the order of their receivers.
	Parcels []T
	Report  *protocol.Report
}

// End sends a step's parcels to the receivers that its report names, and then
// the report. It keeps both, and asks for a checkpoint.
func (s *Sent[T, P]) End(step uint64, parcels []T, at func(int32) protocol.Agent, report *protocol.Report, out *Outbox) {
	for i, receiver := range report.Sent {
		out.Send(at(receiver), step, P(&parcels[i]))
	}
	out.Send(protocol.Agent{}, step, report)
	s.Step, s.Parcels, s.Report, out.Save = step, parcels, report, true
}

// Resend repeats the parcel that a Resend asks for, if it is of the last step.
func (s *Sent[T, P]) Resend(request *protocol.Resend, out *Outbox) {
	if request.Step != s.Step || s.Report == nil {
		return
	}
	if i, ok := slices.BinarySearch(s.Report.Sent, number(request.From)); ok {
		Repeat(out, P(&s.Parcels[i]))
	}
}

// Done reports whether a call's step is over, and repeats the report if it is the last one.
func (s *Sent[T, P]) Done(step uint64, out *Outbox) bool {
	if step == s.Step && s.Report != nil {
		Repeat(out, s.Report)
	}
	return step <= s.Step
}
