package protocol_test

import (
	"testing"

	"github.com/spillover-engine/spillover/actors/protocol"
)

func TestAmountsRoundTowardsFeasibility(t *testing.T) {
	for _, c := range []struct {
		value        float64
		supply, need protocol.Amount
	}{
		{0, 0, 0},
		{0.3, 300_000, 300_000},
		{0.30000000000000004, 300_000, 300_000},
		{69.99999999999999, 70_000_000, 70_000_000},
		{1.0 / 3, 333_333, 333_334},
		{1e-9, 0, 1},
		{999_999_999_999.5, 999_999_999_999_500_000, 999_999_999_999_500_000},
		{1e12, 1e18, 1e18},
	} {
		if supply, need := protocol.Supply(c.value), protocol.Need(c.value); supply != c.supply || need != c.need {
			t.Errorf("%v is a supply of %d and a need of %d, want %d and %d", c.value, supply, need, c.supply, c.need)
		}
	}
}
