package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/node"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/service/api"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

type nodeFlags struct {
	problem                                   problemFlags
	log                                       logFlags
	access                                    api.Access
	plant, name, cert, buffers, state, output string
	resources                                 []string
	supervised                                bool
}

func newNodeCommand() *cobra.Command {
	f := &nodeFlags{}
	cmd := &cobra.Command{
		Use:   "node [PROBLEM] --join ADDRESS",
		Short: "Join a plant with one firm's items, or with some buffers",
		Long: `Node runs the agents of the items in PROBLEM for a plant that "spillover serve --nodes" runs
elsewhere. The file stays here, and its capacity is ignored. With --buffers or --resources
in place of PROBLEM it runs the buffers of those periods or resources.

The node joins again by itself whenever it loses touch. On loopback it serves the firm's
own plan at /api/v1/plan, and takes changes to its items at /api/v1/changes.`,
		Example: `  spillover node acme.json --join 127.0.0.1:9465 --name acme -o acme-plan.xlsx
  spillover node acme.json --join plant.example:9465 --cert acme.pem --state acme-state
  spillover node --buffers 1-50 --join plant.example:9465 --cert east.pem
  spillover node --resources robot-1,robot-2 --join plant.example:9465 --cert cell.pem`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.problem.add(cmd)
	f.log.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.plant, "join", "", "the `address` that the plant gave to --nodes; any but loopback needs --cert")
	flags.StringVar(&f.cert, "cert", "", "this node's `file` from spillover certs")
	flags.StringVar(&f.name, "name", "", "the node's `name` (default: that in --cert)")
	flags.StringVar(&f.buffers, "buffers", "", "run the buffers of these `periods`, such as 1-50")
	flags.StringSliceVar(&f.resources, "resources", nil, "run the buffers of the resources with these `names`")
	flags.StringVar(&f.state, "state", "", "keep the firm's changes in this `folder`, where they then take the place of PROBLEM")
	flags.StringVarP(&f.output, "output", "o", "", "keep the firm's latest plan in this `file`, in the format of its extension")
	flags.StringVar(&f.access.Listen, "listen", "127.0.0.1:0", "loopback `address` of the node's own routes; port 0 is any that is free")
	flags.StringVar(&f.access.TokenFile, "token-file", "", "ask for the bearer token in this `file` (default: $"+api.TokenVariable+")")
	flags.BoolVar(&f.supervised, "supervised", false, "read a restart policy from standard input, and end when that closes")
	cobra.CheckErr(flags.MarkHidden("supervised"))
	cobra.CheckErr(cmd.MarkFlagRequired("join"))
	return cmd
}

func (f *nodeFlags) run(cmd *cobra.Command, args []string) error {
	opts, err := f.options(cmd, args)
	if err != nil {
		return err
	}
	endpoint, err := f.access.Check()
	if err != nil {
		return badUsage("%w", err)
	}
	if f.state != "" {
		if opts.State, err = node.OpenState(f.state, opts.Name); err != nil {
			return err
		}
		defer opts.State.Close()
	}
	ctx := cmd.Context()
	if f.supervised {
		if ctx, err = launch.Supervised(ctx, cmd.InOrStdin(), &opts.Supervision); err != nil {
			return badUsage("--supervised: standard input has no restart policy: %w", err)
		}
	}
	n, err := node.New(opts)
	if err != nil {
		return err
	}
	dialer, err := gateway.NewDialer()
	if err != nil {
		return err
	}
	listener, url, err := endpoint.Listen(opts.Log)
	if err != nil {
		return err
	}
	defer api.ServeFirm(listener, n, opts.Metrics, api.Options{Token: endpoint.Token, Log: opts.Log})()
	fmt.Fprintln(cmd.OutOrStdout(), "Serving on", url)
	return n.Run(ctx, dialer)
}

func (f *nodeFlags) options(cmd *cobra.Command, args []string) (opts node.Options, err error) {
	opts = node.Options{Name: f.name, Plant: f.plant, Log: f.log.logger(cmd), Metrics: metrics.New(metrics.Options{Version: version.String()})}
	if err := gateway.CheckAddress(f.plant, f.cert != ""); err != nil {
		return opts, badUsage("--join: %w", err)
	}
	if gateway.CheckAddress(f.access.Listen, false) != nil {
		return opts, badUsage("--listen %s: give a loopback address, such as 127.0.0.1:9466, since these routes show the firm's costs", f.access.Listen)
	}
	if opts.Identity, err = certs.LoadOptional(f.cert, opts.Log); err != nil {
		return opts, err
	}
	switch {
	case opts.Identity == nil && opts.Name == "":
		return opts, badUsage("missing --name or --cert: the plant knows a node by its name")
	case opts.Identity != nil && certs.CheckName(opts.Identity.Name) != nil:
		return opts, badUsage("--cert %s is the %s's, and a node needs its own", f.cert, opts.Identity.Name)
	case opts.Name == "":
		opts.Name = opts.Identity.Name
	}
	if err := certs.CheckName(opts.Name); err != nil {
		return opts, badUsage("%w", err)
	}
	switch {
	case (len(args) > 0) == (f.buffers != "" || len(f.resources) > 0):
		return opts, badUsage("give either PROBLEM, with a firm's items, or --buffers or --resources")
	case len(args) > 0:
		return opts, f.loadFirm(cmd, args[0], &opts)
	case f.state != "" || f.output != "":
		return opts, badUsage("--state and --output are for a firm, and do not go with --buffers or --resources")
	}
	if opts.Buffers.Resources = f.resources; f.buffers == "" {
		return opts, nil
	}
	if opts.Buffers.Periods, err = node.ParsePeriods(f.buffers); err != nil {
		return opts, badUsage("--buffers: %w", err)
	}
	return opts, nil
}

func (f *nodeFlags) loadFirm(cmd *cobra.Command, path string, opts *node.Options) (err error) {
	if f.output != "" {
		if err := checkOutputs([]atomicfile.File{{Kind: "problem", Path: path}}, atomicfile.File{Kind: "plan", Path: f.output}); err != nil {
			return err
		}
		opts.OnPlan = func(plan *lotsize.Plan) {
			if err := files.SavePlan(f.output, plan.Problem, plan); err != nil {
				opts.Log.Error("The plan could not be written", "cause", err)
			}
		}
	}
	// Capacity is the plant's business, so a firm's tables need none.
	if f.problem.tables.Fill == nil {
		f.problem.tables.Fill = map[string]float64{}
	}
	f.problem.tables.Fill["capacity"] = 0
	f.problem.tables.Command = os.Args
	problem, notes, err := files.Problem(path, f.problem.tables)
	// Tables with routes name their resources in one of capacity, and nobody gave that flag.
	notes.Warnings = slices.DeleteFunc(notes.Warnings, func(text string) bool { return strings.HasPrefix(text, "--capacity was not used") })
	notes.Print(cmd.ErrOrStderr())
	opts.Problem = problem
	return err
}
