package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// fits reports whether a report has what its call asked for, and names only
// agents that exist. One from another node that does not is ignored, since
// acting on it would crash the coordinator again at every replay.
func (s *state) fits(call protocol.Message, report *protocol.Report) bool {
	horizon := len(s.buffers)
	switch call := call.(type) {
	case *protocol.Clear:
		return call.Quote != nil || report.Cutoff != nil && below(report.Sent, len(s.owners))
	case *protocol.Open:
		if call.Query != nil {
			return report.Answer != nil && answers(call.Query, report.Answer, horizon)
		}
		if call.Tally != (report.Tally != nil) || (call.Brief != nil) != (report.Terms != nil) {
			return false
		}
		return below(report.Sent, horizon) && below(report.Again, horizon) &&
			(report.Tally == nil || len(report.Tally.Production) == horizon) &&
			(report.Terms == nil || report.Terms.Usage > 0 && report.Terms.SetupTime >= 0 && below(report.Terms.Pinned, horizon))
	}
	return false
}

func below(numbers []int32, limit int) bool {
	return !slices.ContainsFunc(numbers, func(n int32) bool { return n < 0 || int(n) >= limit })
}

func answers(query *protocol.Query, answer *protocol.Answer, horizon int) bool {
	return len(answer.Proposals) == max(len(query.Offers), 1) && !slices.ContainsFunc(answer.Proposals, func(p protocol.Proposal) bool {
		return len(p.Lots) != horizon && (len(p.Lots) > 0 || len(query.Offers) == 0)
	})
}
