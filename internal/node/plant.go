// Package node runs one plant across processes. A [Plant] stands beside the service, and
// a [Node] joins it with one firm's items or with some buffers. Their rules are in
// package core; this one gives them a network, a disk and real time.
package node

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"regexp"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
	"github.com/spillover-engine/spillover/supervision"
)

// DefaultGrace is how long a silent node keeps its allocations.
const DefaultGrace = core.DefaultGrace

// PlantOptions are those of [core.PlantOptions] that a user sets.
type PlantOptions struct {
	Firms   []string
	Buffers map[string]Buffers
	Grace   time.Duration
	// Order, if set, has the first problem's items in the order that ties go by.
	Order *lotsize.Problem
}

// A Plant is the service's partner.
type Plant struct {
	*core.Plant
	listener *gateway.Listener
	buffers  map[string]Buffers
}

// NewPlant makes a plant with nodes of the service that is about to start with
// these options, and the problem unless it has a stored plan.
func NewPlant(problem *lotsize.Problem, with *service.Options, opts PlantOptions) (*Plant, error) {
	log, joined := cmp.Or(with.Log, slog.New(slog.DiscardHandler)), make(chan struct{}, 1)
	settings := core.PlantOptions{
		Firms: opts.Firms, Buffers: opts.Buffers, Grace: opts.Grace, Strategy: with.Engine.Strategy,
		ID: rand.Uint64(), Clock: supervision.Live(), Log: log,
	}
	settings.OnJoin = func() {
		select {
		case joined <- struct{}{}:
		default:
		}
	}
	if with.State != nil && with.State.Snapshot != nil {
		settings.Stored, settings.Notes = with.State.Snapshot.Plan, with.State.Notes
	}
	rules, err := core.NewPlant(problem, settings)
	if err != nil {
		return nil, err
	}
	p := &Plant{Plant: rules, buffers: opts.Buffers}
	if with.Engine.Link, with.Partner = p.Link(), p; settings.Stored == nil {
		with.Await = func(ctx context.Context) (*lotsize.Problem, error) {
			for {
				problem, missing := p.First(opts.Order)
				if problem != nil {
					return problem, nil
				}
				log.Info("Waiting for nodes before the first plan", "missing", missing)
				select {
				case <-joined:
				case <-ctx.Done():
					return nil, context.Cause(ctx)
				}
			}
		}
	}
	if with.Metrics != nil {
		with.Metrics.WatchNodes(p.Health)
	}
	return p, nil
}

// Attach implements [service.Partner].
func (p *Plant) Attach(engine *actors.Engine, from *service.Snapshot) {
	p.Plant.Attach(engine, cmp.Or(from, &service.Snapshot{}).Plan)
}

// Admit keeps the plant's own users from the firms' items.
func (p *Plant) Admit(r service.Request, dryRun bool) error {
	switch {
	case dryRun:
		return errors.New("a dry run needs every item's costs, and the firms keep theirs")
	case r.Problem != nil:
		return errors.New("firms may join and leave at any time, so send changes and not a whole problem")
	}
	return p.CheckOwn(r.Changes)
}

// Health returns the state of each node that the plant knows of.
func (p *Plant) Health() (nodes []metrics.Node) {
	for _, s := range p.Plant.Health() {
		nodes = append(nodes, metrics.Node{
			Name: s.Name, State: metrics.NodeState(s.State), HeartbeatAge: s.Silence, Lost: s.Lost, Joins: s.Joins,
			BytesSent: s.BytesOut, BytesReceived: s.BytesIn, MessagesSent: s.MessagesOut, MessagesReceived: s.MessagesIn,
		})
	}
	return nodes
}

// IsFirm implements [service.Partner].
func (p *Plant) IsFirm(node string) bool { return p.buffers[node].None() }

// WithNode implements [service.Partner]. The engine passes a firm's loss on as text alone.
func (p *Plant) WithNode(lost actors.Lost) bool { return lostFirm.MatchString(lost.Cause.Error()) }

var lostFirm = regexp.MustCompile(`^node \S+ is lost: `)

// Listen lets nodes join at an address, and returns it with its port.
func (p *Plant) Listen(address string, identity *certs.Identity) (string, error) {
	listener, err := gateway.Listen(address, identity)
	if err != nil {
		return "", err
	}
	p.listener = listener
	listener.Serve(p)
	return listener.Address(), nil
}

// Close ends the connections and the watch on them.
func (p *Plant) Close() {
	if p.listener != nil {
		p.listener.Close()
	}
	p.Plant.Close()
}
