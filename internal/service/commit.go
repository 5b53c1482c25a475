package service

import (
	"cmp"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// commit stores a plan as the next revision, and only then shows it. The turn must be held.
func (p *Plant) commit(plan *lotsize.Plan, r *receipt, replanned bool) (*Result, error) {
	before := cmp.Or(p.Current(), &Snapshot{Plan: plan})
	result := newResult(before.Revision+1, before.Plan, plan)
	next, err := newSnapshot(result.Revision, plan)
	if err != nil {
		return nil, err
	}
	receipts, err := p.receipts.with(r, result.Outcome)
	if err != nil {
		return nil, err
	}
	if err := p.save(next, receipts); err != nil {
		return nil, err
	}
	p.receipts = receipts
	p.show(next, replanned)
	return result, nil
}

func (p *Plant) save(snapshot *Snapshot, receipts receipts) error {
	if p.opts.State.store == nil {
		return nil
	}
	var notes []byte
	if p.opts.Partner != nil {
		notes = p.opts.Partner.Notes(snapshot.Plan)
	}
	began := time.Now()
	err := p.opts.State.save(snapshot, receipts, notes)
	p.opts.Metrics.StoreWrite(time.Since(began), err)
	p.opts.Metrics.StoreSize(p.opts.State.store.Size())
	if err == nil {
		p.unsaved.Store(nil)
	} else if p.unsaved.Swap(&err) == nil {
		p.notef(Failed, "Nothing can change for now: %v", err)
	}
	return err
}

func (p *Plant) show(snapshot *Snapshot, replanned bool) {
	p.opts.Metrics.Observe(actors.Published{Plan: snapshot.Plan, Settled: true, Replanned: replanned})
	p.journal.plot(snapshot)
	if p.current.Swap(snapshot) == nil {
		close(p.ready)
	}
	if p.opts.Partner != nil {
		p.opts.Partner.Announce(snapshot.Plan)
	}
	if p.opts.OnStored != nil {
		p.opts.OnStored(snapshot)
	}
}
