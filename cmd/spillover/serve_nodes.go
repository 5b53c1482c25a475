package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/node"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// nodePlantFlags make serve the plant of other nodes.
type nodePlantFlags struct {
	address, cert             string
	firms, buffers, resources []string
	grace                     time.Duration
}

func (f *nodePlantFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.address, "nodes", "", "let nodes join at this `address`, such as 127.0.0.1:9465; any but loopback needs --cert")
	flags.StringVar(&f.cert, "cert", "", "the plant's `file` from spillover certs, for mutual TLS with nodes")
	flags.StringSliceVar(&f.firms, "firms", nil, "wait for the firms with these `names` before the first plan; ties go in this order")
	flags.StringSliceVar(&f.buffers, "buffer-nodes", nil, "leave buffers to nodes, by `name=periods`, such as east=1-50")
	flags.StringSliceVar(&f.resources, "resource-nodes", nil, "leave resources' buffers to nodes, by `name=resource`, such as cell=robot-1,cell=robot-2")
	flags.DurationVar(&f.grace, "grace", node.DefaultGrace, "how long a silent node keeps its allocations")
}

// admitNodes opens the plant to nodes, if --nodes asks for that. It reads PROBLEM only if no plan is stored.
func (f *serveFlags) admitNodes(cmd *cobra.Command, with *service.Options) (problem *lotsize.Problem, plant *node.Plant, err error) {
	if f.nodes.address == "" {
		return nil, nil, f.checkNoNodes(cmd, with.State)
	}
	opts, err := f.nodes.options(cmd)
	if err != nil {
		return nil, nil, err
	}
	identity, err := certs.LoadOptional(f.nodes.cert, with.Log)
	if err != nil {
		return nil, nil, err
	}
	if identity != nil && identity.Name != certs.Plant {
		return nil, nil, badUsage("--cert %s is for %q: the plant needs %s", f.nodes.cert, identity.Name, certs.Path("", certs.Plant))
	}
	if path := cmd.Flags().Arg(0); with.State.Snapshot == nil {
		if path == "" {
			return nil, nil, badUsage("missing PROBLEM: give a file with the plant's capacity, and no items if the firms have them all")
		}
		if problem, err = f.problem.load(cmd, path); err != nil {
			return nil, nil, err
		}
	}
	if plant, err = node.NewPlant(problem, with, opts); err != nil {
		return nil, nil, err
	}
	address, err := plant.Listen(f.nodes.address, identity)
	if err != nil {
		plant.Close()
		return nil, nil, fmt.Errorf("%w; --nodes chooses another address", err)
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Nodes join at", address)
	return problem, plant, nil
}

func (f *serveFlags) checkNoNodes(cmd *cobra.Command, state *service.State) error {
	for _, name := range []string{"cert", "firms", "buffer-nodes", "resource-nodes", "grace"} {
		if cmd.Flags().Changed(name) {
			return badUsage("--%s needs --nodes, the address at which nodes join", name)
		}
	}
	if len(state.Notes) > 0 {
		return badUsage("--state %s is that of a plant with nodes, and needs --nodes", f.state)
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
	if err := node.AddResourceNodes(buffers, f.resources); err != nil {
		return opts, badUsage("--resource-nodes: %w", err)
	}
	return node.PlantOptions{Firms: f.firms, Buffers: buffers, Grace: f.grace}, nil
}
