package lotsize

import (
	"cmp"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// The limits of a problem. Within them no sum of quantities overflows.
const (
	MaxPeriods     = 10_000
	MaxItems       = 200_000
	MaxItemPeriods = 20_000_000
	// MaxResourcePeriods bounds resources times periods. An item counts towards
	// MaxItemPeriods once for each of its routes.
	MaxResourcePeriods = 500_000
	// MaxRoutes is for one item, and MaxUses for one route.
	MaxRoutes = 100
	MaxUses   = 20
	// MaxFileBytes is the size of the largest JSON file.
	MaxFileBytes = source.MaxBytes
	// MaxNameBytes bounds the name of an item, an owner or a period.
	MaxNameBytes = 1000

	MaxCapacity  = 1e12
	MinUsage     = 1e-6
	MaxUsage     = 1e9
	MaxSetupTime = 1e12
	// MaxQuantity bounds one period's demand, and initial stock or backlog.
	MaxQuantity = 1_000_000_000_000
	MaxCost     = 1e15
)

// maxOutput bounds all that is made of one item, so that its stock fits an int64.
const maxOutput = 1 << 62

// formatVersion is the newest version of the problem, plan and changes formats.
// Version 2 is written only where one of its fields is used.
const formatVersion = 2

// An InputError is the error for all bad input: a file that cannot be read, an
// invalid problem, a refused change, a plan for another problem. It lists every
// fault with its place. Look for a *InputError with [errors.As].
type InputError = source.Error

// CheckSize returns an [InputError] if a plant of this size is past the limits.
// Readers call it before they allocate one.
func CheckSize(items, periods int) error {
	switch {
	case periods > MaxPeriods:
		return source.Errorf(source.Place{}, "%d periods are past the limit of %d", periods, MaxPeriods)
	case items > MaxItems:
		return source.Errorf(source.Place{}, "%d items are past the limit of %d", items, MaxItems)
	case items*periods > MaxItemPeriods:
		return source.Errorf(source.Place{}, "%d items by %d periods are past the limit of %d item-periods", items, periods, MaxItemPeriods)
	}
	return nil
}

func checkResourceCount(resources, periods int) error {
	if resources*periods > MaxResourcePeriods {
		return source.Errorf(source.Place{Path: "resources"}, "%d resources by %d periods are past the limit of %d resource-periods", resources, periods, MaxResourcePeriods)
	}
	return nil
}

func checkRouteCount(routes, periods int) error {
	if routes*periods > MaxItemPeriods {
		return source.Errorf(source.Place{Path: "items"}, "%d routes by %d periods are past the limit of %d", routes, periods, MaxItemPeriods)
	}
	return nil
}

// checkLimits is CheckSize for the problem's items, routes and resources over some horizon.
func (p *Problem) checkLimits(periods int) error {
	routes := 0
	for i := range p.Items {
		routes += p.Items[i].routeCount()
	}
	return cmp.Or(CheckSize(len(p.Items), periods), checkResourceCount(len(p.Resources), periods), checkRouteCount(routes, periods))
}
