package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/demo"
)

func newDemoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Plan a plant, crash a fifth of its agents, and cut a period",
		Long: `Plan a random plant; plan it again while a fifth of its agents crash, and compare the plans;
then take a rush order, cut one period's capacity, and count what moved. It writes no file.`,
		Args: operands(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := demo.Run(cmd.Context(), cmd.OutOrStdout())
			if errors.Is(err, demo.ErrFailed) {
				return checkFailed("%w", err)
			}
			return err
		},
	}
}
