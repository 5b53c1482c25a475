package core

import (
	"encoding/json"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// A ledger keeps the roster in step with the engine's problem. The engine calls it
// under its own locks, so it has a lock apart from the plant's.
type ledger struct {
	mu      sync.Mutex
	current roster
	// staged takes the place of current with the edit under way.
	staged func(roster) roster
	// earlier has the rosters of the problems that have been replaced since the stored one.
	earlier []edition
	// stored goes with the problem that a new engine would start from.
	stored roster
	// onReshape hears of a roll or a change of resources, and must not wait for the engine.
	onReshape func()
}

type edition struct {
	problem *lotsize.Problem
	roster  roster
}

func (l *ledger) record(firm string) (rec record, known bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	rec, known = l.current[firm]
	return rec, known
}

func (l *ledger) isStub(item *lotsize.Item) bool {
	_, remote := l.record(item.Owner)
	return remote
}

// put changes a record at once, where the engine need not hear of it.
func (l *ledger) put(firm string, rec record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.current = l.current.with(firm, rec)
}

// stage changes a record with the edit that the engine is about to take.
func (l *ledger) stage(firm string, rec record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.staged = func(r roster) roster { return r.with(firm, rec) }
}

// stubs is [actors.Link.Stubs].
func (l *ledger) stubs(old, next *lotsize.Problem) []actors.Stub {
	l.mu.Lock()
	defer l.mu.Unlock()
	if old == nil {
		if l.earlier = nil; l.stored != nil {
			l.current = l.stored
		}
	} else {
		l.earlier = append(l.earlier, edition{old, l.current})
		if l.staged != nil {
			l.current = l.staged(l.current)
		}
		if next.Elapsed > old.Elapsed || next.Horizon() != old.Horizon() {
			l.current = l.current.rolled(old, next)
			l.onReshape()
		} else if !slices.Equal(resourceNames(old), resourceNames(next)) {
			l.onReshape()
		}
	}
	l.staged = nil
	stubs := make([]actors.Stub, len(next.Items))
	for i := range next.Items {
		name, rec := next.Items[i].Name, l.current[next.Items[i].Owner]
		stubs[i] = actors.Stub{Seal: rec.Seals[name], Demand: rec.Idle[name].Demand, IdleCost: rec.Idle[name].Cost, Away: rec.Away}
	}
	return stubs
}

// at returns a problem's roster, and the editions from that one on.
func (l *ledger) at(problem *lotsize.Problem) (roster, []edition) {
	if i := slices.IndexFunc(l.earlier, func(e edition) bool { return e.problem == problem }); i >= 0 {
		return l.earlier[i].roster, l.earlier[i:]
	}
	return l.current, nil
}

func (l *ledger) notes(problem *lotsize.Problem) []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	r, _ := l.at(problem)
	// Text and finite numbers always encode.
	data, _ := json.Marshal(notes{r.version(), r})
	return data
}

// store notes the problem that a new engine would start from. Unless a run to
// it has ended, the engine may still call for the versions before it.
func (l *ledger) store(problem *lotsize.Problem, ended bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	stored, later := l.at(problem)
	if l.stored = stored; ended {
		l.earlier = slices.Clone(later)
	}
}

// edited reports whether an item has had another version since the last run ended.
func (l *ledger) edited(item *lotsize.Item) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := l.current[item.Owner]
	return now.Away == "" && slices.ContainsFunc(l.earlier, func(e edition) bool {
		seal, known := e.roster[item.Owner].Seals[item.Name]
		return known && seal != now.Seals[item.Name]
	})
}

// covers reports whether a node has every version of its items that the engine may call for.
func (l *ledger) covers(firm string, join *pb.Join) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	has := map[uint64]bool{}
	for _, seal := range join.Earlier {
		has[seal] = true
	}
	for _, stub := range join.Items {
		has[stub.Seal] = true
	}
	for _, e := range append(slices.Clip(l.earlier), edition{roster: l.current}) {
		for _, stub := range join.Items {
			if seal, known := e.roster[firm].Seals[stub.Name]; known && !has[seal] {
				return false
			}
		}
	}
	return true
}
