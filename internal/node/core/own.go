package core

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

var firmsChanges = []lotsize.ChangeKind{
	lotsize.ChangeDemand, lotsize.ChangeCost, lotsize.ChangeStock, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem,
	lotsize.ChangeRule, lotsize.ChangeReceipt, lotsize.ChangeAddRoute, lotsize.ChangeRemoveRoute,
}

// checkFirms returns an error if any of a firm's changes is for the plant to make.
func checkFirms(changes []lotsize.Change) error {
	for _, change := range changes {
		if !slices.Contains(firmsChanges, change.Kind) || change.Cost == "overtime_cost" {
			return fmt.Errorf("%w: a firm cannot %v, only add or remove items and change their demand, stock, receipts, costs, rules and routes", ErrNotTaken, change)
		}
	}
	return nil
}

// CheckOwn returns an error if any of the plant's own changes is for a firm to make, or must wait for one.
func (p *Plant) CheckOwn(changes []lotsize.Change) error {
	p.mu.Lock()
	problem, engine := p.problem(), p.engine
	p.mu.Unlock()
	firmOf, users := map[string]string{}, map[string]*lotsize.Item{}
	var unsure *lotsize.Item
	for i := range problem.Items {
		if item := &problem.Items[i]; p.ledger.isStub(item) {
			if firmOf[item.Name] = item.Owner; len(item.MaxStock) > 0 && p.ledger.edited(item) {
				unsure = item
			}
			for _, route := range item.Routes {
				for _, use := range route.Uses {
					users[use.Resource] = item
				}
			}
		}
	}
	for _, change := range changes {
		if item := users[change.Resource]; item != nil && change.Kind == lotsize.ChangeRemoveResource {
			return fmt.Errorf("cannot %v: %q has a route on it, which only the node of %s can remove; meanwhile, set its capacity to 0", change, item.Name, item.Owner)
		}
		// Until then the plan has none of the item's lots, and must not be taken for what was made.
		if ran := change.Kind == lotsize.ChangeFreeze || change.Kind == lotsize.ChangeAdvance; ran && unsure != nil && !isAnswered(engine.Plan()) {
			return fmt.Errorf("cannot %v yet: %s has still to say which lots of %q keep its max_stock; try again once there is a new plan", change, unsure.Owner, unsure.Name)
		}
		firm := firmOf[change.Item]
		if change.NewItem != nil && p.ledger.isStub(change.NewItem) {
			firm = change.NewItem.Owner
		}
		// A new period's demand and receipts are passed on, but costs and stock rules are the firm's secret.
		for _, period := range *cmp.Or(change.Append, new([]lotsize.NewPeriod)) {
			for _, byItem := range append(slices.Collect(maps.Values(period.Costs)), period.Rules["safety_stock"], period.Rules["max_stock"]) {
				for item := range byItem {
					firm = max(firm, firmOf[item])
				}
			}
		}
		if firm != "" {
			return fmt.Errorf("cannot %v: only the node of %s changes that firm's items", change, firm)
		}
	}
	return nil
}
