// Package launch runs a plant's nodes as local processes, and harms them to order.
package launch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/node"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/share"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// certificateLife outlasts any experiment.
const certificateLife = 365 * 24 * time.Hour

// A cluster is an engine in this process, and a process for each firm.
type cluster struct {
	folder string
	policy []byte
	names  []string
	plant  *node.Plant
	engine *actors.Engine
	// closers undo what has been set up, last first.
	closers []func()

	// changing is held through a change.
	changing sync.Mutex

	mu     sync.Mutex
	whole  *lotsize.Problem
	firms  map[string]*firm
	closed bool
}

type firm struct {
	process *Process
	proxy   *Proxy
}

// Cluster is a [chaos.Launcher]. It starts this program again for each node,
// with mutual TLS and behind a proxy of its own.
func Cluster(ctx context.Context, problem *lotsize.Problem, names []string, opts actors.Options) (chaos.Cluster, error) {
	folder, err := os.MkdirTemp("", "spillover-nodes-")
	if err != nil {
		return nil, err
	}
	c := &cluster{folder: folder, names: names, whole: problem, firms: map[string]*firm{}}
	if err := c.start(ctx, opts); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *cluster) start(ctx context.Context, opts actors.Options) (err error) {
	if c.policy, err = json.Marshal(opts.Supervision); err != nil {
		return err
	}
	with := service.Options{Engine: opts}
	address, err := c.startPlant(&with)
	if err != nil {
		return err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	for i, problem := range share.Deal(c.whole, c.names) {
		name, f := c.names[i], &firm{}
		if f.proxy, err = NewProxy(address, io.Discard); err != nil {
			return err
		}
		c.firms[name], c.closers = f, append(c.closers, f.proxy.Close)
		if err := files.SaveProblem(c.path(name+".json"), problem); err != nil {
			return err
		}
		if err := c.revive(name); err != nil {
			return err
		}
		go func(p *Process) { fail(fmt.Errorf("node %s ended with code %d: %s", name, p.Wait(), p.Log())) }(f.process)
	}
	first, err := with.Await(ctx)
	if err != nil {
		return err
	}
	with.Engine.OnEvent = func(event actors.Event) {
		// This waits until the cluster has started.
		opts.OnEvent(event)
		if published, _ := event.(actors.Published); published.Settled {
			c.plant.Announce(published.Plan)
		}
	}
	if c.engine, err = actors.Start(first, with.Engine); err != nil {
		return err
	}
	c.closers = append(c.closers, c.engine.Close)
	with.Partner.Attach(c.engine, nil)
	return nil
}

func (c *cluster) startPlant(with *service.Options) (address string, err error) {
	if _, err := certs.Issue(c.folder, c.names, certificateLife); err != nil {
		return "", err
	}
	identity, err := certs.Load(certs.Path(c.folder, certs.Plant))
	if err != nil {
		return "", err
	}
	// Ties go by the order of items, which the undisturbed run has from the whole problem.
	c.plant, err = node.NewPlant(share.Bare(c.whole), with, node.PlantOptions{Firms: c.names, Order: c.whole})
	if err != nil {
		return "", err
	}
	c.closers = append(c.closers, c.plant.Close)
	return c.plant.Listen("127.0.0.1:0", identity)
}

func (c *cluster) path(name string) string { return filepath.Join(c.folder, name) }

// revive starts a node's process, unless it is running.
func (c *cluster) revive(name string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	f := c.firms[name]
	if c.closed || f.process != nil {
		return nil
	}
	f.process, err = Start(program, c.policy, "node", c.path(name+".json"), "--join", f.proxy.Address(),
		"--cert", certs.Path(c.folder, name), "--state", c.path(name+".state"), "--supervised")
	if err != nil {
		return fmt.Errorf("node %s: %w", name, err)
	}
	return nil
}

func (c *cluster) Engine() *actors.Engine { return c.engine }

func (c *cluster) Problem() *lotsize.Problem {
	stubs := c.engine.Problem()
	c.mu.Lock()
	defer c.mu.Unlock()
	return share.InOrderOf(stubs, c.whole)
}

func (c *cluster) Disturb(kind fault.Kind, name string) (undo func() error, err error) {
	return c.Harm(fault.Fault{Kind: kind, Node: name})
}

// Steady reports whether every node has joined, or is dead and has been given up for lost.
func (c *cluster) Steady() bool {
	health := c.plant.Health()
	c.mu.Lock()
	defer c.mu.Unlock()
	return !slices.ContainsFunc(health, func(n metrics.Node) bool {
		return n.State == metrics.NodeSuspect || (n.State == metrics.NodeReleased) != (c.firms[n.Name].process == nil)
	})
}

// Harm is Disturb with all that a fault says.
func (c *cluster) Harm(harm fault.Fault) (undo func() error, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	kind, name := harm.Kind, harm.Node
	switch f := c.firms[name]; {
	case f == nil:
		return nil, fmt.Errorf("there is no node %q", name)
	case kind == fault.PartitionNode:
		return f.proxy.Cut(harm.Direction), nil
	case kind == fault.SlowLink:
		return f.proxy.Slow(harm.Max, harm.Bandwidth), nil
	case f.process == nil:
		return nil, fmt.Errorf("node %s is not running", name)
	case kind == fault.PauseNode:
		return f.process.Pause()
	default:
		f.process.Kill()
		f.process = nil
		return func() error { return c.revive(name) }, nil
	}
}

func (c *cluster) Close() error {
	c.mu.Lock()
	c.closed = true
	for _, f := range c.firms {
		if f.process != nil {
			f.process.Kill()
			f.process = nil
		}
	}
	c.mu.Unlock()
	for _, closer := range slices.Backward(c.closers) {
		closer()
	}
	return os.RemoveAll(c.folder)
}
