package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/node"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
)

func init() {
	serveHooks = append(serveHooks, func(cmd *cobra.Command) func(*serving) error {
		f := &nodePlantFlags{}
		flags := cmd.Flags()
		flags.StringVar(&f.address, "nodes", "", "let nodes join at this `address`, such as 127.0.0.1:9465; any but loopback needs --cert")
		flags.StringVar(&f.cert, "cert", "", "the plant's `file` from spillover certs, for mutual TLS with nodes")
		flags.StringSliceVar(&f.firms, "firms", nil, "wait for the firms with these `names` before the first plan; ties go in this order")
		flags.StringSliceVar(&f.buffers, "buffer-nodes", nil, "leave buffers to nodes, by `name=periods`, such as east=1-50")
		flags.DurationVar(&f.grace, "grace", node.DefaultGrace, "how long a silent node keeps its allocations")
		return f.prepare
	})
}

// nodePlantFlags make serve the plant of other nodes.
type nodePlantFlags struct {
	address, cert  string
	firms, buffers []string
	grace          time.Duration
}

func (f *nodePlantFlags) prepare(s *serving) error {
	if f.address == "" {
		return f.checkUnused(s)
	}
	opts, err := f.options(s.cmd)
	if err != nil {
		return err
	}
	identity, err := loadIdentity(f.cert, s.plant.Log)
	if err != nil {
		return err
	}
	if identity != nil && identity.Name != certs.Plant {
		return badUsage("--cert %s is for %q: the plant needs %s", f.cert, identity.Name, certs.Path("", certs.Plant))
	}
	if s.plant.State.Snapshot == nil {
		if s.path == "" {
			return badUsage("missing PROBLEM: give a file with the plant's capacity, and no items if the firms have them all")
		}
		if s.problem, err = s.flags.problem.load(s.cmd, s.path); err != nil {
			return err
		}
	}
	plant, err := node.NewPlant(s.problem, &s.plant, opts)
	if err != nil {
		return err
	}
	s.cleanups = append(s.cleanups, plant.Close)
	listener, err := gateway.Listen(f.address, identity)
	if err != nil {
		return fmt.Errorf("%w; --nodes chooses another address", err)
	}
	s.cleanups = append(s.cleanups, listener.Close)
	listener.Serve(plant)
	fmt.Fprintln(s.cmd.OutOrStdout(), "Nodes join at", listener.Address())
	return nil
}

func (f *nodePlantFlags) checkUnused(s *serving) error {
	for _, name := range []string{"cert", "firms", "buffer-nodes", "grace"} {
		if s.cmd.Flags().Changed(name) {
			return badUsage("--%s needs --nodes, the address at which nodes join", name)
		}
	}
	if len(s.plant.State.Notes) > 0 {
		return badUsage("--state %s is that of a plant with nodes, and needs --nodes", s.flags.state)
	}
	return nil
}

func (f *nodePlantFlags) options(cmd *cobra.Command) (opts node.PlantOptions, err error) {
	if err := gateway.CheckAddress(f.address, f.cert != ""); err != nil {
		return opts, badUsage("--nodes: %w", err)
	}
	if f.grace < time.Second {
		return opts, badUsage("--grace %s: give at least 1s", f.grace)
	}
	if cmd.Flags().Changed("experiment") {
		return opts, badUsage("--experiment does not go with --nodes: spillover chaos run takes experiments with nodes")
	}
	for i, name := range f.firms {
		if err := certs.CheckName(name); err != nil {
			return opts, badUsage("--firms: %w", err)
		} else if slices.Contains(f.firms[:i], name) {
			return opts, badUsage("--firms: %s comes twice", name)
		}
	}
	buffers, err := node.ParseBufferNodes(f.buffers)
	if err != nil {
		return opts, badUsage("--buffer-nodes: %w", err)
	}
	return node.PlantOptions{Firms: f.firms, Buffers: buffers, Grace: f.grace}, nil
}
