package lotsize

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
)

// Fingerprint returns a hash of what the problem means, however it was spelled:
// a constant series counts as one number, a default as its value, and period
// labels not at all.
func (p *Problem) Fingerprint() string {
	hash := sha256.New()
	var c canonical
	c.whole(int64(p.Horizon()), int64(p.Frozen), int64(len(p.Items)))
	c.real(p.Capacity...)
	c.resources(p)
	hash.Write(c)
	for i := range p.Items {
		c = c[:0]
		c.item(&p.Items[i], p.Frozen)
		hash.Write(c)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// canonical is the one spelling of a problem that is hashed. Stored plans hold
// the hash, so it must never change.
type canonical []byte

func (c *canonical) item(it *Item, frozen int) {
	c.whole(int64(len(it.Name)), int64(len(it.Owner)), it.InitialStock)
	*c = append(append(*c, it.Name...), it.Owner...)
	c.whole(it.Demand...)
	c.real(it.UnitUsage(), it.SetupTime, it.SurplusCost)
	for _, name := range seriesNames {
		s := *it.series(name)
		leftOut := len(s) == 0 && name == "backorder_cost"
		c.series(s, !leftOut)
	}
	if it.LostSaleCost == nil {
		c.real(-1)
	} else {
		c.real(*it.LostSaleCost)
	}
	for _, pin := range it.Pins {
		if pin.Quantity > 0 || pin.Period > frozen {
			c.whole(int64(pin.Period), pin.Quantity)
			if len(it.Routes) > 1 {
				c.text(pin.Route)
			}
		}
	}
	c.whole(0)
	c.rules(it)
	c.routes(it)
}

// Each part of the wider model adds nothing where it is not used, so older hashes hold.

func (c *canonical) resources(p *Problem) {
	if len(p.Resources) == 0 && !p.HasOvertime() {
		return
	}
	for _, r := range p.AllResources() {
		c.text(r.Name)
		c.real(r.Capacity...)
		if c.series(r.Overtime, true); r.Overtime.peak() > 0 {
			c.series(r.OvertimeCost, true)
		}
	}
}

func (c *canonical) rules(it *Item) {
	for _, name := range it.Rules() {
		switch c.text(name); name {
		case "receipts":
			c.whole(it.Receipts...)
		case "safety_stock":
			c.series(it.SafetyStock, true)
			c.real(*cmp.Or(it.ShortfallCost, new(-1.0)))
		case "max_stock":
			c.series(it.MaxStock, true)
		default:
			c.whole(it.rule(name))
		}
	}
}

func (c *canonical) routes(it *Item) {
	if len(it.Routes) == 0 {
		return
	}
	for _, route := range it.AllRoutes() {
		c.text(route.Name)
		c.series(route.UnitCost, true)
		c.series(route.SetupCost, true)
		c.whole(int64(len(route.Uses)))
		for _, use := range route.Uses {
			c.text(use.Resource)
			c.real(use.Usage, *use.SetupTime)
		}
	}
}

func (c *canonical) series(s Series, emptyIsZero bool) {
	if (emptyIsZero || len(s) > 0) && !slices.ContainsFunc(s, func(value float64) bool { return value != s[0] }) {
		s = Series{s.At(0)}
	}
	c.whole(int64(len(s)))
	c.real(s...)
}

func (c *canonical) text(text string) {
	c.whole(int64(len(text)))
	*c = append(*c, text...)
}

func (c *canonical) whole(values ...int64) {
	for _, value := range values {
		*c = binary.AppendVarint(*c, value)
	}
}

func (c *canonical) real(values ...float64) {
	for _, value := range values {
		if value == 0 {
			value = 0 // Not -0.
		}
		*c = binary.LittleEndian.AppendUint64(*c, math.Float64bits(value))
	}
}
