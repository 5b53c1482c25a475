package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/node/certs"
)

func newCertsCommand() *cobra.Command {
	const mostDays = 3650
	var (
		days   int
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "certs FOLDER [NODE...]",
		Short: "Make the certificates of a plant and its nodes",
		Long: `Make a file in FOLDER for the plant and for each node, to give to their --cert. Each holds
a private key: hand it to its owner alone. authority.pem signs the others; keep it off the
nodes. Files that are there stay as they are, so run this again to add a node.`,
		Example: "  spillover certs keys acme bolt cog",
		Args: func(cmd *cobra.Command, args []string) error {
			return operands("FOLDER")(cmd, args[:min(len(args), 1)])
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if days < 1 || days > mostDays {
				return badUsage("--days %d: give from 1 to %d", days, mostDays)
			}
			made, err := certs.Issue(args[0], args[1:], time.Duration(days)*24*time.Hour)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, made)
			}
			for _, file := range made {
				verb := "kept "
				if file.New {
					verb = "wrote"
				}
				fmt.Fprintf(cmd.OutOrStdout(), "%s %s, good until %s\n", verb, file.Path, file.Expires.Format(time.DateOnly))
			}
			return nil
		},
	}
	cmd.Flags().IntVar(&days, "days", 730, "how long new certificates last")
	jsonFlag(cmd, &asJSON)
	return cmd
}
