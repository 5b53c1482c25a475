package fault

import "github.com/spillover-engine/spillover/actors"

// A loss is a crash that no restart cures, whatever the budget.
var loss = plainMishap(Loss, actors.Loss)
