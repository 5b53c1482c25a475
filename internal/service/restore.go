package service

// restoration returns what going back to a revision would do.
func (p *Plant) restoration(from *Snapshot, revision uint64) (*Result, error) {
	then, err := from.At(revision)
	if err != nil {
		return nil, err
	}
	// The plant may have had another strategy then, and no engine could take the revision up once it is stored.
	if err := p.opts.Engine.Strategy.Check(then.Plan.Problem); err != nil {
		return nil, err
	}
	result := newResult(from.Revision, from.Plan, then.Plan)
	// The plan's own counts are those of the replan that once made it.
	result.Replan = nil
	return result, nil
}

// restore stores an earlier problem and its plan again. An engine cannot take back
// a freeze or an advance, so a new one takes them up. The turn must be held.
func (p *Plant) restore(r Request, receipt *receipt) (*Result, error) {
	result, err := p.restoration(p.Current(), r.Restore)
	if err != nil {
		return nil, err
	}
	if err := p.commitRequest(r, result, receipt); err != nil {
		return nil, err
	}
	if p.lap != nil {
		p.lap = &lap{from: p.Current()}
	}
	p.rollBack()
	return result, nil
}
