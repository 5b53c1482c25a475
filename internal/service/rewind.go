package service

import (
	"context"
	"errors"

	"github.com/spillover-engine/spillover/lotsize"
)

// A mark is a plan to go back to, and the lasting requests that came after it.
type mark struct {
	from    *Snapshot
	lasting []Request
}

func (m *mark) remember(r Request) {
	if m != nil && !r.Passing {
		m.lasting = append(m.lasting, r)
	}
}

// Mark notes the current plan for Rewind.
func (p *Plant) Mark(ctx context.Context) error {
	if err := p.queue(ctx, p.turn); err != nil {
		return err
	}
	defer p.endTurn()
	p.mark = &mark{from: p.Current()}
	return nil
}

// Rewind goes back to the marked plan with fresh agents, which undoes passing
// changes and brings back the agents that were lost. It then applies all other
// changes since the mark again.
func (p *Plant) Rewind(ctx context.Context) error {
	if err := p.queue(ctx, p.turn); err != nil {
		return err
	}
	defer p.endTurn()
	m := p.mark
	p.mark = nil
	plan, err := p.replay(m)
	if err == nil && !samePlan(plan, p.Current().Plan) {
		_, err = p.commit(plan, nil, false)
	}
	if err != nil {
		p.rollBack()
	}
	return err
}

func (p *Plant) replay(m *mark) (*lotsize.Plan, error) {
	if err := p.startEngine(m.from); err != nil {
		return nil, err
	}
	for _, r := range m.lasting {
		if _, err := p.Engine().Wait(p.life); err != nil {
			return nil, err
		}
		_, err := p.replan(p.life, p.Engine(), r)
		if _, refused := errors.AsType[*lotsize.InputError](err); refused {
			p.notef(Failed, "Undid a change that rested on the experiment's: %v", err)
		}
	}
	return p.Engine().Wait(p.life)
}
