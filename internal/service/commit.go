package service

import (
	"cmp"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// commitPlan stores a plan that no request asked for.
func (p *Plant) commitPlan(plan *lotsize.Plan, summary string, replanned bool) error {
	before := cmp.Or(p.Current(), &Snapshot{Plan: plan})
	return p.commit(newResult(before.Revision, before.Plan, plan), Revision{Summary: summary}, nil, replanned)
}

func (p *Plant) commitRequest(r Request, result *Result, receipt *receipt) error {
	revision, err := p.revisionOf(r)
	if err != nil {
		return err
	}
	if err := p.commit(result, revision, receipt, r.Restore == 0); err != nil {
		return err
	}
	p.notef(Changed, "%s; the cost is %s", r, result.Cost)
	return nil
}

// commit stores a result as the next revision, and only then shows it. The turn must be held.
func (p *Plant) commit(result *Result, revision Revision, r *receipt, replanned bool) error {
	p.noteNodes()
	result.Revision++
	next, err := newSnapshot(result.Revision, result.After)
	if err != nil {
		return err
	}
	revision.LotsMoved = result.LotsMoved
	receipts, err := p.receipts.with(r, result.Outcome)
	if err := cmp.Or(err, next.follow(p.Current(), revision, p.Kept())); err != nil {
		return err
	}
	if err := p.save(next, receipts); err != nil {
		return err
	}
	p.receipts = receipts
	p.show(next, replanned)
	return nil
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
	p.noteSave(err)
	return err
}

func (p *Plant) noteSave(err error) {
	if err == nil {
		p.unsaved.Store(nil)
	} else if p.unsaved.Swap(&err) == nil {
		p.notef(Failed, "Nothing can change for now: %v", err)
	}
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
